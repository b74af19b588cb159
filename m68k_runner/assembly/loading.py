"""From whatever the user calls an intro (a source, a built file, a demo's name) to a `Program`."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from m68k_runner.assembly import binary, limits
from m68k_runner.assembly.assembler import assemble
from m68k_runner.assembly.finding import NoAssembler, find_vasm
from m68k_runner.assembly.journal import Journal
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.assembly.program import Program
from m68k_runner.diagnostics import Diagnostic, Place
from m68k_runner.errors import InputError
from m68k_runner.files import read_limited

# A wheel has the demos inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent.parent
DEMOS = _PACKAGE / "asm" if (_PACKAGE / "asm").is_dir() else _PACKAGE.parent / "asm"
_ALIKE = 0.8  # or the suffix alone would make short names so


@dataclass(frozen=True)
class SourceText:
    """A source that is in no file."""

    text: str


def demo_names() -> list[str]:
    """The bundled demos."""
    return sorted(source.stem for source in DEMOS.glob("*.s"))


def load_program(
    intro: str | os.PathLike[str] | SourceText,
    options: BuildOptions,
    journal: Journal | None = None,
) -> Program:
    """Assemble or read an intro. A file of the same name wins over a demo."""
    journal = journal or Journal()
    for folder in options.include_dirs:
        if not os.path.isdir(folder):
            journal.tell(Diagnostic("warning", "-I names no folder", Place(str(folder))))
    if isinstance(intro, SourceText):
        data = intro.text.encode(errors="replace")
        return assemble(Path("<text>"), data, options, find_vasm(), journal)
    if intro in demo_names() and not _hides_a_demo(Path(intro)):
        return _load_demo(str(intro), options, journal)
    return _load_file(Path(intro), options, journal)


def load_amiga_part(name: str) -> Program:
    """The ready-assembled copy of a source in asm/amiga, so that exporting needs no vasm."""
    return _load_file(DEMOS / "prebuilt" / "amiga" / f"{name}.o", BuildOptions(), Journal())


def _hides_a_demo(path: Path) -> bool:
    """What `export tunnel -o tunnel` writes does not, for it cannot be run here."""
    if not path.is_file():
        return False
    with suppress(OSError), path.open("rb") as file:
        return not binary.is_executable(file.read(4))
    return True


def _lack_of(path: Path) -> str:
    guesses = [f"{path.name}.s"]
    with suppress(OSError):
        names = os.listdir(path.parent)
        guesses += get_close_matches(path.name, names, len(names) + 1, _ALIKE)
    for name in guesses:
        if os.path.isfile(path.parent / name):
            return f"no such file; did you mean {path.parent / name}?"
    return f"no such file, and no demo of that name (there is: {', '.join(demo_names())})"


def _load_demo(name: str, options: BuildOptions, journal: Journal) -> Program:
    source = DEMOS / f"{name}.s"
    try:
        return _load_file(source, options, journal)
    except NoAssembler as error:
        if options.change_the_code or options.include_dirs:
            raise
        text = f"{error.cause}, so this is the ready-assembled copy of {name}"
        journal.tell(Diagnostic("note", text))
    prebuilt = _load_file(DEMOS / "prebuilt" / f"{name}.o", options, journal)
    return replace(prebuilt, file=str(source))


def _load_file(path: Path, options: BuildOptions, journal: Journal) -> Program:
    journal.depends_on(path)
    try:
        data = read_limited(path, limits.BINARY_BYTES)
    except FileNotFoundError:
        raise InputError.at(Place(str(path)), _lack_of(path)) from None
    except OSError as error:
        raise InputError.at(Place(str(path)), f"cannot read this: {error.strerror}") from error
    if not binary.is_hunk_file(data):
        return assemble(path, data, options, find_vasm(), journal)
    if options.change_the_code:
        text = "-D, --optimize and --debug cannot change a built binary; give its source instead"
        raise InputError.at(Place(str(path)), text)
    return binary.decode(data, str(path))
