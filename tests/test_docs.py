"""The examples in the README and the manual do what they say."""

import re
import shlex
from pathlib import Path

import pytest
from support import ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(asm|console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name(page):
    return page.name


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=name)
def test_examples_work(page, write):
    """An `asm` block is saved under the name in its first line, for the blocks after it."""
    for language, text in BLOCK.findall(page.read_text()):
        if language == "asm":
            write(text, text.split()[1])
        elif language == "python":
            exec(compile(text, page.name, "exec"), {})
        else:
            for example in text.split("$ m68k-runner ")[1:]:
                arguments, _, expected = example.partition("\n")
                done = cli(*shlex.split(arguments, comments=True), SDL_VIDEODRIVER="dummy")
                assert done.stdout + done.stderr == expected


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    assert [link for link in links if not Path(page.parent, link).exists()] == []
