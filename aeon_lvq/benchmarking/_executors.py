"""Running tasks here or on a cluster. Outcomes come back to the caller, who stores them."""

import pickle
import warnings
from collections.abc import Generator, Mapping, Sequence
from functools import partial

from joblib import Parallel, delayed, effective_n_jobs
from joblib.externals.loky.process_executor import TerminatedWorkerError

from aeon_lvq._utils.extras import require
from aeon_lvq.benchmarking._datasets import Dataset
from aeon_lvq.benchmarking._store import Outcome
from aeon_lvq.benchmarking._task import Task, attempt

Finished = Generator[tuple[Task, Outcome | str], None, None]

_DIED = "its worker process died; it may have run out of memory"


def run_with_joblib(tasks: Sequence[Task], data: Mapping[str, Dataset], n_jobs: int) -> Finished:
    """Yield each task with its outcome as it finishes."""
    waiting = dict(enumerate(tasks))

    def run(numbers: list[int]) -> Finished:
        parallel = Parallel(n_jobs, return_as="generator_unordered", batch_size=1, max_nbytes=None)
        calls = [delayed(_numbered)(n, tasks[n], data[tasks[n].dataset]) for n in numbers]
        for number, outcome in parallel(calls):
            yield waiting.pop(number), outcome

    while waiting:
        try:
            yield from run(list(waiting))
        except TerminatedWorkerError:
            # One death breaks the whole pool: find the cause by running the suspects singly.
            for number in list(waiting)[: effective_n_jobs(n_jobs)]:
                try:
                    yield from run([number])
                except TerminatedWorkerError:
                    yield waiting.pop(number), _DIED


def _numbered(number: int, task: Task, dataset: Dataset) -> tuple[int, Outcome | str]:
    return number, attempt(task, dataset)


def run_with_dask(tasks: Sequence[Task], data: Mapping[str, Dataset], address: str) -> Finished:
    """Yield each task with its outcome as it finishes on the cluster at ``address``."""
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        with warnings.catch_warnings():
            # Scattered data would be lost with its worker. A task's stays with the scheduler.
            warnings.filterwarnings("ignore", "Sending large graph")
            remote = {
                name: client.submit(pickle.loads, pickle.dumps(data[name]), pure=False)
                for name in dict.fromkeys(task.dataset for task in tasks)
            }
        futures = {
            client.submit(
                partial(attempt, task),
                remote[task.dataset],
                pure=False,
                priority=-number,
                fifo_timeout="1 day",
            ): task
            for number, task in enumerate(tasks)
        }
        for future in distributed.as_completed(list(futures), loop=client.loop):
            try:
                outcome = future.result()
            except distributed.KilledWorker:
                outcome = _DIED
            except Exception as error:
                outcome = f"{type(error).__name__} on the cluster: {error}"
            yield futures.pop(future), outcome
            future.release()
