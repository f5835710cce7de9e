"""Ctrl-C and SIGTERM end a run at once. Snakemake alone would wait for the running jobs."""

import os
import signal
import socket
import sys
import threading
from functools import cache

from calcobs.pipeline.ownership import give_up_folders
from calcobs.pipeline.workers import WORKERS


@cache
def stop_at_signals() -> None:
    if threading.current_thread() is not threading.main_thread():
        return
    signal.signal(signal.SIGINT, _interrupt)
    if sys.platform != "win32":
        signal.signal(signal.SIGTERM, _interrupt)
        # Snakemake will replace that handler, but Python also reports each signal to this socket.
        reader, writer = socket.socketpair()
        writer.setblocking(False)
        signal.set_wakeup_fd(writer.detach(), warn_on_full_buffer=False)
        threading.Thread(target=_interrupt_at_sigterm, args=[reader], daemon=True).start()


def _interrupt(*_: object) -> None:
    if not WORKERS.stopped:
        WORKERS.stop()
        give_up_folders()
        raise KeyboardInterrupt


def _interrupt_at_sigterm(signals: socket.socket) -> None:
    """Treat SIGTERM as Ctrl-C, which goes to the whole process group and so to users' own rules."""
    while numbers := signals.recv(64):
        if sys.platform != "win32" and signal.SIGTERM in numbers and not WORKERS.stopped:
            if os.getpgrp() == os.getpid():  # otherwise the group is that of the calling program
                os.killpg(0, signal.SIGINT)
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
