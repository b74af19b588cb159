"""How large a source may be; docs/sources.md lists these."""

from m68k_runner.files import MEGABYTE

SOURCE_BYTES = 4 * MEGABYTE  # one source file
DATA_BYTES = 32 * MEGABYTE  # one `incbin` file or built binary
INCLUDE_DEPTH = 32
