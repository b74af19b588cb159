"""From whatever the user calls an intro (a source, a built file, a demo's name) to a `Program`."""

import os
from dataclasses import replace
from pathlib import Path

from m68k_runner.assembly import binary, limits
from m68k_runner.assembly.assembler import assemble
from m68k_runner.assembly.finding import NoAssembler, find_vasm
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.assembly.program import Program
from m68k_runner.diagnostics import Place, note
from m68k_runner.errors import InputError
from m68k_runner.files import read_limited

# A wheel has the demos inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent.parent
DEMOS = _PACKAGE / "asm" if (_PACKAGE / "asm").is_dir() else _PACKAGE.parent / "asm"


def demo_names() -> list[str]:
    """The bundled demos."""
    return sorted(source.stem for source in DEMOS.glob("*.s"))


def load_program(intro: str | os.PathLike[str], options: BuildOptions) -> Program:
    """Assemble or read an intro. A file of the same name wins over a demo."""
    if intro in demo_names() and not Path(intro).is_file():
        return _load_demo(str(intro), options)
    return _load_file(Path(intro), options)


def _load_demo(name: str, options: BuildOptions) -> Program:
    source = DEMOS / f"{name}.s"
    try:
        return _load_file(source, options)
    except NoAssembler as error:
        if options.change_the_code:
            raise
        note(f"{error.cause}, so this is the ready-assembled copy of {name}")
    return replace(_load_file(DEMOS / "prebuilt" / f"{name}.o", options), file=str(source))


def _load_file(path: Path, options: BuildOptions) -> Program:
    try:
        data = read_limited(path, limits.BINARY_BYTES)
    except FileNotFoundError:
        text = f"no such file, and no demo of that name (there is: {', '.join(demo_names())})"
        if os.path.isfile(f"{path}.s"):
            text = f"no such file; did you mean {path}.s?"
        raise InputError.at(Place(str(path)), text) from None
    except OSError as error:
        raise InputError.at(Place(str(path)), f"cannot read this: {error.strerror}") from error
    if not binary.is_hunk_file(data):
        return assemble(path, data, options, find_vasm())
    if options.change_the_code:
        text = "-D and --optimize cannot change a built binary; give its source instead"
        raise InputError.at(Place(str(path)), text)
    return binary.decode(data, str(path))
