"""Reads the forms of an intro that need no assembler: objects, executables and disks."""

from dataclasses import replace
from pathlib import Path

from m68k_runner.errors import InputError
from m68k_runner.files.dependencies import Dependencies
from m68k_runner.loading.debug_sources import with_source_texts
from m68k_runner.messages.diagnostics import Place, Tell
from m68k_runner.program import built_binary, hunk_object
from m68k_runner.program.code_tracing import traced
from m68k_runner.program.convention import DEFAULT_BUDGET, ENTRY_POINTS
from m68k_runner.program.disk_image import is_disk, read_disk
from m68k_runner.program.executable import is_executable, read_executable
from m68k_runner.program.hunks import HunkError
from m68k_runner.program.program import Program


def is_binary(data: bytes, path: Path) -> bool:
    """Whether `read_binary` is the one to read it, or to say what is wrong with it."""
    return hunk_object.is_object(data) or is_executable(data) or is_disk(data, str(path))


def read_binary(data: bytes, path: Path, dependencies: Dependencies, tell: Tell) -> list[Program]:
    """Give its modules. Only another tool's object can have more than one."""
    file = str(path)
    if built_binary.is_built(data):
        return [built_binary.decode(data, file)]
    if hunk_object.is_object(data):
        programs = _read_object(data, file)
    else:
        program = (read_executable if is_executable(data) else read_disk)(data, file, tell)
        programs = [traced(program)]
    return [with_source_texts(program, path.parent, dependencies) for program in programs]


def _read_object(data: bytes, file: str) -> list[Program]:
    try:
        units = hunk_object.read_units(data)
    except HunkError as error:
        text = f"expected a file from `m68k-runner build` or another object, but {error}"
        raise InputError.at(Place(file), f"{text}. Build it again") from None
    programs = []
    for unit in units:
        sections = tuple(replace(s, labels={**s.exports, **s.labels}) for s in unit)
        starts = [
            (index, at)
            for index, section in enumerate(sections)
            for name, at in section.labels.items()
            if section.kind == "code" and (name in section.exports or name in ENTRY_POINTS)
        ]
        programs.append(traced(Program(file, sections, DEFAULT_BUDGET), *starts))
    return programs
