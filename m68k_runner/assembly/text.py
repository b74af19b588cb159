"""Turns a source file's bytes into lines."""

import codecs
import re
from typing import NamedTuple


class Text(NamedTuple):
    """A source's lines, and the encoding that gives its strings the bytes the author saved."""

    lines: list[str]
    encoding: str


def decode(data: bytes) -> Text:
    """Decode a source file, or raise an OSError that says why it is none."""
    text, encoding = _characters(data.removeprefix(codecs.BOM_UTF8))
    if "\0" in text:
        raise OSError(0, "it holds binary data, where assembly source was expected")
    return Text(re.split(r"\r\n|\r|\n", text), encoding)


def _characters(data: bytes) -> tuple[str, str]:
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        return data.decode("latin-1"), "latin-1"
