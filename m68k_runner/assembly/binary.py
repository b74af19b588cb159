"""The file that `build` writes: vasm's hunk object, plus one debug hunk of our own.

docs/binary.md gives the format. Users keep these files, so every version must stay readable.
"""

import json
import struct
import zlib
from dataclasses import replace
from pathlib import PurePath

from m68k_runner.assembly import hunks
from m68k_runner.assembly.program import Program
from m68k_runner.convention import ROUTINES
from m68k_runner.diagnostics import Place
from m68k_runner.errors import InputError

_VERSION = 1
_MAGIC = b"M68R"
_HEAD = struct.Struct(">III4s")  # HUNK_DEBUG, length in longs, zero, magic
_TAIL = struct.Struct(">II4sI")  # length of the notes, version, magic, CRC-32 of all before it
_END = hunks.END.to_bytes(4)


def is_hunk_file(data: bytes) -> bool:
    """Whether the data starts like an AmigaOS object or executable."""
    return data[:4] in (hunks.UNIT.to_bytes(4), hunks.HEADER.to_bytes(4))


def encode(program: Program) -> bytes:
    """The built file. It holds no source text, and of each source's path only the last part."""
    lines = [line for section in program.sections for line in section.lines]
    files = {file: index for index, file in enumerate(dict.fromkeys(p.file for _, p in lines))}
    content = {
        "budget": program.budget,
        "sizes": [section.size for section in program.sections],
        "files": [PurePath(file).name for file in files],
        "lines": [
            [[offset, files[place.file], place.line] for offset, place in section.lines]
            for section in program.sections
        ],
    }
    notes = json.dumps(content, separators=(",", ":")).encode()
    notes += b" " * (-len(notes) % 4)
    longs = (_HEAD.size - 8 + len(notes) + _TAIL.size) // 4
    data = program.object_code.removesuffix(_END) + _HEAD.pack(hunks.DEBUG, longs, 0, _MAGIC)
    data += notes + _TAIL.pack(len(notes), _VERSION, _MAGIC, 0)[:-4]
    return data + zlib.crc32(data).to_bytes(4) + _END


def decode(data: bytes, file: str) -> Program:
    """Read a built file."""
    try:
        return _decode(data, file)
    except (ValueError, LookupError, TypeError) as error:
        reason = error if isinstance(error, hunks.HunkError) else "its notes are damaged"
        text = f"expected a file from `m68k-runner build`, but {reason}; build it again"
        raise InputError.at(Place(file), text) from error


def _decode(data: bytes, file: str) -> Program:
    tail = len(data) - len(_END) - _TAIL.size
    length, version, magic, checksum = _TAIL.unpack_from(data, tail) if tail > 0 else (0,) * 4
    if magic != _MAGIC or not data.endswith(_END):
        raise hunks.HunkError("it is cut off, or another tool wrote it")
    if checksum != zlib.crc32(data[:-8]):
        raise hunks.HunkError("its checksum is wrong")
    if version != _VERSION:
        text = f"this binary has format version {version}; update m68k-runner to open it"
        raise InputError.at(Place(file), text)

    notes = json.loads(data[tail - length : tail])
    object_code = data[: tail - length - _HEAD.size] + _END
    files = [str(name) for name in notes["files"]]
    sections = tuple(
        replace(section, lines=tuple((int(at), Place(files[f], int(n))) for at, f, n in lines))
        for section, lines in zip(
            hunks.read_sections(object_code, notes["sizes"]), notes["lines"], strict=True
        )
    )
    targets = {field.target for section in sections for field in section.relocations}
    if any(isinstance(target, str) and target not in ROUTINES for target in targets):
        raise hunks.HunkError("it calls a routine that the runner does not have")
    return Program(file, sections, int(notes["budget"]), object_code)
