"""Chooses and makes the file in which a program for the Amiga's chips is handed in."""

from pathlib import Path
from typing import NamedTuple

from m68k_runner.errors import InputError
from m68k_runner.export import memory_image, own_hunks
from m68k_runner.messages.diagnostics import Place
from m68k_runner.program import boot_block
from m68k_runner.program.disk import BOOT_BLOCK_BYTES, DISK_BYTES
from m68k_runner.program.program import Program


class File(NamedTuple):
    """What to write, and what to call it in a message."""

    data: bytes
    kind: str


def plain_file(program: Program) -> File:
    """Give the file that a competition would count, which is a disk only if nothing less runs."""
    if program.disk and program.is_boot_block:
        length = max(BOOT_BLOCK_BYTES, len(program.sections[0].data))
        if any(program.disk.data[length:]) or length >= DISK_BYTES:
            return File(program.disk.data, "a bootable disk")
        more = " and what follows it" * (length > BOOT_BLOCK_BYTES)
        return File(program.disk.data[:length], f"a boot block{more}")
    if program.has_fixed_addresses:
        image = memory_image.of(program)
        return File(image.data, f"a memory image for ${image.address:x}")
    return File(program.executable or own_hunks.executable(program), "an AmigaOS executable")


def file_for(program: Program, target: Path) -> File:
    """Give the file that the target's name asks for."""
    if is_a_disk(target):
        return File(_disk(program, target), "a bootable disk")
    if program.has_fixed_addresses and target.suffix.lower() != ".bin":
        text = (
            "an executable cannot have the fixed addresses that this program needs. End the name "
            "in .adf for a disk that loads it there, or in .bin for its bytes as they lie in memory"
        )
        raise InputError.at(Place(str(target)), text)
    return plain_file(program)


def _disk(program: Program, target: Path) -> bytes:
    if program.disk:
        return program.disk.data
    if program.has_fixed_addresses:
        return memory_image.bootable_disk(program)
    return file_with(plain_file(program).data, target).data


def is_a_disk(target: Path) -> bool:
    """Say whether a file's name asks for a disk."""
    return target.suffix.lower() == ".adf"


def file_with(executable: bytes, target: Path) -> File:
    """Give an executable, or a disk that boots it if the target's name asks for one."""
    if not is_a_disk(target):
        return File(executable, "an AmigaOS executable")
    from m68k_runner.export.disk import bootable_disk  # amitools is slow to import

    return File(bootable_disk(executable, target.stem, Place(str(target))), "a bootable disk")


def as_a_boot_block(program: Program) -> Program:
    """Put the header of a boot block in front of a program that can run at any address."""
    if program.is_boot_block:
        return program
    used = [section for section in program.sections if section.size]
    if len(used) > 1 or program.has_fixed_addresses or program.start[1]:
        text = "a boot block must be one section that starts at its first byte, and has no org"
        raise program.error(text)
    (section,) = used
    if section.relocations:
        place = program.place(section, min(field.offset for field in section.relocations))
        raise InputError.at(place, boot_block.FULL_ADDRESS)
    if section.size > boot_block.MOST_CODE:
        room = f"a boot block has room for {boot_block.MOST_CODE:,}"
        raise program.error(f"the program has {section.size:,} bytes, but {room}")
    return boot_block.with_a_header(program, section)
