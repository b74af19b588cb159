"""One run of vasm, and the `Program` or the errors that come of it."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from m68k_runner.assembly import debug_print, hunks, limits, statement
from m68k_runner.assembly.listing import Listing, read_listing
from m68k_runner.assembly.messages import read_messages
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.assembly.program import Program
from m68k_runner.assembly.sources import Sources
from m68k_runner.assembly.vasm import LISTING, OBJECT, Outcome, TooMuchOutput, Vasm
from m68k_runner.convention import DEFAULT_BUDGET, ROUTINES, spelling_in
from m68k_runner.diagnostics import Diagnostic
from m68k_runner.errors import InputError
from m68k_runner.files import MEGABYTE

_MOST_ERRORS = 100
_NO_RELOCATION = re.compile(r"reloc type \d+, size (\d+).*\(symbol (.*?) \+")
_DUMPED_FIELD = re.compile(r"^ *([0-9a-f]+): data.* rabs\(\d+,\d+-(?:7|15),.*?,0x\w+,(.*?) ", re.M)


@dataclass(frozen=True)
class Attempt:
    """There is a program if there are no errors."""

    program: Program | None
    errors: list[Diagnostic]
    warnings: list[Diagnostic]
    listing: Listing


@dataclass(frozen=True)
class Job:
    """What to assemble, and how."""

    vasm: Vasm
    sources: Sources
    options: BuildOptions
    ignore_case: bool = False
    aliases: Sequence[tuple[str, str]] = ()
    """Further names for some symbols."""

    def attempt(self) -> Attempt:
        """Assemble. Only a limit raises an exception."""
        try:
            outcome = self._run("-Fhunk", "-keepempty")
        except TooMuchOutput:
            listing = self._listing(self._run("-Ftest"))  # which does not spell out a ds or a dcb
            self._check_sizes(listing, limits.PROGRAM_BYTES, "code and data")
            raise
        listing = self._listing(outcome)
        self._check_sizes(listing, limits.BSS_BYTES, "RAM")
        messages = list(dict.fromkeys(read_messages(outcome.console, self.sources)))
        warnings = [message for message in messages if message.severity == "warning"]
        if not outcome.succeeded:
            errors = [self._explain(m, listing) for m in messages if m.severity == "error"]
            return Attempt(None, errors or [self._unexplained(outcome)], warnings, listing)
        program = self._program(outcome, listing)
        errors = list(dict.fromkeys(self._unresolvable(program)))
        return Attempt(None if errors else program, errors, warnings, listing)

    def files_named_by_macros(self) -> list[Path]:
        """The user's files that vasm finds by itself."""
        if not self.sources.has_computed_names:
            return []
        lines = map(Path, os.fsdecode(self._run("-Fhunk", "-dependall=list").console).splitlines())
        return [path for path in lines if path.is_absolute()]

    def _run(self, *output: str) -> Outcome:
        files, main = self.sources.files, self.sources.main
        lines = (line for source in self.sources.sources.values() for line in source.text.lines)
        prelude = debug_print.definition(lines, self.options.debug)
        prelude += "".join(f"{alias} equ {name}\n" for alias, name in self.aliases)
        if prelude:
            files, main = files | {"prelude": f"{prelude} include {main}\n".encode()}, "prelude"
        arguments = [
            *(
                "-quiet",
                *output,
                f"-maxerrors={_MOST_ERRORS}",
                "-o",
                OBJECT,
                "-L",
                LISTING,
                "-Lall",
            ),
            *["-nocase"] * self.ignore_case,  # before -D, or it would not hold for those names
            *self.options.arguments(),
            # Only for a file name that a macro puts together; `Sources` resolves all others.
            *(f"-I{folder.absolute()}" for folder in self.sources.folders),
            main,
        ]
        return self.vasm.run(arguments, files)

    def _listing(self, outcome: Outcome) -> Listing:
        return read_listing(outcome.listing, self.sources.sources)

    def _check_sizes(self, listing: Listing, limit: int, what: str) -> None:
        for index, span in enumerate(listing.spans):
            rows, whole_file = listing.lines[index], self.sources.whole_file
            if span.start:
                place = rows[0][1] if rows else whole_file
                raise InputError.at(
                    place, "an entry must load at any address; remove the org above"
                )
            if len(span) > limit:
                raise InputError.at(
                    next((at for start, at in reversed(rows) if start <= limit), whole_file),
                    f"this makes a section of {len(span):,} bytes, past the limit of "
                    f"{limit // MEGABYTE} MB of {what}; is a count too large, or negative?",
                )

    def _program(self, outcome: Outcome, listing: Listing) -> Program:
        whole_file = self.sources.whole_file
        try:
            sections = hunks.read_sections(outcome.object_code, [len(s) for s in listing.spans])
        except hunks.HunkError as error:
            raise InputError.at(whole_file, f"cannot use vasm's output: {error}") from error
        budget = spelling_in(listing.values, "BUDGET") if self.ignore_case else "BUDGET"
        fold = str.lower if self.ignore_case else str
        equates = {*map(fold, listing.equates)}
        return Program(
            file=whole_file.file,
            sections=tuple(
                replace(
                    section,
                    lines=tuple(listing.lines[i]),
                    instructions=tuple(sorted(listing.instructions[i])) if section.data else (),
                    prints=listing.prints[i] if section.data else {},
                    equates=frozenset(name for name in section.labels if fold(name) in equates),
                )
                for i, section in enumerate(sections)
            ),
            budget=listing.values.get(budget or "", DEFAULT_BUDGET),
            object_code=outcome.object_code,
            texts={str(source.path): source.text.lines for source in self.sources.sources.values()},
        )

    def _is_routine(self, name: str) -> bool:
        return bool(spelling_in(ROUTINES, name)) if self.ignore_case else name in ROUTINES

    def _unresolvable(self, program: Program) -> Iterator[Diagnostic]:
        """vasm leaves unknown names, and references between sections, to the linker: that is us."""
        known = [*ROUTINES, *(label for section in program.sections for label in section.labels)]
        for section in program.sections:
            for reference in sorted(section.relocations, key=lambda reference: reference.offset):
                place, target = program.place(section, reference.offset), reference.target
                if isinstance(target, str) and not self._is_routine(target):
                    name = target.split()[-1]  # vasm puts its scope in front of a local label
                    guesses = " or ".join(sorted(get_close_matches(name, known, 2, 0.75)))
                    hint = f"; did you mean {guesses}?" if guesses else ""
                    yield Diagnostic("error", f"undefined symbol {name}{hint}", place)
                elif isinstance(target, int) and reference.width < 4:
                    text = (
                        f"{8 * reference.width} bits cannot reach section "
                        f"{program.sections[target].name}; use the label's full address, "
                        "as in `lea Label,a0` or `jsr Label`"
                    )
                    yield Diagnostic("error", text, place)

    def _explain(self, error: Diagnostic, listing: Listing) -> Diagnostic:
        if short := _NO_RELOCATION.match(error.text):
            return self._short_address(short[2], short[1], listing)
        # vasm takes an unknown name for an address, and complains about that instead.
        operands = statement.parse(error.place.text).operands if error.place else ""
        for name in re.findall(r"\w+", operands):
            if name in listing.externals and not self._is_routine(name):
                return replace(error, text=f"undefined symbol {name} ({error.text})")
        return error

    def _short_address(self, label: str, bits: str, listing: Listing) -> Diagnostic:
        """vasm names no line for this error, but its dump of the sections gives the offset."""
        dumps = self._run("-Ftest").object_code.decode("utf-8", "replace").split("\nsection ")[1:]
        places = (
            place
            for index, dump in enumerate(dumps)
            for offset, name in _DUMPED_FIELD.findall(dump)
            for start, place in listing.lines[index]
            if name == label and start == int(offset, 16)
        )
        text = (
            f"the address of {label.split()[-1]} does not fit {bits} bits, as an entry may load "
            "anywhere; use a long, (pc), or the difference of two labels"
        )
        return Diagnostic("error", text, next(places, self.sources.whole_file))

    def _unexplained(self, outcome: Outcome) -> Diagnostic:
        said = outcome.console.decode("utf-8", "replace").strip()[-400:] or "nothing"
        text = f"the assembler failed, and said {said}; is it vasmm68k_mot 1.9 or later?"
        return Diagnostic("error", text, self.sources.whole_file)
