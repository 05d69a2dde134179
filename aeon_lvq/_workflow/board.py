"""Fitting for a board: the limits that its memory and speed set for a model."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._device.boards import BOARDS, GUESSED_RATE, Board
from aeon_lvq._elastic.frames.export import frames_cost
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.planning.inputs import AUTO_FRAMES_FROM
from aeon_lvq._elastic.planning.limits import BudgetTooSmall, for_device
from aeon_lvq._estimators import kind_of
from aeon_lvq._export.demand import demand
from aeon_lvq._export.draft import draft
from aeon_lvq._export.export import preview
from aeon_lvq._export.header import WORD, Export
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._utils.display import format_time
from aeon_lvq._utils.messages import advice, mention, message_of
from aeon_lvq._utils.text import counted
from aeon_lvq._utils.warning import warn
from aeon_lvq.spotting._decoding import DecoderSettings, check_delay
from aeon_lvq.spotting._training.search import BUDGETS, MIN_WINDOW

# The share of the time that the model may take. The rest is for the sensor and the user's code,
# and for making frames, without which a sound is lost.
BUSY_SHARE = 0.5
# What a small model has besides its tables: code as for a Cortex-M4F, and a stack with a queue.
USUAL_CODE, USUAL_STACK = 9_000, 800
_CHANNELS = advice(channels=...)
_SHORTER = "a shorter " + advice(cut=...) + " or " + advice(window=...)


def check_board(board: Any, estimator: Any) -> None:
    if not (isinstance(board, str) and board in BOARDS):
        raise ValueError(f"board must be None or one of {tuple(BOARDS)}, not {board!r}")
    for model in filter(None, [estimator, getattr(estimator, "classifier", None)]):
        if (kind := kind_of(model)) is None or kind.exported_by is None:
            name = type(model).__name__
            raise ValueError(
                mention(board=...) + f" needs a model that runs as C, and a {name} cannot"
            )


def _open_budgets(model: Any) -> list[str]:
    """Those that the model has, and that the user has not set on it or on its classifier."""
    holders = [each for each in (model, getattr(model, "classifier", None)) if each is not None]
    return [name for name in BUDGETS if all(getattr(each, name, 0) is None for each in holders)]


class _Unsuited(ValueError):
    """No model was found for the board."""

    lacks_time = False


@dataclass
class BoardFitter:
    """``fit`` trains the model that it is given, on data with these channels and labels."""

    key: str
    fit: Callable[[Any], Any]
    channels: int
    signal: InputMetadata
    labels: list[str]
    # The arguments that were set for the board, and the points from one answer to the next.
    settings: dict[str, int] = field(default_factory=dict)
    step: int = 0
    # The shares of the board's memory and time that each candidate would take.
    _loads: list[tuple[float, float]] = field(default_factory=list)
    # The budgets that the estimator came with, and that the board therefore cannot set.
    _given: dict[str, int] = field(default_factory=dict)

    @property
    def _board(self) -> Board:
        return BOARDS[self.key]

    @property
    def _rate(self) -> float:
        return self.signal.rate or GUESSED_RATE

    @property
    def _period(self) -> float:
        return self.step / self._rate

    def fit_series(self, model: Any, length: int, hop: int | None) -> Any:
        """A fitted clone, for series of ``length`` points that start ``hop`` apart, or abut."""
        if (size := WORD * self.channels * length) > self._board.ram:
            raise self._unsuited(
                f"a series of {counted(length, 'time point')} and "
                f"{counted(self.channels, 'channel')} takes {size:,} bytes of RAM, and it has "
                f"{self._board.ram:,} free"
            )
        self.step = hop or length
        return self._fit_within(model, length, {})

    def fit_spotter(self, spotter: Any) -> Any:
        """A fitted clone. The limits depend on the window and the hop, which a first fit finds."""
        window, hop = spotter.window, spotter.hop
        if not (window and hop):
            chosen = self.fit(clone(spotter))
            room = (self._board.ram - USUAL_STACK) // (WORD * self.channels)
            window = window or min(chosen.window_, max(room, MIN_WINDOW, hop or 0))
            hop = hop or min(chosen.hop_, max(window // 4, 1))
        shortest = spotter.window or max(MIN_WINDOW, window // 2)
        while True:
            self.step, found = hop, {"window": window, "hop": hop}
            settings = {k: v for k, v in found.items() if getattr(spotter, k) is None}
            decoder = self._blank_decoder(window, hop, spotter.delay)
            try:
                return self._fit_within(spotter, window, settings, decoder)
            except _Unsuited as error:
                if error.lacks_time and not spotter.hop and 4 * hop <= window:
                    # A longer hop leaves more time, and places the events more coarsely.
                    hop *= 2
                elif not error.lacks_time and 3 * window // 4 >= max(shortest, hop):
                    window = 3 * window // 4
                else:
                    raise

    def _blank_decoder(self, window: int, hop: int, delay: int | None) -> DecoderSettings:
        count, delay = len(self.labels), check_delay(delay, window, hop)
        return DecoderSettings(window, hop, delay, 0, np.zeros((count, count)), np.zeros(count))

    def _fit_within(
        self,
        model: Any,
        length: int,
        settings: dict[str, int],
        decoder: DecoderSettings | None = None,
    ) -> Any:
        board, names = self._board, _open_budgets(model)
        share = 1 if length >= AUTO_FRAMES_FROM else BUSY_SHARE
        budgets = {
            "max_bytes": int(board.flash - USUAL_CODE * board.code),
            "max_operations": board.operations(share * self._period),
        }
        self.settings, self._loads = settings | {name: budgets[name] for name in names}, []
        model = clone(model).set_params(**self.settings)
        load = partial(self._load, length, decoder)
        self._given = {name: getattr(model, name) for name in BUDGETS if getattr(model, name, None)}
        fitted = self._planned(model, load) if names else self.fit(model)
        if np.max(self._loads, initial=0) > 1:
            # These budgets alone would allow too much, as in the fits of cross-validation.
            n_bytes = getattr(fitted, "classifier_", fitted).n_bytes_
            used = {"max_bytes": n_bytes, "max_operations": fitted.n_operations_}
            self.settings |= {name: used[name] for name in names}
            for name, value in self.settings.items():
                setattr(fitted, name, value)
        self._check(preview(fitted))
        if self.signal.rate is None:
            warn(
                f"the samples are taken to come at {GUESSED_RATE} Hz; if that is wrong, pass "
                + advice(rate=...)
            )
        return fitted

    def _planned(self, model: Any, load: Callable[[bool, ElasticModel], float]) -> Any:
        """Fitted with room to spare, or else so that it only just runs."""
        for with_room in (True, False):
            try:
                with for_device(partial(load, with_room)):
                    return self.fit(model)
            except BudgetTooSmall as error:
                failure = error
        if failure.name:
            raise self._unsuited(message_of(failure), failure.name == "max_operations") from None
        memory, time = min(self._loads, key=max)
        cause = f"even the smallest needs more {'time' if time > memory else 'memory'} than it has"
        raise self._unsuited(cause, time > memory) from None

    def _load(
        self, length: int, decoder: DecoderSettings | None, with_room: bool, model: ElasticModel
    ) -> float:
        """The greatest share that the model would take of any memory, or of the time."""
        board = self._board
        need = demand(draft(model, self.labels, self.signal, length, decoder), board)
        ram, seconds = need.ram, self._period
        if with_room:
            framing = board.seconds(frames_cost(model.frames, length)) if model.frames else 0
            ram += need.queue_bytes(self._rate)
            seconds = min(BUSY_SHARE * self._period + framing, self._period)
        time = need.seconds / seconds if "max_operations" in self.settings else 0
        memory = need._replace(ram=ram).of_memory(board).values()
        self._loads.append((max(needed / free for needed, free in memory), time))
        return max(self._loads[-1])

    def _check(self, export: Export) -> None:
        """Refuse a model that the board cannot hold, and warn of one that is too slow for it."""
        board, need = self._board, demand(export, self._board)
        for name, (needed, free) in need.of_memory(board).items():
            if needed > free:
                raise self._unsuited(
                    f"the model needs {needed:,} bytes of {name}, and it has {free:,} free"
                )
        if need.seconds > self._period:
            slow = f"may take {format_time(need.seconds)}, and has {format_time(self._period)}"
            warn(f"on the {board.title}, the model {slow}")
        elif need.ram + need.queue_bytes(self._rate) > board.ram:
            warn(
                f"the {board.title} has too little RAM to queue the samples that arrive while the "
                "model works, so some may be missed; use fewer " + _CHANNELS + ", or " + _SHORTER
            )

    def _unsuited(self, cause: str, lacks_time: bool = False) -> _Unsuited:
        guessed = f" at a guessed {GUESSED_RATE} Hz" * (self.signal.rate is None)
        if self._given:
            cause += "; leave out " + mention(**self._given) + " if that was for another board"
        error = _Unsuited(
            f"no model was found for the {self._board.title}{guessed}: "
            + cause
            + "; use fewer "
            + _CHANNELS
            + ", a lower "
            + advice(rate=...)
            + ", "
            + _SHORTER
            + ", a longer "
            + advice(hop=...)
            + ", or another "
            + advice(board=...)
        )
        error.lacks_time = lacks_time
        return error
