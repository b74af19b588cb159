"""What all parts of the reports' pages need."""

from html import escape
from importlib.resources import files

from m68k_runner.messages.diagnostics import printable


def text(plain: str) -> str:
    """Make any text safe to stand in an element or an attribute."""
    return escape(printable(plain))


def head(title: str) -> str:
    """Give the start of a page, up to its first heading."""
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width">\n'
        f"<title>{text(title)}</title><style>{resource('pages.css')}</style><h1>{text(title)}</h1>"
    )


def resource(name: str) -> str:
    """Give a style sheet or a script that lies beside this file."""
    return files(__package__).joinpath(name).read_text()
