"""Bytes by routine and by line. The parts of each add up to the program's size."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from m68k_runner.assembler.source import statement
from m68k_runner.errors import InputError
from m68k_runner.export.amiga_files import File, plain_file
from m68k_runner.messages.diagnostics import Place
from m68k_runner.program.program import Program, Section
from m68k_runner.reports.table import percent, quote, table

_NOT_TRACED = "(data, and code that no branch leads to)"


def by_routine(program: Program) -> dict[str, int]:
    """Count the bytes from each label to the next. A local label does not start a routine."""
    sizes: Counter[str] = Counter()
    for section in program.sections:
        for span, name in section.routines():
            if count := _in_the_file(section, span):
                sizes[name] += count
    return sizes


def _in_the_file(section: Section, span: range) -> int:
    return len(range(span.start, min(span.stop, len(section.data))))


def exported(program: Program) -> File | None:
    """Give the file that an Amiga program would be handed in as, if there can be one."""
    try:
        return plain_file(program)
    except InputError:
        return None


def lines_with_spans(program: Program) -> Iterator[tuple[Place, int, range]]:
    """Give each line with the number of its section, and with the bytes that it has there.

    A macro's bytes count for the line that calls it, and a `rept`'s for the lines in it. In a
    binary that has no lines, each instruction stands for one.
    """
    for number, section in enumerate(program.sections):
        for span, place in section.line_spans() if section.data else ():
            yield place, number, range(span.start, min(span.stop, len(section.data)))
        for span in () if section.lines else section.traced:
            words = section.data[span.start : span.stop].hex(" ", -2)
            yield (
                Place(program.file, None, f"{section.label_at(span.start)}: {words}"),
                number,
                span,
            )


def by_line(program: Program) -> dict[Place, int]:
    """Count the bytes of each line."""
    sizes: Counter[Place] = Counter()
    for place, _, span in lines_with_spans(program):
        sizes[place] += len(span)
    rest = _NOT_TRACED if any(section.traced for section in program.sections) else ""
    # In a source, the rest is the padding before the first line.
    sizes[Place(program.file, None, rest)] += program.size - sizes.total()
    return +sizes


def savings(program: Program, optimized: Program) -> dict[Place, int]:
    """The lines that are shorter in the optimised program, and by how much."""
    saved = Counter(by_line(program)) - Counter(by_line(optimized))
    return {
        place: count
        for place, count in saved.items()
        if statement.parse(place.text).operation not in statement.DATA
    }


def stray_buffer(program: Program, budget: int) -> Place | None:
    """Find the first `ds` outside BSS that takes more than the whole budget."""
    large = (place for place, size in by_line(program).items() if size > budget)
    return next((place for place in large if statement.parse(place.text).operation == "ds"), None)


def against_budget(size: int, budget: int | None) -> str:
    """Give a phrase such as "358 bytes of 512, 154 free", or with no budget "358 bytes"."""
    return f"{size} bytes" if budget is None else f"{size} bytes of {budget}, {room(size, budget)}"


def room(size: int, budget: int) -> str:
    """Give a phrase such as "154 free" or "3 bytes over"."""
    return f"{budget - size} free" if size <= budget else f"{size - budget} bytes over"


def routine_table(program: Program) -> str:
    """Format `by_routine` as a table."""
    rows = [(size, percent(size, program.size), name) for name, size in by_routine(program).items()]
    return table(("bytes", "share", "routine"), rows, 2)


def line_table(heading: str, sizes: dict[Place, int]) -> str:
    """Format `by_line` or `savings` as a table."""
    rows = [(size, place, quote(place)) for place, size in sizes.items()]
    return table((heading, "line", "source"), rows, 1)


def as_json(
    program: Program, budget: int, saved: dict[Place, int] | None, file: File | None
) -> dict[str, Any]:
    """Give the whole report. docs/reference/json.md lists the keys."""
    return {
        "bytes": program.size,
        "budget": budget,
        "routines": [{"name": name, "bytes": size} for name, size in by_routine(program).items()],
        "lines": _lines(by_line(program)),
        "savings": None if saved is None else _lines(saved),
        "file_bytes": file and len(file.data),
    }


def _lines(sizes: dict[Place, int]) -> list[dict[str, Any]]:
    return [
        {"file": place.file, "line": place.line, "source": place.text, "bytes": size}
        for place, size in sizes.items()
    ]
