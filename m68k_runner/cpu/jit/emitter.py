"""Writes a region as one WebAssembly function: from an entry's label to the address to go on at.

Registers and flags are the locals $v0 to $v20. An instruction first checks all that could go wrong,
and if anything would, the function returns as it stood before that instruction.

A loop can only be entered at its head. To get elsewhere in it, $label is set to the wanted block's
number plus one, and the head passes that on.
"""

from collections.abc import Sequence
from typing import NamedTuple

from m68k_runner.cpu.jit.blocks import Block, Edge, Graph, Moment, Work
from m68k_runner.cpu.jit.effect import YES, Transfer, Trap
from m68k_runner.cpu.jit.expressions import RARELY, Expressions, neighbourhoods
from m68k_runner.cpu.jit.liveness import REGISTERS, analyse, can_stick
from m68k_runner.cpu.jit.loops import Loop, all_loops, nest
from m68k_runner.cpu.jit.memory import BRANCHED, EXIT, FUEL, STUCK, Layout
from m68k_runner.cpu.jit.state import EVERYTHING, VARIABLES, changed, members
from m68k_runner.cpu.jit.values import Value, constant

Part = Block | Loop


class Function(NamedTuple):
    """The text of a `func`, and the address that each of its labels stands for."""

    text: str
    entries: list[int]


def emit(graph: Graph, layout: Layout) -> Function:
    """It can be entered wherever it may pause, too."""
    return _Emitter(graph, layout).function


