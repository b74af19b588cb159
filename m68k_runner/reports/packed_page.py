"""A heat map of what each byte costs after packing, as one HTML page that needs no other file."""

from collections import defaultdict
from collections.abc import Iterator

from m68k_runner.messages.diagnostics import Place
from m68k_runner.reports import markup, packed_sizes, sizes, source_listing
from m68k_runner.reports.packed_sizes import Cost, Costs

_HEADINGS = '<thead><tr><th>bits<th>bytes<th>bits/byte<th class="text" colspan=3>{}</thead>'
_HOTTEST = 10  # bits for a byte
_BYTES_SHOWN = 4096  # of one line
_KEY = (
    "Green bytes were easy to guess, and red ones cost more than they would unpacked. "
    "Point at a byte for its bits. The deeper the blue, the more bits a row costs in all."
)


def render(title: str, costs: Costs) -> str:
    """Make the page: a table of routines, then each source file with its bytes beside its lines."""
    files = source_listing.files_of(costs.program, list(costs.lines))
    anchors, shown = source_listing.anchors_of(files), _bytes_of_each_line(costs)
    parts = [
        markup.head(title),
        f"<p>{markup.text(packed_sizes.summary(costs.packed))}<p>{_KEY}",
        f"<table>{_HEADINGS.format('routine')}",
        *_routine_rows(costs, dict(source_listing.routine_links(costs.program, anchors))),
        "</table>",
    ]
    if unlisted := [place for place in costs.lines if place not in anchors]:
        files |= {"without a source": unlisted}
    most = max((cost.bits for cost in costs.lines.values()), default=0)
    for file, places in files.items():
        parts.append(f"<table>{_HEADINGS.format(markup.text(file))}")
        for place in places:
            cells = _cells(costs.lines.get(place), most)
            cells += f'<td class="text packed"><div>{shown[place]}</div>'
            if anchor := anchors.get(place):
                parts.append(f'<tr id="{anchor}">{cells}{source_listing.cells(place, anchor)}')
            else:
                parts.append(f'<tr>{cells}<td class="text" colspan=2>{markup.text(place.text)}')
        parts.append("</table>")
    return "\n".join(parts) + "\n"


def _routine_rows(costs: Costs, links: dict[str, str]) -> Iterator[str]:
    rows = costs.routines | costs.others
    most = max(cost.bits for cost in rows.values())
    for name, cost in rows.items():
        label = links.get(name, markup.text(name))
        yield f'<tr>{_cells(cost, most)}<td class="text" colspan=3>{label}'


def _cells(cost: Cost | None, most: float) -> str:
    if cost is None:
        return "<td><td><td>"
    bits, plain, density = cost.cells
    cells = f'<td class="bytes" style="--heat:{cost.bits / (most or 1):.3f}">{bits}<td>{plain}'
    if not cost.plain:
        return f"{cells}<td>"
    return f'{cells}<td class="density" style="--heat:{_heat(cost.bits / cost.plain)}">{density}'


def _bytes_of_each_line(costs: Costs) -> dict[Place, str]:
    found: dict[Place, list[str]] = defaultdict(list)
    for place, number, span in sizes.lines_with_spans(costs.program):
        data, bits = costs.program.sections[number].data, costs.bits[number]
        found[place] += (
            f'<b style="--heat:{_heat(bits[at])}" title="{bits[at]:.1f} bits">{data[at]:02x}</b>'
            for at in span[: max(0, _BYTES_SHOWN + 1 - len(found[place]))]
        )
    shown = {
        p: "".join(each[:_BYTES_SHOWN]) + "…" * (len(each) > _BYTES_SHOWN)
        for p, each in found.items()
    }
    return defaultdict(str, shown)


def _heat(bits: float) -> str:
    return f"{min(1, bits / _HOTTEST):.2f}"
