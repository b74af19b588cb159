"""Gathers a source and all that it includes into the private folder that vasm works in.

We resolve `include` and `incbin` ourselves and give vasm plain names. So every build of vasm sees
the same files, from any working folder, and its messages can be traced back to the user's lines.
"""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from m68k_runner.assembly import limits, statement, text
from m68k_runner.diagnostics import Place
from m68k_runner.files import read_limited

_FILE_NAME = re.compile(r""""([^"]*)"|'([^']*)'|([^,]+)""")
_MACRO_PARAMETER = re.compile(r"\\(?:\d(?![\w-]*\.\w+\W*$).*|[@<?]|\d\.|\w+$)")

# A file may include itself behind a condition, so only vasm can tell whether a cycle ends.
_CYCLE_GUARD = """\
 ifnd __include_depth
__include_depth set 0
 endc
__include_depth set __include_depth+1
 ifgt __include_depth-{depth}
 include "{refusal}"
 endc
 include "{source}"
__include_depth set __include_depth-1
"""


@dataclass(frozen=True)
class Source:
    """One of the user's source files."""

    path: Path
    text: text.Text

    def place(self, line: int) -> Place:
        """A line of this file, counting from 1."""
        line = max(1, min(line, len(self.text.lines)))
        return Place(str(self.path), line, self.text.lines[line - 1])

    def repeated_place(self, endr: int, echo: str) -> Place:
        """vasm reports a `rept` body at its `endr`; find the line above that it echoed."""
        above = range(min(endr, len(self.text.lines)), 0, -1)
        wanted = echo.split()
        return self.place(next((n for n in above if self.place(n).text.split() == wanted), endr))


class Sources:
    """The files for one run of vasm, under the names that vasm knows them by."""

    def __init__(self, path: Path, data: bytes, include_dirs: Sequence[Path]) -> None:
        self.files: dict[str, bytes] = {}
        self.sources: dict[str, Source] = {}
        self.refusals: dict[str, str] = {}
        """Names with no file, and why. It is an error only if vasm gets as far as asking."""
        self.folders = [path.parent, *include_dirs]
        self._names: dict[tuple[str, str], str] = {}
        self.main = self._add_source(path, data, ())

    def _add_source(self, path: Path, data: bytes, chain: tuple[Path, ...]) -> str:
        source = Source(path, text.decode(data))
        name = self._names["include", os.path.realpath(path)] = f"source{len(self.sources)}.s"
        self.sources[name] = source
        lines = [self._rewrite(line, (*chain, path)) for line in source.text.lines]
        self.files[name] = "\n".join(lines).encode(source.text.encoding)
        return name

    def _rewrite(self, line: str, chain: tuple[Path, ...]) -> str:
        head, operation, operands, rest = statement.parse(line)
        match = operation in ("include", "incbin", "incdir") and _FILE_NAME.match(operands)
        if not match or _MACRO_PARAMETER.search(wanted := "".join(match.groups(""))):
            return line
        if operation == "incdir":
            self.folders.append(chain[0].parent / wanted)
            return line
        return f'{head} "{self._add(operation, wanted, chain)}"{operands[match.end() :]}{rest}'

    def _add(self, operation: str, wanted: str, chain: tuple[Path, ...]) -> str:
        folders = list(dict.fromkeys([*self.folders, chain[-1].parent, Path()]))
        path = next((f / wanted for f in folders if os.path.exists(f / wanted)), None)
        if path is None:
            return self._refuse(
                f"cannot find {wanted} in {', '.join(map(str, folders))}; "
                "correct the name, or give its folder with -I DIR"
            )
        try:
            return self._add_data(path) if operation == "incbin" else self._include(path, chain)
        except OSError as error:
            return self._refuse(f"cannot {operation} {path}: {error.strerror}")

    def _add_data(self, path: Path) -> str:
        key = "incbin", os.path.realpath(path)
        if key not in self._names:
            name = f"data{len(self._names)}.bin"
            self.files[name] = read_limited(path, limits.DATA_BYTES)
            self._names[key] = name
        return self._names[key]

    def _include(self, path: Path, chain: tuple[Path, ...]) -> str:
        name = self._names.get(("include", os.path.realpath(path)))
        if name is None:
            if len(chain) > limits.INCLUDE_DEPTH:
                raise OSError(0, f"includes nest deeper than the limit of {limits.INCLUDE_DEPTH}")
            return self._add_source(path, read_limited(path, limits.SOURCE_BYTES), chain)
        if name in self.files:
            return name

        cycle = (*chain[chain.index(self.sources[name].path) :], path)
        refusal = self._refuse(
            f"the includes go round in a cycle: {' -> '.join(map(str, cycle))}; "
            "remove one of them, or guard it with ifnd"
        )
        guard = _CYCLE_GUARD.format(depth=limits.INCLUDE_DEPTH, refusal=refusal, source=name)
        self.files[f"guard-{refusal}"] = guard.encode()
        return f"guard-{refusal}"

    def _refuse(self, reason: str) -> str:
        name = f"refused{len(self.refusals)}"
        self.refusals[name] = reason
        return name
