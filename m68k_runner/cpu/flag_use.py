"""Finds out whether anything reads a condition flag before it is set again."""

from collections.abc import Iterator, Mapping
from typing import Literal

from m68k_runner.cpu.instruction import CALL, RETURNS, Forms, Instruction, condition

_TESTED_BY = {"C": (2, 3, 4, 5), "V": (8, 9, 12, 13, 14, 15)}
_TRAPV = 0x4E76
_MOVE_FROM_CCR = Forms("0100 0010 11.. ....")
_KEEP_C_AND_V = Forms(
    "0000 ...1 .... ....",  # btst, bchg, bclr, bset
    "0000 1000 .... ....",
    "001. ...0 01.. ....",  # movea
    "0100 ...1 11.. ....",  # lea
    "0100 1000 01.. ....",  # pea
    "0100 1.00 1... ....",  # movem
    "0100 1110 0101 ....",  # link, unlk
    "0100 1110 0111 0.01",  # nop, rts
    "0100 1110 1... ....",  # jsr, jmp
    "0101 .... ..00 1...",  # addq and subq to an address register
    "0101 .... 11.. ....",  # scc, dbcc
    "0110 .... .... ....",  # branches
    "1.01 .... 11.. ....",  # suba, adda
    "1100 ...1 0100 ....",  # exg
    "1100 ...1 1000 1...",
    "1111 .... .... ....",  # the FPU has flags of its own
)
_LOOKALIKES = Forms("0100 100. ..00 0...")  # swap and ext, among the opcodes of pea, movem and lea


def keeps_carry_and_overflow(opcode: int) -> bool:
    """Whether an instruction leaves C and V as they are."""
    return opcode in _KEEP_C_AND_V and opcode not in _LOOKALIKES


def is_read_after(
    flag: Literal["C", "V"], setter: Instruction, code: Mapping[int, Instruction]
) -> bool:
    """Follow every path from an instruction. A computed jump ends its path."""
    waiting, seen = [setter.end], set()
    while waiting:
        instruction = code.get(waiting.pop())
        if instruction is None or instruction.address in seen:
            continue
        seen.add(instruction.address)
        opcode = instruction.opcode
        tested = condition(opcode) in _TESTED_BY[flag] or (flag, opcode) == ("V", _TRAPV)
        if tested or opcode in _MOVE_FROM_CCR:
            return True
        if keeps_carry_and_overflow(opcode):
            waiting += _successors(instruction, code)
    return False


def _successors(instruction: Instruction, code: Mapping[int, Instruction]) -> Iterator[int]:
    target = instruction.target
    if instruction.opcode in RETURNS:
        yield from (call.end for call in code.values() if _calls_own_code(call, code))
    if target is not None:
        yield target
    if instruction.goes_on and not _calls_own_code(instruction, code):
        yield instruction.end


def _calls_own_code(instruction: Instruction, code: Mapping[int, Instruction]) -> bool:
    return instruction.opcode in CALL and instruction.target in code
