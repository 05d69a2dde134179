"""``fit --board``: budgets from a board's memory and speed, and fits until the model suits it."""

import math
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from sklearn.base import clone

from aeon_lvq._device.boards import BOARDS, GUESSED_RATE, Board
from aeon_lvq._device.cost import operations
from aeon_lvq._estimators import kind_of
from aeon_lvq._export.demand import SPARE_SAMPLES, demand
from aeon_lvq._export.export import preview
from aeon_lvq._export.header import WORD, Export
from aeon_lvq._recordings.report import Guess
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._output.boards import format_boards
from aeon_lvq.cli._output.text import format_time
from aeon_lvq.spotting._training.search import BUDGETS, MIN_WINDOW

# The share of the time that the model may take. The rest is for the sensor and the user's code.
BUSY_SHARE = 0.5
# What a small model has besides its tables: code as for a Cortex-M4F, and a stack with a queue.
USUAL_CODE, USUAL_STACK = 9_000, 800
MAX_FITS = 8
# A budget that was too large shrinks a little more than it must.
AIM = 0.95
# Too much code or stack goes only with a whole view, so both budgets shrink by this until one goes.
SHRINK = 0.5
_BUDGET_ERROR = re.compile(r"\bmax_(bytes|operations)=")


def check_exportable(model: Any) -> None:
    if (kind := kind_of(model)) is None or kind.exported_by is None:
        raise ValueError(
            f"--board needs a model that runs as C, and a {type(model).__name__} cannot"
        )


def _open_budgets(model: Any) -> list[str]:
    """Those that the model has, and that the user has not set on it or on its classifier."""
    holders = [each for each in (model, getattr(model, "classifier", None)) if each is not None]
    return [name for name in BUDGETS if all(getattr(each, name, 0) is None for each in holders)]


def _has_frames(model: Any) -> bool:
    views = getattr(getattr(model, "classifier_", model), "view_weights_", ())
    return any(view.startswith("frame_") for view in views)


class _Unsuited(ValueError):
    """No model was found for the board."""


