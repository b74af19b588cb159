import os
import pickle

import pytest

from m68k_runner.machines.interface import Picture, Progress
from m68k_runner.program.convention import Mode
from m68k_runner.worker import shared_pixels
from m68k_runner.worker.protocol import Reply

HAS_IT = hasattr(os, "memfd_create")


@pytest.mark.parametrize(
    ("is_offered", "size", "is_shared"),
    [(True, 50_000, HAS_IT), (True, 3 << 20, False), (False, 50_000, False)],
)
def test_a_picture_arrives_whole_by_either_way(is_offered, size, is_shared):
    memory = shared_pixels.new_descriptor() if is_offered else shared_pixels.NONE
    same = memory if memory == shared_pixels.NONE else os.dup(memory)
    worker, caller = shared_pixels.SharedPixels(memory), shared_pixels.SharedPixels(same)
    reply = Reply(Picture(1, Mode(size, 1), os.urandom(size), b"", 0, ()), Progress(1))
    sent = pickle.dumps(worker.take_out(reply))
    assert (len(sent) < 1000) == is_shared
    assert caller.put_back(pickle.loads(sent)) == reply
