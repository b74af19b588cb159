"""Works out where an intro went wrong: which line, how it got there, and who called it."""

from collections.abc import Iterator

from m68k_runner.amiga import faults
from m68k_runner.amiga.image import Image
from m68k_runner.amiga.memory_map import RETURN, VECTORS
from m68k_runner.cpu.instruction import CALL, RETURNS, Instruction
from m68k_runner.cpu.interface import PAGE, BadJump, Cpu, Failure, Registers
from m68k_runner.errors import Location

_EMPTY = 64  # so many zero bytes are not code
_OWN_STACK = 256  # bytes to look at, of a stack that the intro has put somewhere else


class Detective:
    """Watches the jumps that leave the assembled instructions."""

    def __init__(self, cpu: Cpu, image: Image, model: int) -> None:
        self._cpu, self._image, self._model = cpu, image, model
        self._jumps: dict[int, int] = {}
        """Origins by target, for jumps that were seen to leave the code."""
        if any((instruction.target or 0) & 1 for instruction in image.code.values()):
            cpu.check_branches()

    def allows_jump(self, origin: int, target: int) -> bool:
        """See `Host.allows_jump`. Code may be generated anywhere in RAM, but it is never empty."""
        image = self._image
        if target & 1 or (target in VECTORS and target != RETURN):
            return False
        if target == RETURN or image.instruction_at(target):
            return True
        if image.instruction_at(origin) or not self._jumps:
            self._jumps[target] = origin
        size = next((n for n in range(_EMPTY, 0, -2) if image.memory.is_ram(target, n)), 0)
        return size > 0 and any(self._cpu.read(target, size))

    def explain(self, failure: Failure, stack: range) -> tuple[str, int]:
        """What happened, and the address of the instruction to blame."""
        pc = failure.registers.pc
        if isinstance(failure, BadJump) and pc == failure.target:  # seen only after the branch
            pc = self._exits().get(pc, pc)
        text = faults.describe(failure, self._decode(pc), self._image, stack, self._model)
        assembled = self._image.code.get(pc)
        if assembled and assembled.code != self._cpu.read(pc, len(assembled.code)):
            text += " (this instruction has been overwritten since it was assembled)"
        return self.trace_back(text, failure.registers._replace(pc=pc), stack)

    def trace_back(self, text: str, registers: Registers, stack: range) -> tuple[str, int]:
        """If the CPU is not in the code, blame the instruction by which it left."""
        image, pc = self._image, registers.pc
        if image.instruction_at(pc) or image.routine_at(pc):
            return text, pc
        exits = self._exits() | self._jumps
        below = [target for target in exits if target <= pc and target not in image.routines]
        if not below:
            return text, pc
        target, end = max(below), image.locate(pc)
        arrival, origin = image.locate(target), self._decode(exits[target])
        call = image.code.get(next(self._calls_on_stack(registers.a[7], stack), 0))
        if origin.opcode in CALL and call and call.target in (None, target):
            origin = call  # only the first call of each target is seen

        written = self._decode(target).code not in (image.constants(target, 6), bytes(6))
        data = "data or generated code" if written and not image.constants(target, 2) else "data"
        if origin.address != target and origin.opcode in RETURNS:
            how = f"{faults.UNBALANCED}, or used as a jump: it leads into {data} at {arrival}"
        elif target in self._jumps or target == origin.target:
            how = f"jump into {data} at {arrival}"
        elif end.line and end.place == arrival.place:  # an opcode that was written with dc.w
            return text, pc
        elif origin.address == target:
            name = next(name for name, at in image.entry_points.items() if at == target)
            how = f"the entry point {name} has no code; give it an rts, or another name"
        else:
            how = "the CPU ran on from here into data, as when an rts or a bra is missing"
        ending = f"{text}, at {end}" + (f", {end.place}" if end.line else "")
        return f"{how}. That ended in: {ending}", origin.address

    def call_chain(self, address: int, registers: Registers, stack: range) -> list[Location]:
        """An address, and the calls that led to it. A runner's routine stands for its caller."""
        calls = list(self._calls_on_stack(registers.a[7], stack))
        if routine := self._image.routine_at(address):
            address = self._way_into(routine, calls) or address
        if calls and calls[0] == address:  # it has already pushed its own return address
            del calls[0]
        places = {at: self._image.locate(at) for at in {address, *calls}}
        return [places[at] for at in (address, *calls)]

    def _calls_on_stack(self, pointer: int, stack: range) -> Iterator[int]:
        """There are no frame pointers, so take each long that points just behind a call."""
        pointer &= ~1
        if stack.start - PAGE <= pointer < stack.start:  # it has overflowed
            pointer = stack.start
        size = stack.stop - pointer if pointer in stack else _OWN_STACK
        data = self._cpu.read(pointer, size) if self._image.memory.is_ram(pointer, size) else b""
        calls = {call.end: call for call in self._image.code.values() if call.opcode in CALL}
        for offset in range(0, len(data) - 3, 2):
            if call := calls.get(int.from_bytes(data[offset : offset + 4])):
                yield call.address

    def _way_into(self, routine: str, calls: list[int]) -> int | None:
        """The call of a routine, or else the bra or jmp that ends the innermost subroutine."""
        code, routines = self._image.code, self._image.routines
        called = code[calls[0]].target if calls else 0
        if called is None or routines.get(called) == routine:
            return calls[0]
        start = called or self._image.entry_points.get("Main", 0)
        for way in (*self._reachable(start), *code.values()):
            if routines.get(way.target or 0) == routine and way.opcode not in CALL:
                return way.address
        return None

    def _reachable(self, start: int) -> Iterator[Instruction]:
        """The instructions of one subroutine."""
        unseen, ahead = dict(self._image.code), [start]
        while ahead:
            if instruction := unseen.pop(ahead.pop(), None):
                yield instruction
                if instruction.target and instruction.opcode not in CALL:
                    ahead.append(instruction.target)
                if instruction.goes_on:
                    ahead.append(instruction.end)

    def _exits(self) -> dict[int, int]:
        """Origins by target, for each branch out of the code and each place where it just ends."""
        code = self._image.code
        ends = {last.end: last.address for last in code.values() if last.goes_on}
        ends |= {entry: entry for entry in self._image.entry_points.values()}
        branches = {i.target: i.address for i in code.values() if i.target is not None}
        return {
            target: origin for target, origin in (ends | branches).items() if target not in code
        }

    def _decode(self, address: int) -> Instruction:
        in_ram = self._image.memory.is_ram(address, 6)
        return Instruction(address, self._cpu.read(address, 6) if in_ram else b"")
