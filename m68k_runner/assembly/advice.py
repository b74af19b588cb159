"""Adds the cure to vasm's errors, and warns of what vasm lets pass."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from m68k_runner.assembly import blanks, entry, slips, statement
from m68k_runner.assembly.attempt import Attempt, Job
from m68k_runner.convention import CPUS
from m68k_runner.diagnostics import Diagnostic, Place

NO_CODE = f"this source is empty: it has no instruction and no data. {entry.WHAT_AN_ENTRY_IS}"
_SPACES = "remove the blank, or assemble with --spaces"
_MAKES_A_TABLE = re.compile(r"\bauto\s.*\bcs\b", re.IGNORECASE)
_UNENDED = re.compile(r"missing end directive (for macro|in repeat)")
_AUTO = (
    "vasm does not run ASM-One's auto command, so the table that it fills will be empty; "
    "compute the table in Init, or incbin it"
)


def warnings(job: Job, result: Attempt) -> Iterator[Diagnostic]:
    """vasm's warnings, as far as they matter to an entry, and our own."""
    refused = {error.place for error in result.errors}
    cut = {} if job.options.spaces else dict(_cut_operands(job, result))
    for warning in result.warnings:
        if warning.place and _MAKES_A_TABLE.search(warning.place.text):
            yield replace(warning, text=_AUTO)
        elif not (warning.place in refused | cut.keys() or "was not referenced" in warning.text):
            yield slips.explained(job, warning)
    yield from slips.unnoticed(job, result.listing.places, result.listing.symbols)
    for place, ignored in cut.items():
        if place not in refused:
            text = f"a blank ends the operands, so `{ignored}` is taken for a comment; {_SPACES}"
            yield Diagnostic("warning", text, place)
    program = result.program
    for name, label in program.entry_points.items() if program else ():
        if program and label != name and not job.ignore_case:
            text = f"{label} is taken for the entry point {name}; case is ignored, as in ASM-One"
            yield Diagnostic("note", text, program.place_of(label))


def errors(job: Job, found: list[Diagnostic]) -> Iterator[Diagnostic]:
    """The same errors, with a cure where one is known. An option is tried before it is offered."""

    @cache
    def failing_with(spaces: bool, cpu: int) -> set[Place | None]:
        options = replace(job.options, spaces=spaces, cpu=cpu)
        return {error.place for error in replace(job, options=options).attempt().errors}

    spaces, cpu, latest = job.options.spaces, job.options.cpu, CPUS[-1]
    for error in [error for error in found if "internal error" not in error.text] or found:
        place, text = error.place, error.text
        head, operation, operands, rest = statement.parse(place.text if place else "")
        if (slip := slips.explained(job, error)) != error:
            text = slip.text
        elif entry.OS_NAME.search(text):
            text += f". This is a complete AmigaOS program, and {entry.NO_AMIGA_OS}"
        elif operands and rest.strip() and place not in failing_with(True, cpu):
            text = f"a blank ends the operands after `{operands}`; {_SPACES}"
        elif "selected architecture" in text and place not in failing_with(spaces, latest):
            text = f"a {cpu} has no {operation} in this form; use --cpu {latest}"
        elif "selected architecture" in text:
            text = f"{operation} does not take these operands on a {cpu}"
        elif "branch destination out of range" in text:
            text += "; a .s branch reaches 128 bytes, and cannot go to the very next instruction"
        elif place and (unended := _UNENDED.search(text)):
            opener, closer = ("macro", "endm") if "macro" in unended[1] else ("rept", "endr")
            place, text = (
                _last_opener(job, place, opener),
                f"missing {closer}: this {opener} never ends",
            )
        elif odd := statement.first_foreign_character(head + operands):
            text += f"; retype the {unicodedata.name(odd, 'character')} ({odd}) in plain ASCII"
        yield replace(error, text=text, place=place)


def _last_opener(job: Job, end: Place, opener: str) -> Place:
    """vasm misses an endm or endr only at the end of the file."""
    source = next(s for s in job.sources.sources.values() if str(s.path) == end.file)
    places = reversed(source.places())
    return next((at for at in places if statement.parse(at.text).operation == opener), end)


def _cut_operands(job: Job, result: Attempt) -> Iterator[tuple[Place, str]]:
    symbols = {name.lower() for name in result.listing.symbols}
    in_remark = False
    for place in result.listing.places:
        operation = statement.parse(place.text).operation
        in_remark = operation == "rem" or (in_remark and operation != "erem")
        if in_remark:
            continue
        if operation == "end":  # the listing goes on, but vasm does not
            return
        if ignored := blanks.ignored_part(place.text, symbols):
            yield place, ignored
