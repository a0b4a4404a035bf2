"""Threads for work that takes longer than a request, such as a large import.

When the service shuts down, such work is asked to stop and is given time to do so. It can then
record that it was interrupted.
"""

from collections.abc import Callable
from threading import Event, Thread
from typing import Final

_SECONDS_TO_STOP: Final = 20


class Background:
    """The background threads of one process."""

    def __init__(self) -> None:
        self.stopping = Event()
        """Set at shutdown. A long task should look at it between its transactions."""
        self._threads: set[Thread] = set()

    def start(self, task: Callable[[], object]) -> Thread:
        """Run a task in a new thread, and return the thread."""

        def run() -> None:
            try:
                task()
            finally:
                self._threads.discard(thread)

        thread = Thread(target=run, daemon=True)
        self._threads.add(thread)
        thread.start()
        return thread

    def stop(self) -> None:
        """Ask every task to stop, and wait a while for each."""
        self.stopping.set()
        for thread in list(self._threads):
            thread.join(_SECONDS_TO_STOP)
