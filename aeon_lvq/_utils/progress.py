"""The progress bar of a fit."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm.std import tqdm


@contextmanager
def progress(total: float, title: str, shown: bool) -> Iterator[Callable[[float], object]]:
    """Yield a function that any thread may call with the work it has just done."""
    if not shown or not total:
        yield lambda done: None
        return
    lock = threading.Lock()
    layout = "{l_bar}{bar}| {elapsed} < {remaining}"
    with tqdm(total=total, desc=title, bar_format=layout) as bar:

        def advance(done: float) -> None:
            with lock:
                bar.update(min(done, total - bar.n))

        yield advance
        advance(total)
