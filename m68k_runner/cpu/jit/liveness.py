"""Works out which variables each block needs, so that no others are computed.

Wherever translated code can return, memory must hold all of the CPU's state. So a variable is
needed in a local if something computes with it, and in memory if a way out comes before it is set.
"""

from collections.abc import Sequence

from m68k_runner.cpu.jit.blocks import Block, Edge, Moment, Work
from m68k_runner.cpu.jit.effect import Transfer, Trap
from m68k_runner.cpu.jit.loops import Loop
from m68k_runner.cpu.jit.memory import Layout
from m68k_runner.cpu.jit.state import EVERYTHING, FLAGS, changed, members

REGISTERS = (1 << FLAGS.start) - 1


def can_stick(step: Transfer | Trap, layout: Layout) -> bool:
    """Whether a step may have to be left to the interpreter."""
    if isinstance(step, Trap):
        return step.when.known != 0
    return step.write or step.address.known is None or not layout.is_ram(step.address.number)


def analyse(blocks: Sequence[Block], loops: Sequence[Loop], layout: Layout) -> None:
    """Fill in the blocks' `needs_locals`, `needs_saved`, `carried` and `parked`."""
    innermost = [loop for loop in loops if all(isinstance(part, Block) for part in loop.parts)]
    for loop in innermost:
        _carry_registers_round(loop)
    bodies = {loop.head: loop.members for loop in loops}
    for block in blocks:
        for event in block.events:
            if isinstance(event, Work):
                _note_work(block, event, layout)
                continue
            block.needs_locals |= event.when.variables
            if event.target is None or block in bodies.get(event.target, ()):  # or it may pause
                block.needs_locals |= event.address.variables
                _note_saving(block, event.moment, EVERYTHING)

    for loop in innermost:
        _park_idle_registers(loop)
    inner = [(block, edge) for block in reversed(blocks) for edge in block.edges if edge.target]
    while sum(_pass_back(block, edge) for block, edge in inner):
        pass


def _carry_registers_round(loop: Loop) -> None:
    carried = 0
    for block in loop.members:
        for edge in block.edges:
            carried |= edge.moment.changed if edge.target in loop.members else 0
    for block in loop.members:
        block.carried = carried & REGISTERS


def _park_idle_registers(loop: Loop) -> None:
    """The host has fewer registers than the guest, and would spill the wrong ones."""
    busy = 0
    for block in loop.members:
        busy |= block.needs_locals | block.carried
        for edge in block.edges:
            busy |= edge.moment.changed
            for index in members(edge.moment.changed):
                busy |= edge.moment.variables[index].variables
    for block in loop.members:
        block.parked = REGISTERS & ~busy
        block.needs_saved |= block.parked


def _note_work(block: Block, work: Work, layout: Layout) -> None:
    effect = work.effect
    for step in effect.steps:
        for value in [step.when] if isinstance(step, Trap) else [step.address, step.value]:
            block.needs_locals |= value.variables
    for register in members(changed(effect.variables, work.before.variables) & REGISTERS):
        block.needs_locals |= effect[register].variables
    if any(can_stick(step, layout) for step in effect.steps):
        _note_saving(block, work.before, EVERYTHING)


def _pass_back(block: Block, edge: Edge) -> bool:
    """Make a block provide what its successor needs. True if that is news."""
    assert edge.target
    before = block.needs_locals, block.needs_saved
    _note_saving(block, edge.moment, edge.target.needs_saved)
    _note_use(block, edge.moment, edge.target.needs_locals & ~block.parked)
    return before != (block.needs_locals, block.needs_saved)


def _note_saving(block: Block, moment: Moment, wanted: int) -> None:
    unsaved = moment.changed | block.carried
    block.needs_saved |= wanted & ~unsaved
    _note_use(block, moment, wanted & unsaved)


def _note_use(block: Block, moment: Moment, variables: int) -> None:
    block.needs_locals |= variables & ~moment.changed
    for index in members(variables & moment.changed):
        block.needs_locals |= moment.variables[index].variables
