"""Running compiled work on threads that Ctrl-C can stop.

Not joblib's threads: they cannot be stopped inside a task, and their results are
polled every 10 ms, which is longer than many of our tasks.
"""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_worker = threading.local()


def stop_if_cancelled() -> None:
    """Raise in a worker thread whose caller has failed or been interrupted."""
    if getattr(_worker, "failures", None):
        raise CancelledError


@contextmanager
def _signals_deferred(failures: list[BaseException]) -> Iterator[None]:
    """Note what the handlers of Ctrl-C and of termination raise, and raise it only at the end.

    Otherwise a second signal would break off the wait for the workers, and leave them running.
    """
    handlers: dict[int, Callable[[int, FrameType | None], object]] = {}
    raised: list[BaseException] = []
    deferring = True

    def handle(number: int, frame: FrameType | None) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as error:
            if not deferring:
                raise
            raised.append(error)
            failures.append(error)

    try:
        if threading.current_thread() is threading.main_thread():
            # Ctrl-C is taken first and given back last, so that it interrupts neither.
            for number in (signal.SIGINT, signal.SIGTERM):
                if callable(handler := signal.getsignal(number)):
                    handlers[number] = handler
                    signal.signal(number, handle)
        yield
    finally:
        for taken, original in reversed(handlers.items()):
            if signal.getsignal(taken) is handle:
                signal.signal(taken, original)
        deferring = False
        if raised:
            raise raised[0] from None


def thread_map(
    function: Callable[[Task], Result], tasks: Sequence[Task], n_jobs: int
) -> list[Result]:
    """Apply ``function`` to each task, on up to ``n_jobs`` threads, keeping the order."""

    def run(task: Task) -> Result:
        stop_if_cancelled()
        return function(task)

    if n_jobs == 1 or len(tasks) <= 1:
        return [run(task) for task in tasks]

    # A pool inside a worker shares its list, so that one signal stops them all. It is no Event,
    # whose lock a signal handler could find taken.
    failures: list[BaseException] = getattr(_worker, "failures", [])
    with (
        _signals_deferred(failures),
        ThreadPoolExecutor(
            min(n_jobs, len(tasks)), initializer=lambda: setattr(_worker, "failures", failures)
        ) as pool,
    ):
        try:
            futures = [pool.submit(run, task) for task in tasks]
            running = set(futures)
            while running:
                # Windows delivers Ctrl-C only between waits.
                done, running = wait(running, 0.2, FIRST_EXCEPTION)
                for future in done:
                    error = future.exception()
                    if error is not None and not isinstance(error, CancelledError):
                        raise error
            return [future.result() for future in futures]
        except BaseException as failure:
            failures.append(failure)
            raise
