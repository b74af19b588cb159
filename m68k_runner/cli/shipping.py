"""The command `export`, and the steps that `size --packed` shares with it."""

from argparse import Namespace
from pathlib import Path

from m68k_runner.cli import file_options, inputs
from m68k_runner.cli.machine_choice import MachineChoice
from m68k_runner.cli.output import progress_by_shares, say
from m68k_runner.errors import InputError
from m68k_runner.export import amiga_files, linker, tiny
from m68k_runner.export.amiga_files import File, is_a_disk
from m68k_runner.export.packing import job, packer
from m68k_runner.export.packing.packer import Packed
from m68k_runner.export.trial_run import prepare_a_trial, run_a_trial
from m68k_runner.files.writing import write_whole
from m68k_runner.messages.diagnostics import Diagnostic, Place, tell
from m68k_runner.program import boot_block
from m68k_runner.program.amiga_signs import is_a_chunky_export
from m68k_runner.program.disk import BOOT_BLOCK_BYTES
from m68k_runner.program.program import Program
from m68k_runner.reports import packed_sizes, sizes

_PROGRAM_AND_SCRIPT = 2  # the files of a disk that only starts one program


def write_the_file(arguments: Namespace) -> None:
    """Write the file for a real Amiga. Then warn as `run` would."""
    file_options.settle(arguments, "--pack")
    choice = MachineChoice(arguments, limit=None)
    prepare_a_trial(choice.options)  # while vasm runs
    program, target = load(arguments, choice), arguments.output
    amount = sizes.against_budget(program.size, choice.traits.budget(program))
    more = ""
    if arguments.pack:
        _refuse_what_packing_would_lose(program, target)
        packed = pack(job_for(arguments, choice, program), arguments.unpack_seconds)
        (data, kind), more = _packed_file(program, packed, target), packed_sizes.summary(packed)
        amount = f"{program.size} bytes before packing"
    elif choice.traits.follows_the_convention:
        executable = tiny.executable(program) if arguments.tiny else linker.executable(program)
        data, kind = amiga_files.file_with(executable, target)
    else:
        program = amiga_files.as_a_boot_block(program) if arguments.boot_block else program
        data, kind = amiga_files.file_for(program, target)
    write_whole(target, data)
    length = "" if is_a_disk(target) else f" of {len(data):,} bytes"
    say(f"{target}: {kind}{length}. The intro has {amount}\n{more}".rstrip())
    if arguments.pack and arguments.boot_block and not packed.job.obstacle:
        program = boot_block.from_bytes(packed.data, program.file)  # it starts with no AmigaDOS
    if not is_a_chunky_export(program):
        run_a_trial(program, choice.options)


def job_for(arguments: Namespace, choice: MachineChoice, program: Program) -> job.Job:
    """Say what is to be packed."""
    if choice.traits.follows_the_convention:
        return job.for_chunky(program, is_tiny=arguments.tiny)
    return job.for_an_amiga(program, choice.options, is_boot_block=arguments.boot_block)


def pack(what: job.Job, seconds: float) -> Packed:
    """Pack with a progress bar. The notes wait until that has gone."""
    notes: list[Diagnostic] = []
    try:
        with progress_by_shares("packing") as report:
            return packer.pack(what, seconds, report, notes.append)
    finally:
        for note in notes:
            tell(note)


def load(arguments: Namespace, choice: MachineChoice) -> Program:
    """Load the intro, and refuse a form of file that its machine does not have."""
    program = inputs.load(arguments, choice)
    if choice.traits.follows_the_convention and arguments.boot_block:
        raise program.error("an intro for the chunky machine cannot be a boot block")
    if arguments.tiny and not choice.traits.follows_the_convention:
        raise program.error("an A500 program gets no start-up code, so leave --tiny out")
    return program


def _refuse_what_packing_would_lose(program: Program, target: Path) -> None:
    if program.has_fixed_addresses and target.suffix.lower() == ".bin":
        text = "a memory image cannot unpack itself. For an executable, leave .bin out of the name"
        raise InputError.at(Place(str(target)), text)
    has_files = program.disk and len(program.disk.files) > _PROGRAM_AND_SCRIPT
    if has_files and is_a_disk(target) and not program.is_boot_block:
        text = (
            "the new disk would lack the other files of this one. "
            "For just the packed executable, leave .adf out of the name"
        )
        raise InputError.at(Place(str(target)), text)


def _packed_file(program: Program, packed: Packed, target: Path) -> File:
    if packed.job.obstacle:
        return amiga_files.file_for(program, target)
    if not packed.fits:
        room = f"a boot block has {BOOT_BLOCK_BYTES:,}"
        cure = "`size --packed --boot-block --lines` shows what each line costs"
        raise program.error(f"packed, this has {packed.size:,} bytes, but {room}. {cure}")
    if not packed.job.is_boot_block:
        return amiga_files.file_with(packed.data, target)
    if is_a_disk(target):
        return File(boot_block.disk_with(packed.data), "a bootable disk")
    return File(packed.data, "a boot block")
