"""The worker's side of the boundary: holds one machine, and answers requests."""

import os
import pickle
import signal
import threading
import time
import traceback
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NoReturn

from m68k_runner.errors import RunnerError
from m68k_runner.machines.catalogue import machine_named
from m68k_runner.machines.interface import Machine, Progress
from m68k_runner.machines.options import MachineOptions
from m68k_runner.messages.diagnostics import Diagnostic, Tell
from m68k_runner.program.image import Image
from m68k_runner.worker.protocol import Reply, Request
from m68k_runner.worker.shared_pixels import SharedPixels

if TYPE_CHECKING:
    from m68k_runner.history.recorded_machine import RecordedMachine

_WATCH_SECONDS = 0.25


def serve(parent: int, shared_memory: int) -> NoReturn:
    """Make a machine, and answer requests until the process with this number has gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    try:
        if os.name == "posix":
            threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
        _Server().answer_requests(SharedPixels(shared_memory))
    except BaseException:  # noqa: BLE001 - the parent reads it
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


class _Server:
    def __init__(self) -> None:
        self._requests, self._replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # what C code prints must not get among the replies
        options: MachineOptions = pickle.load(self._requests)
        machine_type = machine_named(options.machine)
        machine_type.warm_up(options)
        make: Callable[[Image, MachineOptions, Tell], Machine | RecordedMachine] = machine_type
        if options.history_megabytes:
            from m68k_runner.history import recorded_machine

            make = partial(recorded_machine.RecordedMachine, machine_type)
        self._machine: Machine | RecordedMachine | RunnerError
        try:
            self._machine = make(pickle.load(self._requests), options, self._send)
        except RunnerError as error:
            self._machine = error

    def answer_requests(self, pixels: SharedPixels) -> None:
        while self._requests.peek():
            self._send(pixels.take_out(self._answer(pickle.load(self._requests))))

    def _answer(self, request: Request) -> Reply:
        machine = self._machine
        if isinstance(machine, RunnerError):  # it could not be made
            return Reply(machine, Progress())
        try:
            result = getattr(machine, request.method)(*request.arguments, **request.keywords)
        except RunnerError as error:
            result = error
        return Reply(result, machine.progress)

    def _send(self, item: Reply | Diagnostic) -> None:
        self._replies.write(pickle.dumps(item))  # in one piece, to wake the parent only once
        self._replies.flush()


def _end_with(parent: int) -> None:
    """Notice that the parent was killed. This is a thread, since the guest may be spinning."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(0)
