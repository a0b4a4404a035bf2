"""Work that outlives its request, and stops in good order when the service does."""

from collections.abc import Callable
from threading import Event, Thread
from typing import Final

_SECONDS_TO_STOP: Final = 20


class Background:
    def __init__(self) -> None:
        self.stopping = Event()
        """Long work looks at this between its transactions."""
        self._threads: set[Thread] = set()

    def start(self, task: Callable[[], object]) -> Thread:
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
        self.stopping.set()
        for thread in list(self._threads):
            thread.join(_SECONDS_TO_STOP)
