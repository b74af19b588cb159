"""Assembles the 68k sources that are made anew for each export."""

from collections.abc import Mapping

from m68k_runner.assembler.options import BuildOptions
from m68k_runner.assembler.pipeline import assemble
from m68k_runner.assembler.vasm.install import find_vasm
from m68k_runner.files.dependencies import Dependencies
from m68k_runner.loading.demos import DEMOS
from m68k_runner.messages.diagnostics import tell
from m68k_runner.program.program import Program


def assemble_part(name: str, defines: Mapping[str, int], cpu: int, *, optimize: bool) -> Program:
    """Assemble a source in asm/. It may refer to names that it does not define."""
    path, numbers = DEMOS / name, {key: int(value) for key, value in defines.items()}
    options = BuildOptions(defines=numbers, optimize=optimize, cpu=cpu, is_a_module=True)
    return assemble(path, path.read_bytes(), options, find_vasm(), Dependencies(), tell)
