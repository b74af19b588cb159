"""What a user can choose about the machine."""

from dataclasses import dataclass

from m68k_runner.amiga.memory_map import DEFAULT_FAST_MEGABYTES, MOST_FAST_MEGABYTES
from m68k_runner.convention import DEFAULT_CPU, ENGINES, JIT, REFERENCE
from m68k_runner.errors import InputError

DEFAULT_MAX_CYCLES = 1_500_000_000
_FASTEST = 10_000  # MHz


@dataclass(frozen=True)
class MachineOptions:
    """How to run an intro."""

    cpu: int = DEFAULT_CPU
    mhz: float | None = None
    """None is lockstep."""
    fast_megabytes: int = DEFAULT_FAST_MEGABYTES
    max_cycles: int | None = DEFAULT_MAX_CYCLES
    """How long the intro may go without a frame. None is for ever."""
    engine: str = REFERENCE

    def __post_init__(self) -> None:
        if self.mhz is not None and not 1 <= self.mhz <= _FASTEST:
            raise InputError.at(None, f"--mhz must be from 1 to {_FASTEST}, not {self.mhz:g}")
        if self.fast_megabytes not in range(1, MOST_FAST_MEGABYTES + 1):
            text = f"--fast must be from 1 to {MOST_FAST_MEGABYTES} MB, not {self.fast_megabytes}"
            raise InputError.at(None, text)
        if self.max_cycles is not None and self.max_cycles < 1:
            raise InputError.at(None, f"--max-cycles must be 1 or more, not {self.max_cycles}")
        if self.engine not in ENGINES:
            text = f"the engine must be {' or '.join(ENGINES)}, not {self.engine!r}"
            raise InputError.at(None, text)
        if self.mhz is not None:
            self.need_the_reference("--mhz needs each instruction's cycles")
        if self.cpu != DEFAULT_CPU:
            self.need_the_reference(f"--cpu {self.cpu} needs an FPU")

    @property
    def could_use_the_jit(self) -> bool:
        """Whether it does not, although nothing else speaks against that."""
        return self.engine != JIT and self.mhz is None and self.cpu == DEFAULT_CPU

    def need_the_reference(self, why: str) -> None:
        """Refuse what only machine68k can do, if this is the JIT."""
        if self.engine == JIT:
            text = f"{why}, which the JIT does not have; only {REFERENCE}, the default, can do this"
            raise InputError.at(None, text)
