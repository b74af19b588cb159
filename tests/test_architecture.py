"""docs/architecture.md names every part of the package, and imports keep to its order."""

import ast
import re

import pytest
from support import ROOT

PACKAGE = ROOT / "m68k_runner"
ROWS = re.findall(r"(?m)^\| (`.*?) \|", (ROOT / "docs/architecture.md").read_text())
PARTS = [name for row in ROWS for name in re.findall(r"`(\w+)(?:/|\.py)`", row)]


def imports(part):
    """Every module that a part names, with each name from one as if it were a module too."""
    for file in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = [node.module] if isinstance(node, ast.ImportFrom) else []
                yield from (".".join([*prefix, alias.name]).split(".") for alias in node.names)


def our_imports(part):
    return {names[1] for names in imports(part) if names[0] == "m68k_runner"} - {part}


def test_the_page_has_each_part_once():
    files = [*PACKAGE.glob("[!_]*.py"), *(file.parent for file in PACKAGE.glob("*/__init__.py"))]
    assert sorted(PARTS) == sorted(file.stem for file in files)


@pytest.mark.parametrize("part", PARTS)
def test_a_part_imports_only_those_before_it(part):
    assert our_imports(part) <= set(PARTS[: PARTS.index(part)])


def test_the_models_import_nothing_else_of_the_package():
    assert our_imports("models") == set()


@pytest.mark.parametrize(("library", "part"), [("machine68k", "cpu"), ("pygame", "display")])
def test_one_part_alone_imports_a_library(library, part):
    assert [p for p in PARTS if any(names[0] == library for names in imports(p))] == [part]