class _Emitter:
    def __init__(self, graph: Graph, layout: Layout) -> None:
        self._layout, self._values = layout, Expressions(layout)
        self._lines: list[str] = []
        self._write = self._lines.append
        parts = nest(graph.blocks)
        loops = list(all_loops(parts))
        analyse(graph.blocks, loops, layout)
        entries = list(dict.fromkeys([*graph.entries, *(loop.head for loop in loops)]))
        self._loops_of = {
            block: [loop for loop in loops if block in loop.members] for block in graph.blocks
        }
        self._side_doors = {loop: _side_doors(loop, graph.blocks, entries) for loop in loops}

        self._open(parts)
        self._enter(entries)
        self._close(parts)
        variables = {f"$v{index}": "i32" for index in range(len(VARIABLES))}
        names = {"$fuel": "i32", "$label": "i32", **variables, **self._values.locals}
        head = " ".join(f"(local {name} {kind})" for name, kind in names.items())
        body = "\n".join(self._lines)
        text = f"(func $region (param $entry i32) (result i32) {head}\n{body}\nunreachable)"
        self.function = Function(text, [block.address for block in entries])

    # Structure

    def _open(self, parts: Sequence[Part]) -> None:
        self._lines += (f"block {_name(part)}" for part in reversed(parts))

    def _close(self, parts: Sequence[Part]) -> None:
        for part in parts:
            self._write("end")
            if isinstance(part, Block):
                self._block(part)
                continue
            self._write(f"loop $head{part.head.number}")
            self._open(part.parts)
            if doors := self._side_doors[part]:
                self._write(f"local.get $label {RARELY} if")
                for door in doors:
                    self._write(f"local.get $label i32.const {door.number + 1} i32.eq if")
                    self._write("i32.const 0 local.set $label")
                    self._go_forwards(door, self._loops_of[door].index(part) + 1)
                    self._write("end")
                self._write("unreachable end")
            self._close(part.parts)
            self._write("end unreachable")

    def _enter(self, entries: Sequence[Block]) -> None:
        self._write(f"i32.const {FUEL} i32.load local.set $fuel")
        self._write("block " * len(entries))
        self._write("local.get $entry i32.eqz br_if 0")  # which spares most calls a computed jump
        self._write(f"local.get $entry br_table {' '.join(map(str, range(len(entries))))}")
        for block in entries:
            self._write("end")
            self._fetch(block.needs_locals)
            self._go_forwards(block, 0)

    def _go_forwards(self, target: Block, depth: int) -> None:
        """From within the outermost `depth` of the target's loops."""
        to_enter = self._loops_of[target][depth:]
        if to_enter and to_enter[0].head is not target:
            self._write(f"i32.const {target.number + 1} local.set $label")
        self._write(f"br {_name(to_enter[0] if to_enter else target)}")

    # Blocks

    def _block(self, block: Block) -> None:
        with self._values.aside():
            self._events(block, block.events)

    def _events(self, block: Block, events: Sequence[Work | Edge]) -> None:
        """Cranelift lays out what follows an `if` before what is in it, and takes a stretch of
        code for a loop when it allots registers. So the way that stays in a loop must follow."""
        for index, event in enumerate(events):
            if isinstance(event, Work):
                self._work(block, event)
                continue
            if event.when.known:
                self._edge(block, event)
                return
            rest = events[index + 1 :]
            depths = (len(self._shared(block, edge)) for edge in rest if isinstance(edge, Edge))
            stays = len(self._shared(block, event)) > max(depths, default=0)
            odds = RARELY if event.is_surprise else ""
            self._write(f"{self._values.push(event.when ^ stays)} {odds} if")
            with self._values.aside():
                self._events(block, rest if stays else [event._replace(when=YES)])
            self._write("end")
            if stays:
                self._edge(block, event)
                return
        self._write("unreachable")

    def _shared(self, block: Block, edge: Edge) -> list[Loop]:
        """The loops that an edge stays in."""
        around = self._loops_of[edge.target] if edge.target else []
        return [loop for loop in around if block in loop.members]

    def _work(self, block: Block, work: Work) -> None:
        """Reads and checks come first, and writes only when nothing can go wrong any more."""
        values, effect = self._values, work.effect
        transfers = [step for step in effect.steps if isinstance(step, Transfer)]
        groups = neighbourhoods(transfers)
        if may_stick := any(can_stick(step, self._layout) for step in effect.steps):
            self._write("block $fine block $stuck")
            with values.aside():
                address = effect.instruction.address
                leaving = self._leaving(block, work.before, constant(address), address + STUCK)
        for step in effect.steps:
            if isinstance(step, Trap):
                if step.when.known != 0:
                    self._write(f"{values.push(step.when)} {RARELY} br_if $stuck")
                continue
            if group := groups.get(step):
                self._write(values.check(group))
            if not step.write:
                self._write(values.load(step))
        if may_stick:
            self._write(f"br $fine end {leaving} end")
        self._lines += (values.store(step) for step in transfers if step.write)
        for register in members(changed(effect.variables, work.before.variables) & REGISTERS):
            self._write(f"{values.push(effect[register])} drop")

    def _edge(self, block: Block, edge: Edge) -> None:
        target, moment = edge.target, edge.moment
        if target is None:
            self._write(self._leaving(block, moment, edge.address, edge.exit))
            return
        shared = self._shared(block, edge)
        goes_back = bool(shared) and shared[-1].head is target
        self._write(f"local.get $fuel i32.const {moment.cycles} i32.sub local.set $fuel")
        if goes_back:
            with self._values.aside():
                pause = moment._replace(cycles=0), constant(target.address), BRANCHED
                leaving = self._leaving(block, *pause)
            self._write(f"local.get $fuel i32.const 0 i32.le_s {RARELY} if {leaving} end")
        self._write(self._saving(block, moment, target.needs_saved))
        moved = list(members(moment.changed & target.needs_locals))
        self._lines += (self._values.push(moment.variables[index]) for index in moved)
        self._lines += (f"local.set $v{index}" for index in reversed(moved))
        self._fetch(block.parked & target.needs_locals)
        self._write("i32.const 0 local.set $label")  # as it is, but now it need not be kept
        if goes_back:
            self._write(f"br $head{target.number}")
        else:
            self._go_forwards(target, len(shared))

    def _fetch(self, variables: int) -> None:
        for index in members(variables):
            self._write(f"i32.const {4 * index} i32.load local.set $v{index}")

    def _leaving(self, block: Block, moment: Moment, address: Value, how: int) -> str:
        return (
            f"{self._saving(block, moment, EVERYTHING)} "
            f"i32.const {FUEL} local.get $fuel i32.const {moment.cycles} i32.sub i32.store "
            f"i32.const {EXIT} i32.const {how} i32.store {self._values.push(address)} return"
        )

    def _saving(self, block: Block, moment: Moment, wanted: int) -> str:
        return " ".join(
            f"i32.const {4 * index} {self._values.push(moment.variables[index])} i32.store"
            for index in members((moment.changed | block.carried) & wanted)
        )


def _name(part: Part) -> str:
    return f"$block{part.number}" if isinstance(part, Block) else f"$loop{part.head.number}"


def _side_doors(loop: Loop, blocks: Sequence[Block], entries: Sequence[Block]) -> list[Block]:
    """The blocks other than its head at which a loop is entered."""
    outside = (to for block in blocks if block not in loop.members for to in block.successors)
    doors = dict.fromkeys([*outside, *entries])
    return [block for block in doors if block in loop.members and block is not loop.head]
