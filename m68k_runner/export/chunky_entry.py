"""What both kinds of start-up code need to know about an intro for the chunky machine."""

from m68k_runner.cpu.instruction import FPU
from m68k_runner.errors import InputError
from m68k_runner.machines.chunky.loader import load
from m68k_runner.machines.options import MOST_FAST_MEGABYTES, MachineOptions
from m68k_runner.messages.diagnostics import Place
from m68k_runner.messages.option_style import OptionStyle
from m68k_runner.program.image import Image
from m68k_runner.program.missing_main import explain_missing_main
from m68k_runner.program.program import Program


def image_of(program: Program) -> Image:
    """Place the intro as the runner does, or raise `InputError` if the runner would refuse it."""
    if "Main" not in program.entry_points:
        raise program.error(explain_missing_main(program, OptionStyle.FLAGS))
    return load(program, MachineOptions(fast_megabytes=MOST_FAST_MEGABYTES))


def uses_the_fpu(image: Image) -> bool:
    """Say whether any instruction is one of the FPU's."""
    return any(instruction.opcode in FPU for instruction in image.code.values())


def other_section(place: Place) -> InputError:
    """Make the error for a reference that depends on how far apart two sections are."""
    text = "an export cannot reach another section relative to the PC. Use jsr or lea"
    return InputError.at(place, text)
