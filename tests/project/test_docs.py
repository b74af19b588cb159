"""The examples in the README and the manual do what they say."""

import re
import shlex
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import pytest
from support import RELEASED, ROOT, assemble, code, environment

from m68k_runner.cli.arguments import COMMANDS, build_parser
from m68k_runner.loading.demos import demo_names

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
QUICK_PAGES = "README", "debugging"
BLOCK = re.compile(r"^```(asm|console|diff|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name(page):
    return page.name


def apply(diff):
    """Each run of `-` lines is replaced by the `+` lines that follow it."""
    header, *lines = diff.splitlines(keepends=True)
    file = Path(header.split()[1])
    runs = ["".join(line[1:] for line in run) for _, run in groupby(lines, lambda line: line[0])]
    for old, new in zip(runs[::2], runs[1::2], strict=True):
        assert file.read_text().count(old) == 1
        file.write_text(file.read_text().replace(old, new))


def run(example):
    """A command must print what follows it, where `...` stands for anything."""
    command, _, expected = example.partition("\n")
    name, *arguments = shlex.split(command, comments=True)
    done = subprocess.run(
        [sys.executable, "-m", name.replace("-", "_"), *arguments],
        env=environment(SDL_VIDEODRIVER="dummy"),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    printed = re.sub(
        r"(?m)^(recording frame|.* cannot keep up) .*\n", "", done.stdout
    )  # on a slow host
    assert re.fullmatch(".*".join(map(re.escape, expected.split("..."))), printed, re.S), printed


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[pytest.mark.slow] * (page.stem not in QUICK_PAGES))
        for page in PAGES
        if BLOCK.search(page.read_text())
    ],
    ids=name,
)
def test_examples_work(page, write):
    """A block whose first line is a comment with a file's name is saved, for those after it."""
    for language, text in BLOCK.findall(page.read_text()):
        if text.startswith(("; ", "# ")):
            write(text, text.split()[1])
        elif language == "python":
            exec(compile(text, page.name, "exec"), {})
        elif language == "diff":
            apply(text)
        else:
            for example in re.split(r"(?m)^\$ ", text)[1:]:
                run(example)


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = Path(page.parent, file) if file else page
        assert target.exists()
        if anchor:
            text = target.read_text().lower().replace("-", " ")
            assert f"# {anchor.replace('-', ' ')}\n" in text


def test_the_pages_that_code_names_exist():
    folders = "asm", "benchmarks", "m68k_runner", "tests", "tools"
    files = [f for d in folders for f in (ROOT / d).rglob("*") if f.suffix in (".py", ".s", ".i")]
    ours = [file for file in files if not file.is_relative_to(RELEASED)]
    named = {page for file in ours for page in re.findall(r"docs/[\w/-]+\.md", file.read_text())}
    assert "docs/reference/cpu.md" in named
    assert [page for page in named if not (ROOT / page).exists()] == []


def test_each_picture_is_under_a_megabyte():
    pictures = [file for file in (ROOT / "docs").rglob("*.*") if file.suffix != ".md"]
    assert max(file.stat().st_size for file in pictures) < 1_000_000


def test_the_readme_lists_every_page():
    assert [p for p in PAGES[1:] if f"({p.relative_to(ROOT)})" not in PAGES[0].read_text()] == []


@pytest.mark.parametrize("demo", demo_names())
def test_the_gallery_and_a_demos_page_have_its_size(demo):
    """The dungeon's is given without its textures."""
    size = f"{len(code(demo)) if demo == 'dungeon' else assemble(demo).size:,} bytes"
    assert f"[`{demo}`](docs/demos/{demo}.md), **{size}**" in PAGES[0].read_text()
    assert size in (ROOT / f"docs/demos/{demo}.md").read_text()


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_flags_and_the_demos_are_all_named(command, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args([command, "--help"])
    text = capsys.readouterr().out
    manual = (ROOT / "docs/reference/commands.md").read_text()
    flags = set(re.findall(r"[\s\[](--?[a-zA-Z][a-z-]*)", text.partition("\n\n")[0])) - {"-h"}
    assert [flag for flag in flags if flag not in manual] == []
    if "or a demo (" in " ".join(text.split()):
        assert [demo for demo in demo_names() if demo not in text] == []
