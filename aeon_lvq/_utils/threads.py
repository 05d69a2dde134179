"""Running compiled work on threads that Ctrl-C can stop.

Not joblib's threads: they cannot be stopped inside a task, and their results are
polled every 10 ms, which is longer than many of our tasks.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_worker = threading.local()


def stop_if_cancelled() -> None:
    """Raise in a worker thread whose caller has failed or been interrupted."""
    cancelled = getattr(_worker, "cancelled", None)
    if cancelled is not None and cancelled.is_set():
        raise CancelledError


def thread_map(
    function: Callable[[Task], Result], tasks: Sequence[Task], n_jobs: int
) -> list[Result]:
    """Apply ``function`` to each task, on up to ``n_jobs`` threads, keeping the order."""

    def run(task: Task) -> Result:
        stop_if_cancelled()
        return function(task)

    if n_jobs == 1 or len(tasks) <= 1:
        return [run(task) for task in tasks]

    # A pool inside a worker shares its flag, so that one signal stops them all.
    cancelled = getattr(_worker, "cancelled", None) or threading.Event()
    with ThreadPoolExecutor(
        min(n_jobs, len(tasks)),
        initializer=lambda: setattr(_worker, "cancelled", cancelled),
    ) as pool:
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
        except BaseException:
            cancelled.set()
            raise
