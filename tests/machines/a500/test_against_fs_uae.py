"""Each of the judge's programs leaves the picture that it leaves in FS-UAE.

The tables list the cases in which FS-UAE contradicts the manual. See docs/internals/a500.md.
"""

import numpy as np
import pytest
from machines.a500 import judge
from support import assemble

from m68k_runner.frame import frame_from
from m68k_runner.machines.a500.machine import A500Machine
from m68k_runner.machines.options import MachineOptions

TOP = 0x15  # the raster line at which `Frame.overscan` begins

# In these raster lines, FS-UAE shows pixels where no bitplane has them.
UNEQUAL_LINES = {"display_midline_modes": range(0x80, 0x9D), "display_midline_planes": (0x60, 0xA0)}
# FS-UAE's E clock slips at a write to a timer. So in these numbers a byte can be a tick off,
TIMER_BYTES = "count_cia_cascade", "count_cia_timers"
# and in these a time can be so many colour clocks off.
TOLERANCES = {"count_cia_interrupts": 4}
# In these bits, FS-UAE reports collisions with sprites that are not there.
UNEQUAL_BITS = {"count_collisions": 0x01FE}


def our_picture(name, folder):
    source = judge.source_file(name, folder)
    options = MachineOptions(machine="a500")  # in this process, which is three times as quick
    machine = A500Machine(A500Machine.load(assemble(source, cpu=68000), options), options, print)
    whole = frame_from(machine.run_to_frame(judge.settles(source))).overscan
    rows = whole[judge.FIRST_LINE - TOP :][: judge.SHAPE[0]]
    return rows.repeat(judge.SHAPE[1] // rows.shape[1], axis=1)


@pytest.mark.filterwarnings("ignore")  # some programs make mistakes on purpose
@pytest.mark.parametrize("name", judge.names())
def test_the_picture_is_that_of_fs_uae(vasm, tmp_path, name):
    ours, theirs = our_picture(name, tmp_path), judge.expected(name)
    if name in TOLERANCES:
        differences = np.subtract(judge.numbers(ours), judge.numbers(theirs))
        assert np.abs(differences).max() == TOLERANCES[name]
    elif name in TIMER_BYTES:
        a, b = (np.array(judge.numbers(each), "u4").view("u1") for each in (ours, theirs))
        assert np.abs(a.astype(int) - b).max() == 1
    elif name in UNEQUAL_BITS:
        differences = np.bitwise_xor(judge.numbers(ours), judge.numbers(theirs))
        assert np.bitwise_or.reduce(differences) == UNEQUAL_BITS[name]
    else:
        lines = np.flatnonzero((ours != theirs).any(axis=(1, 2))) + judge.FIRST_LINE
        assert set(lines) <= set(UNEQUAL_LINES.get(name, ()))
