"""The instructions that use the status register, need supervisor mode, or end in a trap."""

from m68k_runner.cpu.m68000.addressing import read_operand, write_back
from m68k_runner.cpu.m68000.alu import logic
from m68k_runner.cpu.m68000.cpu import A0, M68000
from m68k_runner.cpu.m68000.exceptions import (
    CHK_INSTRUCTION,
    PRIVILEGE_VIOLATION,
    TRAPV_INSTRUCTION,
    refuse,
    trap,
)
from m68k_runner.cpu.m68000.flags import V
from m68k_runner.cpu.m68000.memory import FAULT, pop
from m68k_runner.cpu.m68000.sizes import LONG, LONG_MASK, WORD, sign_of, signed


def _is_allowed(cpu: M68000) -> bool:
    """Tell whether a privileged instruction may go on. If not, the exception has been taken."""
    if cpu.supervisor:
        return True
    refuse(cpu, PRIVILEGE_VIOLATION)
    return False


def logic_to_status(cpu: M68000, opcode: int) -> None:
    """Execute ANDI, ORI or EORI to CCR or to SR."""
    is_whole: bool = opcode & 0x40 != 0
    if not is_whole or _is_allowed(cpu):
        _load_status(cpu, logic(opcode >> 9 & 7, cpu.status(), cpu.extension()), is_whole, 8)


def move_to_status(cpu: M68000, opcode: int) -> None:
    """Execute MOVE to CCR or to SR."""
    is_whole: bool = opcode & 0x200 != 0
    if not is_whole or _is_allowed(cpu):
        value = read_operand(cpu, opcode & 63, WORD)
        if value != FAULT:
            _load_status(cpu, value, is_whole, 4)


def _load_status(cpu: M68000, value: int, is_whole: bool, clocks: int) -> None:
    """The mode may have changed, so the CPU fetches both words of the queue again."""
    cpu.bus.idle(clocks)
    if is_whole:
        cpu.set_status(value)
    else:
        cpu.flags = value & 0x1F
    cpu.jump(cpu.pc)


def move_from_sr(cpu: M68000, opcode: int) -> None:
    if read_operand(cpu, opcode & 63, WORD) != FAULT:
        write_back(cpu, opcode & 63, cpu.status(), WORD, 2)


def move_usp(cpu: M68000, opcode: int) -> None:
    if not _is_allowed(cpu):
        return
    if opcode & 8:
        cpu.registers[A0 + (opcode & 7)] = cpu.other_stack
    else:
        cpu.other_stack = cpu.registers[A0 + (opcode & 7)]
    cpu.prefetch()


def rte(cpu: M68000) -> None:
    if not _is_allowed(cpu):
        return
    status = pop(cpu, WORD)
    if status != FAULT:
        target = pop(cpu, LONG)
        cpu.set_status(status)
        cpu.jump(target)


def reset(cpu: M68000) -> None:
    if _is_allowed(cpu):
        cpu.bus.idle(4)
        cpu.bus.reset_devices()
        cpu.bus.idle(124)
        cpu.prefetch()


def stop(cpu: M68000) -> None:
    """It fetches nothing, as only an exception can follow, and that fills the queue.

    In its first four clocks the old mask still holds, so an interrupt that the new one lets in
    waits for four more.
    """
    if _is_allowed(cpu):
        old_mask = cpu.interrupt_mask
        cpu.set_status(cpu.lookahead)
        cpu.pc = cpu.pc + 4 & LONG_MASK
        cpu.stopped = True
        cpu.sample_interrupts()
        cpu.bus.idle(8 if cpu.interrupt_mask < cpu.sampled_level <= old_mask else 4)


def trapv(cpu: M68000) -> None:
    cpu.prefetch()
    if cpu.flags & V:
        trap(cpu, TRAPV_INSTRUCTION, cpu.next_address(), 0)


def chk(cpu: M68000, opcode: int) -> None:
    """The upper bound is tried first, by the sign and the overflow of a subtraction."""
    bound = read_operand(cpu, opcode & 63, WORD)
    if bound == FAULT:
        return
    value = signed(cpu.registers[opcode >> 9 & 7], WORD)
    room = signed(bound, WORD) - value
    cpu.test(value & 0xFFFF, WORD)
    if room < 0 or sign_of(room, WORD):
        trap(cpu, CHK_INSTRUCTION, cpu.pc, 8)
    elif value < 0:
        trap(cpu, CHK_INSTRUCTION, cpu.pc, 10)
    else:
        cpu.bus.idle(6)
        cpu.prefetch()
