"""`python -m m68k_runner` is the `m68k-runner` command."""

import sys

from m68k_runner.cli.main import main

sys.exit(main())
