"""The far end of `MachineProcess`: a process that holds one machine and obeys pickled requests."""

import os
import pickle
import signal
import threading
import time
import traceback
from functools import partial
from typing import NoReturn

from m68k_runner.amiga.driver import Driver
from m68k_runner.amiga.machine import Machine
from m68k_runner.amiga.memory_map import MemoryMap
from m68k_runner.amiga.options import MachineOptions
from m68k_runner.convention import JIT
from m68k_runner.cpu.interface import Engine, Failure
from m68k_runner.errors import IntroFault

_WATCH_SECONDS = 0.25


def serve(parent: int) -> NoReturn:
    """Build a machine from the first two requests, then answer calls of its `Driver`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    if os.name == "posix":
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    _Server().answer_calls()


class _Server:
    def __init__(self) -> None:
        self._requests, self._replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # what C code prints must not get among the replies
        options = pickle.load(self._requests)
        engine = self._get_ready(options)
        image = pickle.load(self._requests)
        self._machine = Machine(engine, image, options, self._send)
        self._driver = Driver(self._machine)

    def _get_ready(self, options: MachineOptions) -> Engine:
        """Load just the engine that is wanted, while the program is still being assembled."""
        space = MemoryMap(options.fast_megabytes).address_space
        if options.engine == JIT:
            from m68k_runner.cpu.jit.engine import Jit

            return partial(Jit, space)
        from m68k_runner.cpu.musashi import Musashi, allocate

        allocate(options.cpu, space)
        return partial(Musashi, options.cpu, space, dying=self._dying)

    def answer_calls(self) -> NoReturn:
        try:
            while self._requests.peek():
                method, arguments = pickle.load(self._requests)
                try:
                    self._reply(getattr(self._driver, method)(*arguments))
                except IntroFault as fault:
                    self._reply(fault)
        except BaseException:  # noqa: BLE001 - the parent reads the last line
            traceback.print_exc()
            os._exit(1)
        os._exit(0)

    def _reply(self, result: object) -> None:
        self._send((result, self._machine.frames))

    def _send(self, item: object) -> None:
        """A reply, or a message that cannot wait for one: the intro may hang."""
        self._replies.write(pickle.dumps(item))  # in one piece, to wake the parent only once
        self._replies.flush()

    def _dying(self, failure: Failure) -> NoReturn:
        """The engine will never return. Answer in its place, and stay for reads of memory."""
        self._reply(self._machine.report(failure))
        self.answer_calls()


def _end_with(parent: int) -> None:
    """Runs as a thread, to notice that the parent was killed even while the guest is spinning."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(0)