@dataclass
class BoardFitter:
    """``fit`` trains the model that it is given. ``rate`` is the data's, if it is known."""

    key: str
    fit: Callable[[Any], Any]
    channels: int
    rate: float | None
    # The arguments that were set for the board, and the points from one answer to the next.
    settings: dict[str, int] = field(default_factory=dict)
    step: int = 0

    @property
    def _board(self) -> Board:
        return BOARDS[self.key]

    @property
    def _rate(self) -> float:
        return self.rate or GUESSED_RATE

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
        return self._fit_within(model, {})

    def fit_spotter(self, spotter: Any) -> Any:
        """A fitted clone. The budgets depend on the window and the hop, which a first fit finds."""
        window, hop = spotter.window, spotter.hop
        if not (window and hop):
            chosen = self.fit(clone(spotter))
            room = (self._board.ram - USUAL_STACK) // (WORD * self.channels)
            window = window or min(chosen.window_, max(room, MIN_WINDOW, hop or 0))
            hop = hop or min(chosen.hop_, max(window // 4, 1))
        while True:
            self.step, found = hop, {"window": window, "hop": hop}
            try:
                return self._fit_within(
                    spotter, {k: v for k, v in found.items() if getattr(spotter, k) is None}
                )
            except _Unsuited as error:
                # A longer hop leaves more time, and places the events more coarsely.
                if spotter.hop or 4 * hop > window or "max_operations" not in str(error):
                    raise
                hop *= 2

    def _fit_within(self, model: Any, settings: dict[str, int]) -> Any:
        board, best, names = self._board, None, _open_budgets(model)
        budgets = {
            "max_bytes": int(board.flash - USUAL_CODE * board.code),
            "max_operations": board.operations(BUSY_SHARE * self._period),
        }
        settings = settings | {name: budgets[name] for name in names}
        for _ in range(MAX_FITS):
            try:
                fitted = self.fit(clone(model).set_params(**settings))
            except ValueError as error:
                if not (names and _BUDGET_ERROR.search(str(error))):
                    raise
                if best is None:
                    raise self._unsuited(str(error)) from None
                break
            if best is not None and self._is_worse(fitted, best):
                break
            best, self.settings = fitted, settings
            if not (tighter := self._tighter(preview(best))):
                break
            settings = settings | tighter
        self._check(preview(best))
        return best

    def _is_worse(self, tighter: Any, earlier: Any) -> bool:
        """Whether a tighter budget has spoilt a model that would do, if only just."""
        board = self._board
        need, new = (demand(preview(model), board) for model in (earlier, tighter))
        if need.flash > board.flash or need.ram > board.ram or need.seconds > self._period:
            return False
        # A sound is lost without its frames, which is worse than a busy board.
        return new.ram > board.ram or (_has_frames(earlier) and not _has_frames(tighter))

    def _tighter(self, export: Export) -> dict[str, int]:
        """New values for those of the settings that gave too large or too slow a model."""
        board, need, settings = self._board, demand(export, self._board), self.settings
        size = min(settings.get("max_bytes", math.inf), export.sizes.tables)
        shares = {
            "max_bytes": 1 - (need.flash - board.flash) / size,
            "max_operations": BUSY_SHARE * self._period / need.seconds,
        }
        tighter, needs_fewer_views = {}, shares["max_bytes"] < SHRINK
        if (excess := need.ram + need.queue_bytes(self._rate) - board.ram) > 0:
            window = export.length - math.ceil(excess / need.sample_bytes)
            if "window" in settings and window >= max(MIN_WINDOW, self.step, export.length // 2):
                tighter["window"] = window
            elif (for_queue := board.ram - need.ram) > SPARE_SAMPLES * need.sample_bytes:
                # Fewer samples arrive during a shorter prediction.
                share = for_queue / need.queue_bytes(self._rate)
                shares["max_operations"] = min(shares["max_operations"], share)
            else:
                needs_fewer_views = True
        if needs_fewer_views:
            shares = {"max_bytes": SHRINK, "max_operations": min(shares["max_operations"], SHRINK)}
        used = {"max_bytes": size, "max_operations": operations(export.cost)}
        return tighter | {
            name: max(int(AIM * share * used[name]), 1)
            for name, share in shares.items()
            if share < 1 and name in settings
        }

    def _check(self, export: Export) -> None:
        """Refuse a model that the board cannot hold, or that is too slow by budgets of our own."""
        board, need = self._board, demand(export, self._board)
        for name, needed, free in [
            ("RAM", need.ram, board.ram),
            ("flash", need.flash, board.flash),
        ]:
            if needed > free:
                raise self._unsuited(
                    f"the model needs {needed:,} bytes of {name}, and it has {free:,} free"
                )
        if need.seconds > self._period:
            slow = f"may take {format_time(need.seconds)}, and has {format_time(self._period)}"
            if "max_operations" in self.settings:
                raise self._unsuited(
                    f"with max_operations={self.settings['max_operations']} it {slow}"
                )
            warnings.warn(f"on the {board.title}, the model {slow}", stacklevel=2)
        elif need.ram + need.queue_bytes(self._rate) > board.ram:
            warnings.warn(
                f"the {board.title} has too little RAM to queue the samples that arrive while the "
                "model works, so some may be missed; use fewer --channels, or a shorter --cut or "
                "--window",
                stacklevel=2,
            )

    def _unsuited(self, cause: str) -> _Unsuited:
        guessed = f" at a guessed {GUESSED_RATE} Hz" * (self.rate is None)
        return _Unsuited(
            f"no model was found for the {self._board.title}{guessed}: {cause}; use fewer "
            "--channels, a lower --rate, a shorter --cut or --window, a longer --hop, or another "
            "--board"
        )

    def summary(self, model: Any) -> str:
        """What was set and guessed for a model that this has fitted, and its time."""
        export, board, lines = preview(model), self._board, []
        if self.settings:
            flags = " ".join(f"--{k.replace('_', '-')} {v}" for k, v in self.settings.items())
            lines.append(
                f"For the {board.title} and an answer every {format_time(self._period)}, --board "
                f"set {flags}; give any of these to override it."
            )
        if self.rate is None:
            lines.append(f"Guessed: {Guess(f'the samples come at {GUESSED_RATE} Hz', '--rate')}")
        lines.append(format_boards(export, [self.key]))
        personal = export.program.fields.get("personal_bytes", 0)
        if (excess := demand(export, board).ram + personal - board.ram) > 0:
            lines.append(
                f"The sketch Adapt, which learns on the chip, may need {excess:,} more bytes of "
                "RAM than there are; lower budgets make room."
            )
        return "\n".join(lines)
