"""The source as the reports' pages show it."""

from collections.abc import Iterator, Mapping, Sequence

from m68k_runner.assembler.source import statement
from m68k_runner.messages.diagnostics import Place
from m68k_runner.program.program import Program
from m68k_runner.reports import markup


def files_of(program: Program, measured: list[Place]) -> dict[str, list[Place]]:
    """List every line of each file. A binary has no text, so it gets the lines with figures."""
    sources = {
        file: [
            Place(file, number, text)
            for number, text in enumerate(lines, 1)
            if text or number < len(lines)
        ]
        for file, lines in program.texts.items()
    }
    for place in sorted(set(measured), key=lambda place: (place.file, place.line or 0)):
        if place.line and place.file not in program.texts:
            sources.setdefault(place.file, []).append(place)
    return sources


def anchors_of(files: Mapping[str, Sequence[Place]]) -> dict[Place, str]:
    """Give each line a name that a link can lead to."""
    return {
        place: f"f{number}-{place.line}"
        for number, places in enumerate(files.values())
        for place in places
    }


def cells(place: Place, anchor: str) -> str:
    """Give a line's number and its text."""
    link = f'<td class="number"><a href="#{anchor}">{place.line}</a>'
    return f'{link}<td class="text source">{_source(place.text)}'


def routine_links(program: Program, anchors: Mapping[Place, str]) -> Iterator[tuple[str, str]]:
    """Give the name of each routine, and the same as a link to its first line."""
    for section in program.sections:
        for span, name in section.routines():
            anchor = anchors.get(program.place(section, span.start))
            yield (
                name,
                f'<a href="#{anchor}">{markup.text(name)}</a>' if anchor else markup.text(name),
            )


def _source(line: str) -> str:
    head, _, operands, rest = statement.parse(line)
    before, semicolon, comment = (rest if operands else head + rest).partition(";")
    code = head + operands + before if operands else before
    return markup.text(code) + (f"<i>{markup.text(semicolon + comment)}</i>" if semicolon else "")
