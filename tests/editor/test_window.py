"""The debugger's window, on a real X server."""

import pytest
from support import eventually
from support.desktop import Viewer, xdotool
from support.editor import PROGRAMS, remark_at, save_project

pytestmark = pytest.mark.slow


@pytest.fixture
def at_the_window(connect, display):
    def start(machine):
        editor = connect("--scale", 1, DISPLAY=display, SDL_VIDEODRIVER="x11")
        editor.launch(save_project(PROGRAMS[machine]))
        viewer = Viewer(display, editor.process)
        viewer.wait_for_title("stopped in frame 1")
        return editor, viewer

    return start


def test_the_picture_ends_at_the_beam(at_the_window):
    editor, viewer = at_the_window("a500")
    editor.value("break beam 230 if frame == 2", "repl")
    editor.move("continue")

    def red_rows():
        column = viewer.pixels()[:, 100]
        return (column == (255, 0, 0)).all(axis=1).sum()

    # Red begins in line 200. Denise may not have caught up with the last line.
    eventually(lambda: red_rows() in (29, 30))


@pytest.mark.parametrize(("machine", "x", "y"), [("a500", 100, 100), ("chunky", 32 + 5, 3)])
def test_a_click_says_who_drew_and_keys_reach_the_program(at_the_window, machine, x, y):
    editor, viewer = at_the_window(machine)
    for frame in 2, 3:
        viewer.press("n")
        viewer.wait_for_title(f"stopped in frame {frame}")
        editor.event("stopped")
    editor.printed()
    xdotool(viewer.display, "mousemove", "--window", viewer.window(), x, y, "click", 1)
    lines = eventually(lambda: [line for line in editor.printed() if "source" in line])
    assert remark_at(lines[0]) == "the drawing"

    viewer.press("p")
    viewer.wait_for_title("running")
    # The A500's program looks at the button at the very edge of a frame, and could miss a tap.
    xdotool(viewer.display, "keydown", "space")
    try:
        assert (editor.event("stopped")["reason"], editor.stack()) == ("exception", ["fire"])
    finally:
        xdotool(viewer.display, "keyup", "space")
    editor.value("frame 1", "repl")
    editor.event("stopped")
    assert editor.move("continue") == "fire"  # the key has been recorded
    viewer.press("Escape")
    editor.event("terminated")
