"""The reference engine: Karl Stenerud's Musashi, through Christian Vogelgsang's machine68k.

machine68k keeps all its state in globals and some instructions kill it, so make one `Musashi` in a
process, and make that process a worker.
"""

from functools import partial

from machine68k import CPUType, Machine, Register

from m68k_runner.cpu.interface import (
    HOST_CALL,
    PAGE,
    AddressSpace,
    BadAccess,
    CpuException,
    HostCall,
    Idle,
    OutOfCycles,
    Registers,
    Stop,
)

# The supervisor stack and the vector table are unmapped. So an exception shows up as a read of
# its vector, and the guest never gets to execute in supervisor mode.
_SUPERVISOR_STACK = 0xFFFE0000
_VECTOR_BASE = 0xFFFF0000
_SUPERVISOR = 0x2000
_CCR = 0x1F

_LONGEST_IDLE_LOOP = 64  # instructions


class _Halt(Exception):
    """Raised in a callback, it ends machine68k's time slice after the current instruction."""


class Musashi:
    """See `Cpu`."""

    def __init__(self, space: AddressSpace) -> None:
        self.cycles = 0
        self._fault: Stop | None = None
        # One page more than is mapped: a long access to the last byte of RAM runs on past it.
        end = max(region.stop for region in space.ram) + PAGE
        self._machine = Machine(CPUType.M68020, end // 1024)
        self._cpu, self._memory = self._machine.cpu, self._machine.mem
        self._map(space, end)
        trap = self._machine.traps.alloc(self.run)  # never called: `run` only asks if it was hit
        assert HOST_CALL | trap == HOST_CALL

        self._cpu.w_sr(_SUPERVISOR)
        self._cpu.w_reg(Register.A7, _SUPERVISOR_STACK)
        self._cpu.w_reg(Register.VBR, _VECTOR_BASE)
        self._cpu.w_sr(0)

    @property
    def registers(self) -> Registers:
        """See `Cpu.registers`."""
        values = tuple(map(self._cpu.r_reg, range(16)))
        return Registers(values[:8], values[8:], self._cpu.r_pc(), self._cpu.r_sr() & _CCR)

    @registers.setter
    def registers(self, registers: Registers) -> None:
        self._cpu.w_sr(registers.ccr)
        for number, value in enumerate(registers.d + registers.a):
            self._cpu.w_reg(number, value)
        self._cpu.w_pc(registers.pc)

    def run(self, cycles: int) -> Stop:
        """See `Cpu.run`."""
        return self._execute(cycles) or self._look_for_idle_loop()

    def read(self, address: int, size: int) -> bytes:
        """See `Cpu.read`."""
        data: bytes = self._memory.r_block(address, size)
        return data

    def write(self, address: int, data: bytes) -> None:
        """See `Cpu.write`."""
        self._memory.w_block(address, data)

    def _execute(self, cycles: int) -> Stop | None:
        try:
            result = self._cpu.execute(cycles)
        except _Halt:
            return self._fault
        self.cycles += result.cycles
        return HostCall(self._cpu.r_pc() - 2) if result.was_trap else None

    def _look_for_idle_loop(self) -> Stop:
        """Step on, to see if two laps end in the same registers and touch memory alike.

        Then the third lap starts from the same state as the second did, and so will all others.
        """
        start = self.registers
        if stop := self._step_until(start):
            return stop
        laps: list[list[tuple[object, ...]]] = []
        self._memory.set_trace_func(lambda *access: laps[-1].append(access))
        self._memory.set_trace_mode(True)
        try:
            for _ in range(2):
                laps.append([])
                if stop := self._step_until(start):
                    return stop
        finally:
            self._memory.set_trace_mode(False)
        return Idle() if laps[0] == laps[1] else OutOfCycles()

    def _step_until(self, state: Registers) -> Stop | None:
        for _ in range(_LONGEST_IDLE_LOOP):
            if stop := self._execute(1):
                return stop
            if self._cpu.r_pc() == state.pc and self.registers == state:
                return None
        return OutOfCycles()

    def _map(self, space: AddressSpace, end: int) -> None:
        """machine68k's RAM is one block from address 0; cut the holes into it."""
        self._memory.set_invalid_func(lambda mode, _, address: self._refuse(mode == "W", address))
        for page in range(0, end, PAGE):
            if not any(page in region for region in space.ram):
                reads = [partial(self._refuse, False)] * 3
                writes = [partial(self._refuse, True)] * 3
                self._memory.set_special_range_read_funcs(page, 1, *reads)
                self._memory.set_special_range_write_funcs(page, 1, *writes)
        writes = [partial(self._guarded_write, space.read_only, width) for width in range(3)]
        self._memory.set_special_range_write_funcs(space.read_only.start, 1, *writes)

    def _guarded_write(self, read_only: range, width: int, address: int, value: int) -> None:
        if address in read_only:
            self._refuse(True, address)
        self._memory.write(width, address, value & ((1 << (8 << width)) - 1))

    def _refuse(self, write: bool, address: int, _value: int = 0) -> None:
        """Record the first thing that goes wrong, and stop."""
        if self._fault is None:
            now = self.registers
            stack = self._cpu.r_reg(Register.USP)
            registers = now._replace(a=(*now.a[:7], stack), pc=self._cpu.r_reg(Register.PPC))
            if not self._cpu.r_sr() & _SUPERVISOR:
                self._fault = BadAccess(address, write, registers)
            elif not write:
                self._fault = CpuException((address - _VECTOR_BASE) // 4, registers)
        raise _Halt
