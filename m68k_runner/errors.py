"""Everything that the package raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from m68k_runner.diagnostics import Diagnostic, Place, printable


class RunnerError(Exception):
    """The base of our errors. `str()` of one is a finished message for the user."""


class InputError(RunnerError):
    """A source, a binary, an option or the host is not as it needs to be."""

    @classmethod
    def at(cls, place: Place | None, text: str) -> Self:
        """An error with one cause."""
        return cls.of([Diagnostic("error", text, place)])

    @classmethod
    def of(cls, diagnostics: Iterable[Diagnostic]) -> Self:
        """An error with several."""
        return cls("\n".join(map(str, diagnostics)))


class IntroEnded(InputError):
    """A frame was asked for, but Main returned before it."""


@dataclass(frozen=True)
class Location:
    """An address in the running intro, and what is known about it."""

    address: int
    label: str | None
    """The nearest label at or below the address, with any offset: `Main+$1c`."""
    file: str
    line: int | None
    source: str
    """The text of the line; empty for a built binary."""

    @property
    def place(self) -> Place:
        """The same, for a diagnostic."""
        return Place(self.file, self.line, self.source)

    def __str__(self) -> str:
        return f"{self.label} (${self.address:08x})" if self.label else f"${self.address:08x}"


class IntroFault(RunnerError):
    """The intro did something that the machine cannot go on from."""

    def __init__(
        self, reason: str, location: Location, frame: int, registers: dict[str, int]
    ) -> None:
        super().__init__(reason, location, frame, registers)
        self.reason = reason
        self.location = location
        self.frame = frame
        self.registers = registers

    def __str__(self) -> str:
        when = f"frame {self.frame}" if self.frame else "Init"
        values = [f"{name} {value:08x}" for name, value in self.registers.items()]
        details = [f"at {self.location}, in {when}"]
        details += ["  ".join(values[row : row + 4]) for row in range(0, len(values), 4)]
        headline = Diagnostic("error", self.reason, self.location.place)
        return printable("\n  ".join([str(headline), *details]))
