"""How the readers word their errors and warnings."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice


class Refusal(ValueError):
    """A fault that we have put into words, as opposed to a library's complaint."""


def quote(text: str) -> str:
    """A piece of the file, short and on one line."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listing(names: Iterable[str]) -> str:
    first = [quote(name) for name in islice(names, 9)]
    return ", ".join(first[:8]) + (", ..." if len(first) > 8 else "")


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged binary file into one ``ValueError``."""
    try:
        with warnings.catch_warnings():
            # They concern styles and old headers, not values.
            warnings.simplefilter("ignore")
            yield
    except (Refusal, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise ValueError(f"not a readable {kind} file ({cause}); save it again") from error
