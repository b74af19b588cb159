"""The far end of `MachineProcess`: a process that holds one machine and obeys pickled requests."""

import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import Any, BinaryIO

from m68k_runner.amiga.machine import Machine
from m68k_runner.cpu.musashi import Musashi
from m68k_runner.errors import IntroFault


def serve() -> None:
    """Build a machine from the first request, then answer calls of its methods."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what C code prints must not get among the replies
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, requests), daemon=True).start()

    image, options = requests.get()
    machine = Machine(Musashi(image.memory.address_space), image, options)
    while True:
        method, arguments = requests.get()
        try:
            reply = getattr(machine, method)(*arguments)
        except IntroFault as fault:
            reply = fault
        pickle.dump(reply, replies)
        replies.flush()


def _listen(pipe: BinaryIO, requests: SimpleQueue[Any]) -> None:
    """Runs as a thread, to notice that the parent has gone even while the guest is spinning."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)
