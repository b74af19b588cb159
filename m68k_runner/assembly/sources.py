"""Gathers a source and all that it includes into the private folder that vasm works in.

We resolve `include` and `incbin` ourselves and give vasm plain names. So every build of vasm sees
the same files, from any working folder, and its messages can be traced back to the user's lines.
"""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from m68k_runner.assembly import conditionals, limits, paths, statement, text
from m68k_runner.assembly.journal import Journal
from m68k_runner.diagnostics import Diagnostic, Place
from m68k_runner.files import MEGABYTE, read_limited

END_MARK = "; m68k-runner: end of file"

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

    def places(self) -> list[Place]:
        """All of them."""
        return [self.place(line) for line in range(1, len(self.text.lines) + 1)]

    def repeated_place(self, endr: int, number: int, echo: str | None = None) -> Place | None:
        """vasm reports a `rept` body at its `endr`, with each line's number in the body."""
        depth = 0
        for start in range(endr, 0, -1):
            operation = statement.parse(self.place(start).text).operation
            depth += (operation == "endr") - (operation == "rept")
            place = self.place(start + number)
            fits = depth == 0 if echo is None else place.text.split() == echo.split()
            if operation == "rept" and start + number < endr and fits:
                return place
            if depth == 0:
                break
        return None


class Sources:
    """The files for one run of vasm, under the names that vasm knows them by."""

    def __init__(
        self, path: Path, data: bytes, include_dirs: Sequence[Path], journal: Journal
    ) -> None:
        self.files: dict[str, bytes] = {}
        self.sources: dict[str, Source] = {}
        self.refusals: dict[str, str] = {}
        """Names with no file, and why. It is an error only if vasm gets as far as asking."""
        self.folders = [path.parent, *include_dirs]
        self.notes: list[Diagnostic] = []
        self.has_computed_names = False
        self.whole_file = Place(str(path))
        self._names: dict[tuple[str, str], str] = {}
        self._included_bytes = 0
        self._journal = journal
        self.main = self._add_source(path, data, ())

    def close_conditionals(self) -> list[Place]:
        """Add each `endc` that a file lacks, and say which `if`s they belong to."""
        places: list[Place] = []
        for name, source in self.sources.items():
            encoding = source.text.encoding
            lines, unclosed = conditionals.close(self.files[name].decode(encoding).split("\n"))
            self.files[name] = "\n".join(lines).encode(encoding)
            places += map(source.place, unclosed)
        return places

    def _add_source(self, path: Path, data: bytes, chain: tuple[Path, ...]) -> str:
        source = Source(path, text.decode(data))
        if len(data) > limits.SOURCE_BYTES:
            raise OSError(0, f"it is larger than the limit of {limits.SOURCE_BYTES // MEGABYTE} MB")
        name = self._names["include", os.path.realpath(path)] = f"source{len(self.sources)}.s"
        self.sources[name] = source
        numbers = range(1, len(source.text.lines) + 1)
        lines = [self._rewrite(source.place(number), (*chain, path)) for number in numbers]
        self.files[name] = "\n".join([*lines, END_MARK]).encode(source.text.encoding)
        return name

    def _rewrite(self, place: Place, chain: tuple[Path, ...]) -> str:
        line = place.text
        head, operation, operands, rest = statement.parse(line)
        if operation == "output" and not operands.startswith("="):
            return head[: head.lower().rindex("output")]  # a source has no say in what is written
        match = operation in ("include", "incbin", "incdir") and _FILE_NAME.match(operands)
        if not match:
            return line
        if _MACRO_PARAMETER.search(wanted := "".join(match.groups(""))):
            self.has_computed_names = True
            return line
        if operation == "incdir":
            with suppress(OSError):
                if found := paths.find(wanted, self._search_path(chain)):
                    self.folders.append(found[0])
            return line
        name = self._add(operation, wanted, place, chain)
        return f'{head} "{name}"{operands[match.end() :]}{rest}'

    def _search_path(self, chain: tuple[Path, ...]) -> list[Path]:
        return list(dict.fromkeys([*self.folders, chain[-1].parent, Path()]))

    def _add(self, operation: str, wanted: str, place: Place, chain: tuple[Path, ...]) -> str:
        folders = self._search_path(chain)
        for folder in folders:  # a file that appears in any of these would make a difference
            self._journal.depends_on(folder / wanted)
        try:
            found = paths.find(wanted, folders)
            if found is None:
                for folder in folders:  # it may appear under another spelling
                    above = paths.find(os.path.dirname(wanted.replace("\\", "/")), [folder])
                    self._journal.depends_on(above[0] if above else folder)
                return self._refuse(
                    f"cannot find {wanted} in {', '.join(map(str, folders))}; "
                    "correct the name, or give its folder with -I DIR"
                )
            path, as_written = found
            if not as_written:
                self.notes.append(Diagnostic("note", f"{wanted} is taken to be {path}", place))
            return self._add_data(path) if operation == "incbin" else self._include(path, chain)
        except OSError as error:
            return self._refuse(f"cannot {operation} {wanted}: {error.strerror}")

    def _read(self, path: Path, limit: int) -> bytes:
        self._journal.depends_on(path)
        data = read_limited(path, limit)
        if self._included_bytes + len(data) > limits.PROGRAM_BYTES:
            megabytes = limits.PROGRAM_BYTES // MEGABYTE
            raise OSError(0, f"with it, the included files pass the limit of {megabytes} MB in all")
        self._included_bytes += len(data)
        return data

    def _add_data(self, path: Path) -> str:
        key = "incbin", os.path.realpath(path)
        if key not in self._names:
            name = f"data{len(self._names)}.bin"
            self.files[name] = self._read(path, limits.PROGRAM_BYTES)
            self._names[key] = name
        return self._names[key]

    def _include(self, path: Path, chain: tuple[Path, ...]) -> str:
        name = self._names.get(("include", os.path.realpath(path)))
        if name is None:
            if len(chain) > limits.INCLUDE_DEPTH:
                raise OSError(0, f"includes nest deeper than the limit of {limits.INCLUDE_DEPTH}")
            return self._add_source(path, self._read(path, limits.SOURCE_BYTES), chain)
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
