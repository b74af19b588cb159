"""Closes the `if` that is still open at the end of a file, which ASM-One did not mind."""

from m68k_runner.assembly import statement

_QUOTED_BLOCKS = {"macro": "endm", "rem": "erem"}


def close(lines: list[str]) -> tuple[list[str], list[int]]:
    """The lines with each missing `endc`, and the line numbers of the `if`s that lacked one."""
    operations = [statement.parse(line).operation for line in lines]
    unclosed: list[int] = []
    block_end = None
    for number, operation in enumerate(operations, 1):
        if block_end:
            block_end = None if operation == block_end else block_end
        elif operation in _QUOTED_BLOCKS:
            block_end = _QUOTED_BLOCKS[operation]
        elif operation in statement.CONDITIONALS:
            unclosed.append(number)
        elif operation in ("endc", "endif") and unclosed:
            unclosed.pop()
    if not unclosed:
        return lines, []
    end = [*operations, "end"].index("end", unclosed[-1])
    return [*lines[:end], *[" endc"] * len(unclosed), *lines[end:]], unclosed
