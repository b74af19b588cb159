"""Places a program's sections in memory, as AmigaOS would load them."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product, starmap

from m68k_runner.errors import InputError
from m68k_runner.machines.a500.memory_map import (
    FIRST_LOAD_ADDRESS,
    RETURN_ADDRESS,
    ROM_START,
    MemoryMap,
)
from m68k_runner.machines.options import CHIP_KILOBYTES, CHUNKY, MOST_SLOW_KILOBYTES, MachineOptions
from m68k_runner.messages.diagnostics import Place
from m68k_runner.program.amiga_signs import is_a_chunky_export
from m68k_runner.program.dma_data import sections_for_dma
from m68k_runner.program.image import Image
from m68k_runner.program.joining import relocated
from m68k_runner.program.program import Program, Section
from m68k_runner.system.heap import Heap
from m68k_runner.system.places import BOOT_BLOCK, SHELL_PLANES

PAGE = 0x100
"""No two sections share a page of this size, and at least one page lies between them."""
_NEEDS_AGA = (
    "this is an export from the chunky machine. It needs an Amiga with AGA and a 68020, which the "
    "runner does not have. Name its source, or a file that `build` has written"
)


def load(program: Program, options: MachineOptions) -> Image:
    """Give every section an address, and fill in all references."""
    _refuse_chunky_routines(program, options)
    if is_a_chunky_export(program):
        raise program.error(_NEEDS_AGA)
    if options.rom:
        from m68k_runner.machines.a500 import rom_loader  # it builds on this module

        return rom_loader.load(program, options)
    try:
        bases = [BOOT_BLOCK.start] if program.is_boot_block else _find_room(program, options)
    except _NoRoom as lack:
        raise InputError.at(lack.place, f"{lack.text}. {_cure(program, options)}") from None
    memory = MemoryMap(options.chip_kilobytes, options.slow_kilobytes)
    blocks = relocate(program, bases)
    return Image(program, memory.address_space, bases, blocks, {ROM_START: "ROM"}, RETURN_ADDRESS)


def relocate(program: Program, bases: Sequence[int]) -> dict[int, bytes]:
    """Give the bytes of each section, by its address."""
    pairs = zip(program.sections, bases, strict=True)
    return {base: relocated(program, section, base, bases).data for section, base in pairs}


def _refuse_chunky_routines(program: Program, options: MachineOptions) -> None:
    for section in program.sections:
        for field in section.relocations:
            if isinstance(field.target, str):
                text = f"{field.target} is a routine of the chunky machine, which an A500 lacks"
                cure = f"Use {options.style.machine(CHUNKY)}"
                raise InputError.at(program.place(section, field.offset), f"{text}. {cure}")


@dataclass
class _NoRoom(Exception):
    place: Place
    text: str


def _find_room(program: Program, options: MachineOptions) -> list[int]:
    memory = MemoryMap(options.chip_kilobytes, options.slow_kilobytes)
    try:
        return _place(program, memory, sections_for_dma(program), FIRST_LOAD_ADDRESS)
    except _NoRoom:
        lowest = SHELL_PLANES.stop + PAGE if memory.system.start in memory.slow else 0
        return _place(program, memory, (), lowest or FIRST_LOAD_ADDRESS)


def _cure(program: Program, options: MachineOptions) -> str:
    """Name the least RAM with which it fits."""
    slows = options.slow_kilobytes, MOST_SLOW_KILOBYTES
    for slow, chip in product(
        slows, (size for size in CHIP_KILOBYTES if size >= options.chip_kilobytes)
    ):
        with suppress(_NoRoom):
            _find_room(program, replace(options, chip_kilobytes=chip, slow_kilobytes=slow))
            sizes = {"chip_kilobytes": chip, "slow_kilobytes": slow}
            changed = (item for item in sizes.items() if item[1] != getattr(options, item[0]))
            return f"It fits with {' and '.join(starmap(options.style.setting, changed))}"
    return "No A500 has enough RAM for that, so make it smaller or move it"


def _place(
    program: Program,
    memory: MemoryMap,
    also_in_chip: Collection[int],
    lowest: int,
) -> list[int]:
    """A section that is not for chip RAM gets it only if slow RAM has no room."""
    heaps = {"slow": Heap(memory.slow), "chip": Heap(memory.chip[lowest:])}
    fixed = [_fixed(program, s, memory) for s in program.sections if s.origin is not None]
    for heap in heaps.values():
        for block in memory.system, *fixed:
            heap.reserve(block.start, len(block))
    bases = []
    for number, section in enumerate(program.sections):
        kinds = ["chip"] if section.chip or number in also_in_chip else ["slow", "chip"]
        size = max(1, section.size)
        base = section.origin
        if base is None and not (base := _take([heaps[kind] for kind in kinds], size)):
            room = max((free for kind in kinds for free in heaps[kind].free_sizes), default=0)
            text = (
                f"section {section.name} needs {section.size:,} bytes, but only {room:,} bytes of "
                f"{kinds[0]} RAM are free"
            )
            raise _NoRoom(program.place(section, min(room, section.size - 1)), text)
        bases.append(base)
    return bases


def _take(heaps: list[Heap], size: int) -> int:
    for heap in heaps:
        if base := heap.take(size):
            heap.reserve(base, size + -size % PAGE + PAGE)
            return base
    return 0


def _fixed(program: Program, section: Section, memory: MemoryMap) -> range:
    """Check a section that has an `org`, and give the pages that it takes."""
    block = range(section.origin or 0, (section.origin or 0) + section.size)
    where = f"org puts this at ${block.start:x} to ${block.stop - 1:x}"
    if not memory.address_space.is_ram(block.start, len(block)):
        raise _NoRoom(program.place(section, 0), f"{where}, which is not all RAM")
    for used in memory.system, memory.vectors:
        if block.start < used.stop and used.start < block.stop:
            text = f"{where}, but the system has ${used.start:x} to ${used.stop - 1:x}"
            raise InputError.at(program.place(section, 0), f"{text}. Choose other addresses")
    return range(block.start - block.start % PAGE, block.stop + -block.stop % PAGE + PAGE)
