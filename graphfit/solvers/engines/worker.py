"""Native searches on a thread of their own, so that the caller can leave at a deadline or Ctrl-C.

Python handles Ctrl-C only in the main thread, and only while no native call holds that. PySAT's own
handler jumps out of the solver and leaves it broken, so it must never be installed.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

from graphfit.models.run import Deadline

_Answer = TypeVar("_Answer")

# Short enough for Ctrl-C to feel immediate.
_SECONDS_PER_WAIT = 0.05


class Worker:
    """Runs the searches of one solver, one at a time. ``stop`` asks the solver to end its search.

    Glucose hears that only at its next restart, which can be many seconds away. So a search that
    the caller has left may still run, and the solver must not be touched before ``wait``.
    """

    def __init__(self, stop: Callable[[], object]) -> None:
        self._stop = stop
        self._ended = threading.Event()
        self._ended.set()

    def run(self, search: Callable[[], _Answer], deadline: Deadline) -> _Answer:
        """The search's answer. Raises ``OutOfTimeError`` at the deadline."""
        answer, ended = Future[_Answer](), threading.Event()

        def work() -> None:
            if not answer.set_running_or_notify_cancel():
                return
            try:
                answer.set_result(search())
            except BaseException as error:
                answer.set_exception(error)
            ended.set()

        try:
            self._ended = ended
            threading.Thread(target=work, daemon=True).start()
            self.wait(deadline)
        except BaseException:
            if answer.cancel():
                ended.set()
            self._stop()
            raise
        return answer.result()

    def finish(self, search: Callable[[], _Answer]) -> _Answer:
        """``run`` for a solver that keeps its own time limit. Ctrl-C waits until it has stopped."""
        try:
            return self.run(search, Deadline())
        finally:
            # A request that comes before the search has begun is lost, so it is repeated.
            while not self._ended.wait(_SECONDS_PER_WAIT):
                self._stop()

    def wait(self, deadline: Deadline | None = None) -> None:
        """Return once no search runs. Raises ``OutOfTimeError`` at the deadline."""
        while not self._ended.is_set():
            if not self._ended.wait(_SECONDS_PER_WAIT) and deadline:
                deadline.check()

    def close(self, release: Callable[[], object]) -> None:
        """Free the solver, now or as soon as its search has ended."""

        def later() -> None:
            self._ended.wait()
            release()

        if self._ended.is_set():
            release()
        else:
            with suppress(RuntimeError):  # No thread starts while Python shuts down.
                threading.Thread(target=later, daemon=True).start()
