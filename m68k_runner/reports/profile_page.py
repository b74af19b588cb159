"""A profile as one HTML page that needs no other file."""

from collections.abc import Iterator, Mapping
from typing import Any

from m68k_runner.messages.diagnostics import Place
from m68k_runner.program.image import Image
from m68k_runner.program.program import Program
from m68k_runner.reports import bus_page, markup, sizes, source_listing
from m68k_runner.reports.exact_profile import ExactProfile
from m68k_runner.reports.profile import Profile, Share, amount
from m68k_runner.reports.table import percent

_HEADINGS = (
    "<thead><tr><th>bytes<th>Init cycles<th>runs<th>frame cycles<th>runs"
    '<th class="text" colspan=2>{}</thead>'
)


def render(image: Image, budget: int | None, profile: Profile | ExactProfile) -> str:
    """Make the page: a table of routines, then each source file with figures beside its lines.

    If the machine has a chip bus, its part comes before these.
    """
    program, bus = image.program, profile.bus if isinstance(profile, ExactProfile) else None
    line_sizes = sizes.by_line(program)
    measured = [*line_sizes, *profile.init.lines, *profile.frame.lines]
    sources = source_listing.files_of(program, measured)
    anchors = source_listing.anchors_of(sources)
    parts = [
        markup.head(f"{profile.name}: {sizes.against_budget(program.size, budget)}"),
        *(f"<p>{markup.text(sentence)}" for sentence in profile.summary()),
        *([*bus_page.render(bus, image, anchors), "<h2>Bytes and cycles</h2>"] if bus else []),
        f"<table>{_HEADINGS.format('routine')}",
        *_routine_rows(program, profile, anchors),
        "</table>",
    ]
    heat = _Heat(line_sizes, profile.init.lines, profile.frame.lines)
    for file, places in sources.items():
        parts.append(f"<table>{_HEADINGS.format(markup.text(file))}")
        for place in places:
            cells = heat.cells(place) + source_listing.cells(place, anchors[place])
            parts.append(f'<tr id="{anchors[place]}">{cells}')
        parts.append("</table>")
    return "\n".join(parts) + "\n"


class _Heat:
    """The five figures of a routine or a line. Each is coloured against the largest of its kind."""

    def __init__(
        self, size: Mapping[Any, int], init: Mapping[Any, Share], frame: Mapping[Any, Share]
    ) -> None:
        self._phases = init, frame
        self._columns = [
            (kind, values, max(values.values(), default=0), sum(values.values()))
            for kind, values in (
                ("bytes", {key: float(value) for key, value in size.items()}),
                ("init", {key: share.cycles for key, share in init.items()}),
                ("frame", {key: share.cycles for key, share in frame.items()}),
            )
        ]

    def cells(self, key: object) -> str:
        size, init, frame = (
            f'<td class="{kind}" style="--heat:{values[key] / most:.3f}" '
            f'title="{percent(values[key], total)}">{amount(values[key])}'
            if values.get(key)
            else "<td>"
            for kind, values, most, total in self._columns
        )
        init_runs, frame_runs = (
            f'<td class="runs">{amount(phase[key].executions) if key in phase else ""}'
            for phase in self._phases
        )
        return size + init + init_runs + frame + frame_runs


def _routine_rows(
    program: Program, profile: Profile | ExactProfile, anchors: dict[Place, str]
) -> Iterator[str]:
    size = sizes.by_routine(program)
    heat = _Heat(size, profile.init.routines, profile.frame.routines)
    links = dict(source_listing.routine_links(program, anchors))
    for name in dict.fromkeys([*size, *profile.init.routines, *profile.frame.routines]):
        label = links.get(name, markup.text(name))
        yield f'<tr>{heat.cells(name)}<td class="text" colspan=2>{label}'
