"""The far end of `MachineProcess`: a process that holds one machine and obeys pickled requests."""

import os
import pickle
import signal
import threading
import time

from m68k_runner.amiga.machine import Machine
from m68k_runner.cpu.musashi import Musashi
from m68k_runner.errors import IntroFault

_WATCH_SECONDS = 0.25


def serve(parent: int) -> None:
    """Build a machine from the first request, then answer calls of its methods."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    requests, replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what C code prints must not get among the replies
    if os.name == "posix":
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()

    image, options = pickle.load(requests)
    machine = Machine(Musashi(image.memory.address_space), image, options)
    while requests.peek():
        method, arguments = pickle.load(requests)
        try:
            reply = getattr(machine, method)(*arguments)
        except IntroFault as fault:
            reply = fault
        replies.write(pickle.dumps(reply))  # in one piece, to wake the parent only once
        replies.flush()


def _end_with(parent: int) -> None:
    """Runs as a thread, to notice that the parent was killed even while the guest is spinning."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(0)
