"""What a user can choose about assembling."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from m68k_runner.convention import CPUS, DEFAULT_CPU
from m68k_runner.errors import InputError


@dataclass(frozen=True)
class BuildOptions:
    """How to assemble a source."""

    include_dirs: Sequence[Path] = ()
    defines: Mapping[str, int] = field(default_factory=dict)
    optimize: bool = False
    spaces: bool = False
    cpu: int = DEFAULT_CPU
    debug: bool = False

    def __post_init__(self) -> None:
        for name, value in self.defines.items():
            if not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
                raise InputError.at(None, f"cannot define {name}: use letters, digits and _")
            if not isinstance(value, int) or not -(1 << 31) <= value < 1 << 32:
                raise InputError.at(None, f"cannot define {name}: {value!r} is no 32-bit integer")
        if self.cpu not in CPUS:
            choices = ", ".join(map(str, CPUS))
            raise InputError.at(
                None, f"the CPU must be one of the numbers {choices}, not {self.cpu!r}"
            )

    @property
    def change_the_code(self) -> bool:
        """Whether a binary that was built without these options might have other bytes."""
        return bool(self.defines) or self.optimize or self.debug

    def arguments(self) -> list[str]:
        """The same, for vasm."""
        return [
            f"-m{self.cpu}",
            *["-m68882"] * (self.cpu == 68030),
            *["-no-opt"] * (not self.optimize),
            *["-spaces"] * self.spaces,
            *(f"-D{name}={value:d}" for name, value in self.defines.items()),
        ]
