"""What each instruction means: a function with the name of its row in `opcodes`.

It takes an `Effect` and the operands. The meaning is that of Motorola's M68000 Family Programmer's
Reference Manual; where that leaves something undefined, it is what machine68k does. So is the
order of flags and writes, which shows in the report of a fault.
"""

from collections.abc import Callable, Container, Sequence
from inspect import isfunction

from m68k_runner.cpu.jit.effect import Effect
from m68k_runner.cpu.jit.operands import Decoded
from m68k_runner.cpu.jit.semantics import arithmetic, bits, decimal, flow, moves, products, shifts
from m68k_runner.cpu.jit.state import VARIABLES
from m68k_runner.cpu.jit.values import Value

MEANINGS: dict[str, Callable[..., None]] = {
    name.removesuffix("_"): function  # as in `and_`
    for module in (arithmetic, bits, decimal, flow, moves, products, shifts)
    for name, function in vars(module).items()
    if isfunction(function) and function.__module__ == module.__name__
}


def effect_of(
    instruction: Decoded, variables: Sequence[Value] = VARIABLES, patched: Container[int] = ()
) -> Effect:
    """What an instruction does to the given values of the variables."""
    effect = Effect(instruction, variables, patched)
    MEANINGS[instruction.name](effect, *instruction.operands)
    return effect


def affects_flow(instruction: Decoded) -> bool:
    """False if the next instruction always follows, faults aside."""
    return MEANINGS[instruction.name].__module__ == flow.__name__
