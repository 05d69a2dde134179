"""What a model may take: bytes, instructions, and whatever else a device is short of."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Self

from aeon_lvq._device.boards import AVR_CODE
from aeon_lvq._device.program import Program
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.view import UNLIMITED_BYTES, Budget
from aeon_lvq._utils.messages import mention

# The greatest share that a model would take of any of a device's means. Up to 1, it fits.
Load = Callable[[ElasticModel], float]

# `max_length` promises a model for an ATmega328P at these sizes, and more bytes for more classes.
CHIP_LENGTH, CHIP_CHANNELS, CHIP_CLASSES = 32, 3, 6
# What that chip holds of tables, and of tables and the views' code together.
CHIP_TABLES, CHIP_FLASH = 12_000, 28_500

_device_load: ContextVar[Load | None] = ContextVar("device_load", default=None)


class BudgetTooSmall(ValueError):
    """No model keeps to the limits. Raising the argument ``name`` to ``least`` would do."""

    name: str | None = None
    least: int = 0

    @classmethod
    def naming(cls, name: str, given: float, least: int, subject: str) -> Self:
        cause = f" is too few for {subject}; the least that will do is {least}"
        error = cls(mention(**{name: given}) + cause)
        error.name, error.least = name, least
        return error


@contextmanager
def for_device(load: Load) -> Iterator[None]:
    """Within this, a model that has a budget must also fit the device, wherever it is fitted."""
    token = _device_load.set(load)
    try:
        yield
    finally:
        _device_load.reset(token)


@dataclass(frozen=True)
class Limits:
    """The views share the ``budget``. The ``load`` is known only of a whole model."""

    budget: Budget
    load: Load | None = None

    @classmethod
    def of(cls, max_bytes: int | None, max_operations: int | None, length: int) -> Self:
        budget = Budget(max_bytes or UNLIMITED_BYTES, max_operations or math.inf, length)
        return cls(budget, _device_load.get() if budget.is_bounded else None)

    @classmethod
    def of_small_chip(cls, n_classes: int, length: int) -> Self:
        tables = CHIP_TABLES * max(n_classes, CHIP_CLASSES) // CHIP_CLASSES

        def load(model: ElasticModel) -> float:
            views = [view.program(n_classes).of_view(view.key) for view, _ in model.deciding_views]
            flash = model.n_bytes(n_classes) + AVR_CODE * sum(views, Program()).code_bytes
            return flash / (CHIP_FLASH - CHIP_TABLES + tables)

        return cls(Budget(tables, length=length), load)
