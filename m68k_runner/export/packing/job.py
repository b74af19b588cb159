"""What is to be packed: a program's hunks, and the form of the file."""

from collections.abc import Sequence
from dataclasses import dataclass

from m68k_runner.errors import InputError
from m68k_runner.export import amiga_files, hunk_executable, linker, memory_image, own_hunks, tiny
from m68k_runner.export.hunk_executable import Hunk
from m68k_runner.export.packing.target import A1200, LARGEST_A500, Target, a500
from m68k_runner.machines.options import MachineOptions
from m68k_runner.program.amiga_signs import is_a_chunky_export
from m68k_runner.program.disk import BOOT_BLOCK_BYTES, BOOT_ENTRY
from m68k_runner.program.program import Program

_CHECKSUM = slice(4, 8)
_LEA_A4, _LEA_A3_BEFORE_IT, _JMP_A4 = b"\x49\xf9", b"\x47\xec\xff\xfc", b"\x4e\xd4"


@dataclass(frozen=True)
class Job:
    """The program starts in the first hunk."""

    file: str
    hunks: Sequence[Hunk]
    target: Target
    plain: bytes
    """The file with no packing, if there can be one. A boot block has no zeros at its end."""
    is_boot_block: bool = False
    entry: int = 0
    """Its offset in the first hunk."""
    origin: int | None = None
    """If the last hunk has a fixed address, that."""
    needs_its_registers: bool = True
    """Whether it may use what the system has left in them."""
    obstacle: str = ""
    """Why it has to stay plain, if it has to. It then has no hunks."""


def for_chunky(program: Program, *, is_tiny: bool) -> Job:
    """Link an intro for the chunky machine with its start-up code."""
    parts = tiny.link(program) if is_tiny else linker.link(program)
    plain = hunk_executable.encode(parts, compact=is_tiny)
    return Job(program.file, parts, A1200, plain, needs_its_registers=not is_tiny)


def for_an_amiga(program: Program, options: MachineOptions, *, is_boot_block: bool) -> Job:
    """Take a program that looks after the Amiga itself."""
    if obstacle := _obstacle(program, is_boot_block=is_boot_block):
        plain = amiga_files.plain_file(program).data
        return Job(program.file, (), A1200, plain, program.is_boot_block, obstacle=obstacle)
    if not any(section.data for section in program.sections):
        raise program.error("this program only reserves memory, so there is nothing to pack")
    is_boot_block |= program.is_boot_block
    entry, origin, plain = 0, None, b""
    if program.is_boot_block:
        data = bytearray(program.sections[0].data)
        data[_CHECKSUM] = bytes(4)
        parts, entry = [Hunk("code", True, data, sections={0: 0})], BOOT_ENTRY
    elif program.has_fixed_addresses:
        parts, origin = _at_its_address(program)
    else:
        parts = own_hunks.link(program)
        plain = program.executable or hunk_executable.encode(parts)
    if is_boot_block:
        plain = _plain_boot_block(program)
    target = a500(options)
    if is_a_chunky_export(program) and not is_boot_block:
        target = A1200
    elif not target.has_room_for(loaded := parts if origin is None else parts[:1]):
        if is_boot_block or target != a500(MachineOptions(style=options.style)):
            cure = "Give it more with --chip or --slow"
            raise program.error(f"this program does not fit the RAM of the A500. {cure}")
        target = LARGEST_A500 if LARGEST_A500.has_room_for(loaded) else A1200
    return Job(program.file, parts, target, plain, is_boot_block, entry, origin)


def _obstacle(program: Program, *, is_boot_block: bool) -> str:
    if program.disk and program.is_boot_block:
        length = max(BOOT_BLOCK_BYTES, len(program.sections[0].data))
        if any(program.disk.data[length:]):
            return "its boot block may load the rest of the disk"
        if length > BOOT_BLOCK_BYTES and not is_boot_block:
            cure = "If it does not, --boot-block packs all of it into the block"
            return f"its boot block may load what follows it. {cure}"
    fields = (field for section in program.sections for field in section.relocations)
    if program.executable and not is_boot_block and any(field.relative for field in fields):
        return "it has relative relocations, which only the system's loader handles"
    return ""


def _plain_boot_block(program: Program) -> bytes:
    try:
        (section,) = amiga_files.as_a_boot_block(program).sections
    except InputError:
        return b""
    return section.data.rstrip(b"\0") if len(section.data) <= BOOT_BLOCK_BYTES else b""


def behind_a_jump(parts: Sequence[Hunk]) -> list[Hunk]:
    """Put a hunk in front that starts the next as the shell would, with a3 and a4 set."""
    jump = _jump(0)
    jump.pointers[len(_LEA_A4)] = 1
    renumbered = ({at: target + 1 for at, target in part.pointers.items()} for part in parts)
    pairs = zip(parts, renumbered, strict=True)
    return [jump, *(Hunk(p.kind, p.chip, p.data, p.zeros, new, p.sections) for p, new in pairs)]


def _jump(address: int) -> Hunk:
    return Hunk("code", data=bytearray(_LEA_A4 + address.to_bytes(4) + _LEA_A3_BEFORE_IT + _JMP_A4))


def _at_its_address(program: Program) -> tuple[list[Hunk], int]:
    address, data, start = memory_image.of(program)
    if address % 2:
        text = "only a program that begins at an even address can be packed. Move its org"
        raise InputError.at(program.place(program.sections[program.start[0]], 0), text)
    origins = ((n, s.origin) for n, s in enumerate(program.sections) if s.data)
    sections = {number: origin - address for number, origin in origins if origin is not None}
    return [_jump(start), Hunk("code", data=bytearray(data), sections=sections)], address
