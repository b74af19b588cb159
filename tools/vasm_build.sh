#!/bin/sh
# Assembles every source in a folder, and fails if one does not assemble or is over its budget.
#
# Usage: tools/vasm_build.sh [SOURCE_FOLDER [OUTPUT_FOLDER]]    (default: asm/ and build/)
# PYTHON names an interpreter that has m68k-runner; the default is .venv's, set up on demand.
set -eu

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
sources=${1:-$root/asm}
output=${2:-$root/build}
if [ -z "${PYTHON:-}" ]; then
    make --no-print-directory -s -C "$root" setup
    PYTHON=$root/.venv/bin/python
fi

status=0
for source in "$sources"/*.s; do
    binary=$output/$(basename -- "$source" .s).o
    { "$PYTHON" -m m68k_runner build "$source" -o "$binary" >/dev/null &&
        "$PYTHON" -m m68k_runner size --brief "$binary"; } || status=$?
done
exit "$status"
