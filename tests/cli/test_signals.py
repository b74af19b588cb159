import subprocess
import sys

import pytest

STUBBORN = """
import os, signal, time
from contextlib import suppress
from m68k_runner.cli import commands, main

def new(_):
    with suppress(SystemExit):
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(60)
    time.sleep(60)

commands.new = new
main.main(["new", "x.s"])
"""


@pytest.mark.slow
def test_a_command_that_fails_to_unwind_is_still_terminated():
    assert subprocess.run([sys.executable, "-c", STUBBORN], timeout=40).returncode == 143
