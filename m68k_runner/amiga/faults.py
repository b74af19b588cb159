"""Puts into words why the CPU stopped."""

from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import VECTORS
from m68k_runner.cpu.instruction import FPU, JUMP, MOVE16, RETURNS, Instruction
from m68k_runner.cpu.interface import (
    PAGE,
    BadAccess,
    BadJump,
    CpuException,
    EngineFailure,
    Failure,
)

LINE_A, _LINE_F = 10, 11
UNBALANCED = "rts on an unbalanced stack"
ODD_CURE = "an address error; put `even` between data and code"

_EXCEPTIONS = {
    4: "illegal instruction",
    5: "division by zero",
    6: "chk: the value is out of bounds",
    7: "trapv or trapcc: the condition holds",
    8: "privilege violation: an intro runs in user mode",
    LINE_A: "line A instruction",
    _LINE_F: "line F instruction",
    14: "format error: callm and rtm need a descriptor or frame that starts with $00 or $80",
} | {32 + number: f"trap #{number}: there is no handler for it" for number in range(16)}
_INTERRUPT_VECTORS = range(0x64, 0x80)

# ExecBase reads as 0 here, so a call through it lands at its own negative offset.
_LIBRARY_CALLS = range((1 << 32) - 0x1000, 1 << 32, 2)
_EXEC_FUNCTIONS = {
    -30: "Supervisor",
    -120: "Disable",
    -132: "Forbid",
    -168: "AddIntServer",
    -198: "AllocMem",
    -294: "FindTask",
    -408: "OldOpenLibrary",
    -552: "OpenLibrary",
    -636: "CacheClearU",
    -684: "AllocVec",
}


def describe(
    failure: Failure, instruction: Instruction, image: Image, stack: range, model: int
) -> str:
    """What happened, and where that is not plain, the cure."""
    match failure:
        case CpuException(vector=vector):
            return _exception(vector, instruction, model)
        case BadAccess():
            return _access(failure, instruction, stack)
        case BadJump(target=target):
            return _jump(target, instruction, image)
    assert isinstance(failure, EngineFailure)
    return failure.reason


def _exception(vector: int, instruction: Instruction, model: int) -> str:
    text = _EXCEPTIONS.get(vector, f"CPU exception {vector}")
    later = instruction.opcode in FPU or instruction.opcode in MOVE16
    if vector == _LINE_F and later and model < 68040:
        text += f": a {model} does not have it; run with --cpu 68040"
    return text


def _access(failure: BadAccess, instruction: Instruction, stack: range) -> str:
    address, pointer = failure.address, failure.registers.a[7]
    near_pointer = abs(address - pointer) < PAGE
    if near_pointer and stack.start - len(stack) < address < stack.start:
        return (
            f"stack overflow: its {len(stack) // 1024} KB are full; "
            "look for endless recursion, or a push without a pop"
        )
    if near_pointer and stack.stop <= address < stack.stop + PAGE:
        what = UNBALANCED if instruction.opcode in RETURNS else "stack underflow"
        return f"{what}: more was taken off the stack than was put on it"
    if address in _INTERRUPT_VECTORS:
        return (
            f"write to the interrupt vector at ${address:08x}, or through a null pointer; "
            "an entry has a VBlank routine instead of interrupts"
        )
    if address in VECTORS:
        return f"write through a null pointer: ${address:08x} is in the vector table"
    return f"{'write to' if failure.write else 'read from'} unmapped address ${address:08x}"


def _jump(target: int, instruction: Instruction, image: Image) -> str:
    where = image.locate(target)
    if instruction.opcode in RETURNS:
        return f"{UNBALANCED}: it would return to {where}; pop all that was pushed"
    if instruction.opcode in JUMP and target in _LIBRARY_CALLS:
        offset = target - (1 << 32)
        cure = "call CacheClear" if offset == -636 else "an entry has BSS and the runner's routines"
        return (
            f"OS call: {_EXEC_FUNCTIONS.get(offset, f'offset {offset}')} through ExecBase, "
            f"or another null pointer. There is no AmigaOS here; {cure} instead"
        )
    if target & 1:
        return f"jump to the odd address {where}, which is {ODD_CURE}"
    if target in VECTORS:
        return f"jump through a null pointer, to {where}"
    if image.memory.is_ram(target, 2):
        return f"jump into data at {where}, where there are only zeros"
    return f"jump to unmapped address {where}"
