"""From a source file to a `Program`, forgiving what the assemblers of 1998 forgave."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from m68k_runner.assembly import advice
from m68k_runner.assembly.attempt import Attempt, Job
from m68k_runner.assembly.journal import Journal
from m68k_runner.assembly.options import BuildOptions
from m68k_runner.assembly.program import Program
from m68k_runner.assembly.sources import Sources
from m68k_runner.assembly.vasm import Vasm, VasmStopped
from m68k_runner.convention import ROUTINES, spelling_in
from m68k_runner.diagnostics import Diagnostic, Place
from m68k_runner.errors import InputError

_ERRORS_SHOWN = 20


def assemble(
    path: Path, data: bytes, options: BuildOptions, vasm: Vasm, journal: Journal
) -> Program:
    """Assemble `data`, the content of `path`."""
    try:
        return _assemble(
            Job(vasm, Sources(path, data, options.include_dirs, journal), options), journal
        )
    except OSError as error:
        raise InputError.at(Place(str(path)), f"cannot assemble this: {error.strerror}") from error
    except VasmStopped as error:
        raise InputError.at(Place(str(path)), str(error)) from error


def _assemble(job: Job, journal: Journal) -> Program:
    """A source that assembles as it stands is never changed."""
    remarks = list(job.sources.notes)
    result = job.attempt()
    if any('"endif" missing' in error.text for error in result.errors):
        text = "this condition has no endc, so it lasts to the end of the file"
        remarks += [Diagnostic("warning", text, at) for at in job.sources.close_conditionals()]
        result = job.attempt()
    if result.errors:
        strict = result
        job, result = _forgive_case(job, strict)
        if forgiven := [error for error in strict.errors if error not in result.errors]:
            text = "a name here is spelled in another case; case is ignored, as in ASM-One"
            remarks.append(Diagnostic("note", text, forgiven[0].place))

    for remark in dict.fromkeys([*remarks, *advice.warnings(job, result)]):
        journal.tell(remark)
    for path in job.files_named_by_macros():
        journal.depends_on(path)
    if result.program is None:
        raise InputError.of(advice.errors(job, result.errors[:_ERRORS_SHOWN]))
    if not any(s.size for s in result.program.sections):
        raise InputError.at(job.sources.whole_file, advice.NO_CODE)
    return result.program


def _forgive_case(job: Job, strict: Attempt) -> tuple[Job, Attempt]:
    """Ignore case; or, if the source has both `a` and `A`, only in the names that are unknown."""
    best = job, strict
    for other in replace(job, ignore_case=True), replace(job, aliases=list(_aliases(strict))):
        if other != job and best[1].errors:
            result = other.attempt()
            places = {error.place for error in strict.errors}
            is_better = len(result.errors) < len(best[1].errors) or _got_further(strict, result)
            if is_better and not any(_is_clash(e) and e.place not in places for e in result.errors):
                best = other, result
    return best


def _got_further(strict: Attempt, lenient: Attempt) -> bool:
    """Undefined symbols come to light only when every line could be read."""
    return not {e.place for e in strict.errors} & {e.place for e in lenient.errors}


def _is_clash(error: Diagnostic) -> bool:
    return "redefin" in error.text


def _aliases(strict: Attempt) -> Iterator[tuple[str, str]]:
    defined = strict.listing.symbols - {*strict.listing.externals}
    for unknown in strict.listing.externals:
        name = spelling_in(defined, unknown) or spelling_in(ROUTINES, unknown)
        if name and name != unknown and re.fullmatch(r"\w+", unknown):
            yield unknown, name
