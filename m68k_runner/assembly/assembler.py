"""Drives vasm from a source file to a `Program`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path

from m68k_runner.assembly import hunks, statement
from m68k_runner.assembly.listing import Listing, read_listing
from m68k_runner.assembly.messages import read_messages
from m68k_runner.assembly.program import Program
from m68k_runner.assembly.sources import Sources
from m68k_runner.assembly.vasm import LISTING, OBJECT, Outcome, Vasm, VasmStopped
from m68k_runner.convention import DEFAULT_BUDGET, ROUTINES
from m68k_runner.diagnostics import Diagnostic, Place, warn
from m68k_runner.errors import InputError

_MOST_ERRORS = 20


@dataclass(frozen=True)
class BuildOptions:
    """How to assemble a source."""

    include_dirs: Sequence[Path] = ()
    defines: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, value in self.defines.items():
            if not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
                raise InputError.at(None, f"cannot define {name}: use letters, digits and _")
            if not isinstance(value, int) or not -(1 << 31) <= value < 1 << 32:
                raise InputError.at(None, f"cannot define {name}: {value} is no 32-bit integer")


def assemble(path: Path, data: bytes, options: BuildOptions, vasm: Vasm) -> Program:
    """Assemble `data`, the content of `path`. Warnings go to the log."""
    whole_file = Place(str(path))
    try:
        sources = Sources(path, data, options.include_dirs)
        outcome = vasm.run(_arguments(sources, options), sources.files)
    except OSError as error:
        raise InputError.at(whole_file, f"cannot assemble this: {error.strerror}") from error
    except VasmStopped as error:
        raise InputError.at(whole_file, str(error)) from error

    listing = read_listing(outcome.listing, sources.sources)
    messages = list(dict.fromkeys(read_messages(outcome.console, sources)))
    for message in messages:
        if message.severity == "warning":
            warn(message.text, message.place)
    if not outcome.succeeded:
        errors = [_blame_unknown_name(m, listing) for m in messages if m.severity == "error"]
        raise InputError.of(errors or [_unexplained_failure(outcome, whole_file)])

    program = _program(outcome, listing, whole_file)
    if errors := list(dict.fromkeys(_unresolvable(program))):
        raise InputError.of(errors[:_MOST_ERRORS])
    return program


def _arguments(sources: Sources, options: BuildOptions) -> list[str]:
    return [
        *("-quiet", "-Fhunk", "-keepempty", "-m68020", "-no-opt", f"-maxerrors={_MOST_ERRORS}"),
        *("-o", OBJECT, "-L", LISTING, "-Lall"),
        # Only for a file name that a macro puts together; `Sources` resolves all others.
        *(f"-I{folder.absolute()}" for folder in sources.folders),
        *(f"-D{name}={value:d}" for name, value in options.defines.items()),
        sources.main,
    ]


def _program(outcome: Outcome, listing: Listing, whole_file: Place) -> Program:
    for index, span in enumerate(listing.spans):
        if span.start:
            place = next((place for _, place in listing.lines[index]), whole_file)
            raise InputError.at(place, "an entry must load at any address; remove the org above")
    try:
        sections = hunks.read_sections(outcome.object_code, [len(s) for s in listing.spans])
    except hunks.HunkError as error:
        raise InputError.at(whole_file, f"cannot use vasm's output: {error}") from error
    return Program(
        file=whole_file.file,
        sections=tuple(
            replace(section, lines=tuple(sorted(listing.lines[i], key=lambda line: line[0])))
            for i, section in enumerate(sections)
        ),
        budget=listing.values.get("BUDGET", DEFAULT_BUDGET),
        object_code=outcome.object_code,
    )


def _unresolvable(program: Program) -> Iterator[Diagnostic]:
    """vasm leaves unknown names, and references between sections, to the linker: that is us."""
    known = [*ROUTINES, *(label for section in program.sections for label in section.labels)]
    for section in program.sections:
        for reference in sorted(section.relocations, key=lambda reference: reference.offset):
            place, target = program.place(section, reference.offset), reference.target
            if isinstance(target, str) and target not in ROUTINES:
                name = target.split()[-1]  # vasm puts its scope in front of a local label
                guess = "".join(f"; did you mean {n}?" for n in get_close_matches(name, known, 1))
                yield Diagnostic("error", f"undefined symbol {name}{guess}", place)
            elif isinstance(target, int) and reference.width < 4:
                text = (
                    f"{8 * reference.width} bits cannot reach section "
                    f"{program.sections[target].name}; use the label's full address, "
                    "as in `lea Label,a0` or `jsr Label`"
                )
                yield Diagnostic("error", text, place)


def _blame_unknown_name(error: Diagnostic, listing: Listing) -> Diagnostic:
    """vasm takes an unknown name for an address, and complains about that instead."""
    names = re.findall(r"\w+", statement.parse(error.place.text).operands if error.place else "")
    unknown = [name for name in names if name in listing.externals and name not in ROUTINES]
    return (
        replace(error, text=f"undefined symbol {unknown[0]} ({error.text})") if unknown else error
    )


def _unexplained_failure(outcome: Outcome, whole_file: Place) -> Diagnostic:
    said = outcome.console.decode("utf-8", "replace").strip()[-400:] or "nothing"
    text = f"the assembler failed, and said {said}; is it vasmm68k_mot 1.9 or later?"
    return Diagnostic("error", text, whole_file)
