"""Puts the CPU and the chips together, and runs them until Python is needed."""

from m68k_runner.chips.ocs.agnus import Agnus
from m68k_runner.chips.ocs.memory import Memory
from m68k_runner.chips.ocs.mistakes import Mistakes
from m68k_runner.chips.ocs.pictures import Pictures
from m68k_runner.compiled import exported, new_bytes, new_ints
from m68k_runner.cpu.interface import HOST_CALL
from m68k_runner.cpu.m68000.cpu import M68000
from m68k_runner.cpu.m68000.execute import step
from m68k_runner.machines.a500.stopper import Stopper
from m68k_runner.machines.a500.system_bus import NO_EXCEPTION, SystemBus

FRAME, HOST, BREAKPOINT, EXCEPTION, HALT, TRAP = 0, 1, 2, 3, 4, 5
"""Why `run` has returned."""
BREAKPOINT_SLOTS = 1 << 16
TALLY_FIELDS = 4


class Board:
    """Python reaches all parts through its fields."""

    def __init__(self, chip_bytes: int, slow_bytes: int, is_ntsc: bool) -> None:
        self.mistakes = Mistakes()
        self.memory = Memory(chip_bytes, slow_bytes, self.mistakes)
        self.agnus = Agnus(self.memory, is_ntsc)
        self.bus = SystemBus(self.memory, self.agnus)
        self.cpu = M68000(self.bus)
        self.stopper = Stopper(self.agnus.beam, self.memory.observer)
        self.breakpoints = new_bytes(BREAKPOINT_SLOTS)
        """An instruction has the slot `address // 2`, less the bits that do not fit."""
        self.tally = new_ints(TALLY_FIELDS)
        """For each word of RAM: executions, colour clocks, those spent waiting for the bus, and
        those spent in a function that waits. A function of the ROM counts for its caller.

        The last items are for the ROM's interrupt handlers.
        """
        self.is_counting = False
        self.caller = self.waits_start = self.waits_stop = 0
        """The last own instruction outside an interrupt, and where the ROM's waiting is."""
        self.program_pages = new_bytes(1 << 16)
        """For each 256 bytes, whether the program was loaded there."""
        self.last_own_address = 0
        """The last instruction in those pages that has begun."""
        self.executes_line_a = False
        """Whether the next `HOST_CALL` is the program's own instruction."""
        self.start_time = 0
        """The colour clock at which the program started. A real ROM has run before that."""
        self.tally_words = (chip_bytes + slow_bytes) // 2

    @exported
    def run(self, frame: int, passes_the_first: bool) -> int:
        """Run to the end of a frame. Stop before an instruction that Python has to look at."""
        cpu: M68000 = self.cpu
        pictures: Pictures = self.agnus.denise.pictures
        pictures.wanted_frame = frame
        while True:
            if self.stopper.is_on and self.stopper.stops(cpu):
                return TRAP
            if pictures.frames >= frame:
                return FRAME
            address = cpu.next_address() & 0xFFFFFF
            if not cpu.stopped:
                if not passes_the_first and self.breakpoints[address >> 1 & BREAKPOINT_SLOTS - 1]:
                    return BREAKPOINT
                if cpu.opcode == HOST_CALL:
                    if not self.executes_line_a:
                        return HOST
                    self.executes_line_a = False
                self.mistakes.culprit = address
                if self.program_pages[address >> 8]:
                    self.last_own_address = address
            passes_the_first = False
            if self.is_counting:
                self._step_and_count(self.mistakes.culprit)
            else:
                step(cpu)
            if self.bus.unhandled != NO_EXCEPTION:
                return EXCEPTION
            if cpu.halted:
                return HALT

    def _step_and_count(self, address: int) -> None:
        time, waited, was_stopped = self.agnus.beam.time, self.agnus.lost_slots, self.cpu.stopped
        word, is_a_call = self.bus.ram_index(address), False
        if self.cpu.interrupt_mask == 0 and address == self.last_own_address:
            self.caller = address
        elif self.cpu.interrupt_mask == 0 and word < 0:
            word, is_a_call = self.bus.ram_index(self.caller), True
        step(self.cpu)
        index = TALLY_FIELDS * (word if word >= 0 else self.tally_words)
        self.tally[index] += not was_stopped and not is_a_call
        if was_stopped or self.waits_start <= address < self.waits_stop:
            self.tally[index + 3] += self.agnus.beam.time - time
        self.tally[index + 1] += self.agnus.beam.time - time
        self.tally[index + 2] += self.agnus.lost_slots - waited
