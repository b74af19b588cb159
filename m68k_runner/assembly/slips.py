"""Everyday slips of the hand, for which vasm's own words mislead or name no cure."""

import re
from collections.abc import Iterator
from dataclasses import replace

from m68k_runner.assembly import statement
from m68k_runner.assembly.attempt import Job
from m68k_runner.diagnostics import Diagnostic, Place

_CONDITION = "t|f|ra|hi|ls|cc|hs|cs|lo|ne|eq|vc|vs|pl|mi|ge|lt|gt|le"
_WITHOUT_OPERANDS = "rts|rtr|rte|nop|illegal|trapv|even"
_UNINDENTED = re.compile(
    rf"(?:(?:b|db|s)(?:{_CONDITION})|move[amq]?|(?:add|sub)[aiqx]?|cmp[aim]?|(?:and|or|eor)i?"
    r"|(?:mul|div)[su]l?|(?:as|ls|ro|rox)[lr]|b(?:sr|tst|set|clr|chg)|bf\w+|jmp|jsr|lea|pea|clr"
    r"|negx?|not|tst|extb?|swap|exg|link|unlk|dcb?|ds|section|include|incbin)(?:\.[bwls])?\s",
    re.IGNORECASE,
)
_TAKEN_FOR_A_LABEL = re.compile(rf"(?:{_WITHOUT_OPERANDS})\s*(?:;|$)", re.IGNORECASE)
_INDENT = "`{}` stands in the first column, and so is taken for a label; indent it"
_QUICK = re.compile(r"(?:add|sub)q|(?:as|ls|ro|rox)[lr]")
_HEX_OF_C = re.compile(r"\b0x([0-9a-f]+)", re.IGNORECASE)


def explained(job: Job, message: Diagnostic) -> Diagnostic:
    """One of vasm's errors or warnings, in better words if it comes of a slip."""
    line, text = message.place.text if message.place else "", message.text
    _, operation, operands, _ = statement.parse(line)
    name = statement.label(line)
    if message.severity == "error" and _UNINDENTED.match(line) and _is_about_syntax(text):
        text = _INDENT.format(name)
    elif number := _HEX_OF_C.search(re.sub(statement.STRING, "", operands)):
        text += f"; write ${number[1]} for {number[0]}"
    elif "(valid: 0..7)" in text and _QUICK.fullmatch(operation):
        text = f"{operation} takes a constant from 1 to 8; for more, use a register"
    elif "illegal opcode extension" in text:
        text = f"{operation} does not have this size with these operands"
    elif text.lower().startswith("unknown mnemonic <debug_print"):
        text += "; write DEBUG_PRINT, in capitals"
    elif "repeatedly defined" in text and name in job.options.defines:
        text = f"-D defines {name} too; put this line between `ifnd {name}` and `endc`"
    elif ("redefined" in text or "repeatedly defined" in text) and name[:1] not in ("", "."):
        first = next((at for at in _places(job) if statement.label(at.text) == name), None)
        text += f"; it is also at {first}" if first and first != message.place else ""
    return replace(message, text=text)


def unnoticed(job: Job, places: list[Place], symbols: set[str]) -> Iterator[Diagnostic]:
    """Warnings for those that vasm lets pass. `places` and `symbols` are the listing's."""
    for place in places:
        if (
            _TAKEN_FOR_A_LABEL.match(place.text)
            and (name := statement.label(place.text)) in symbols
        ):
            yield Diagnostic("warning", _INDENT.format(name) + ", or give it a colon", place)
    if job.options.defines and not job.sources.has_computed_names:
        text = "\n".join(place.text for place in _places(job)).lower()
        for name in job.options.defines:
            if name != "BUDGET" and name.lower() not in text:
                warning = f"-D defines {name}, but the source never names it"
                yield Diagnostic("warning", warning, job.sources.whole_file)


def _is_about_syntax(text: str) -> bool:
    return text.startswith(("unknown mnemonic", "identifier expected"))


def _places(job: Job) -> Iterator[Place]:
    for source in job.sources.sources.values():
        yield from source.places()
