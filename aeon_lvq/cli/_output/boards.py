"""How long a model takes on the boards, and whether it fits them."""

import warnings
from collections.abc import Sequence
from itertools import starmap
from typing import Any

from aeon_lvq._device.boards import ARDUINO_PICO_STACK, BOARDS, GUESSED_RATE, MBED_STACK, Board
from aeon_lvq._export.demand import Demand, demand
from aeon_lvq._export.export import preview
from aeon_lvq._export.header import Export
from aeon_lvq._utils.display import format_table, format_time
from aeon_lvq._utils.messages import as_flags, mention
from aeon_lvq._utils.text import counted


def _shortage(need: Demand, board: Board) -> str:
    lacking = [name for name, (needed, free) in need.of_memory(board).items() if needed > free]
    return f"The {board.title} has too little {' and '.join(lacking)}." if lacking else ""


def _row(need: Demand, board: Board) -> list[str]:
    sizes = (f"{size / 1000:,.1f} kB" for size in (need.flash, need.ram))
    return [board.title, format_time(need.seconds), *sizes, board.source]


def step_name(export: Export) -> str:
    return "hop" if export.hop else "series"


def format_boards(export: Export, keys: Sequence[str] = tuple(BOARDS)) -> str:
    step, rate = export.hop or export.length, export.signal.rate
    lasting = f", which lasts {format_time(step / rate)}" if rate else ""
    needs = [(demand(export, BOARDS[key]), BOARDS[key]) for key in keys]
    shortages = " ".join(filter(None, starmap(_shortage, needs)))
    held = "the spotter's state" if export.hop else "the series"
    lines = [
        f"The most time for a {step_name(export)} of {counted(step, 'time point')}{lasting}:",
        format_table(
            [["board", "time", "flash", "RAM", "the time is from"], *starmap(_row, needs)]
        ),
        f"That RAM includes {held}. {shortages or 'The model fits.'}",
    ]
    stack = export.program.footprint.stack
    if stack > ARDUINO_PICO_STACK:
        pico = "On the Pico it needs the Mbed core, as arduino-pico's stack has 8 kB."
        is_pico = "pico" in keys and stack <= MBED_STACK
        lines.append(
            f"Of the RAM, {stack / 1000:,.1f} kB is stack." + (f" {pico}" if is_pico else "")
        )
    if "codebook" in export.program.templates:
        lines.append("These times are loose bounds, as most distances are abandoned early.")
    return "\n".join(lines)


def warn_if_too_slow(export: Export, keys: Sequence[str] = tuple(BOARDS)) -> None:
    if not export.signal.rate:
        return
    seconds = (export.hop or export.length) / export.signal.rate
    if slow := [BOARDS[key].title for key in keys if BOARDS[key].seconds(export.cost) > seconds]:
        warnings.warn(
            f"the model may not keep up on the {' or the '.join(slow)}, where it can take longer "
            f"than a {step_name(export)} of {format_time(seconds)}; 'fit --board' trains an "
            "elastic model that does",
            stacklevel=2,
        )


def format_board_fit(estimator: Any, model: Any, key: str, hop: int | None) -> str:
    """What fitting for a board has set in the ``estimator``, and the time of its ``model``."""
    export, board, lines = preview(model), BOARDS[key], []
    names = [*(["window", "hop"] if export.hop else []), "max_bytes", "max_operations"]
    settings = {
        name: getattr(model, name)
        for name in names
        if getattr(model, name, None) != getattr(estimator, name, None)
    }
    if settings:
        period = (export.hop or hop or export.length) / (export.signal.rate or GUESSED_RATE)
        lines.append(
            f"For the {board.title} and an answer every {format_time(period)}, --board set "
            f"{as_flags(mention(**settings))}; give any of these to override it."
        )
    lines.append(format_boards(export, [key]))
    personal = export.program.fields.get("personal_bytes", 0)
    if (excess := demand(export, board).ram + personal - board.ram) > 0:
        lines.append(
            f"The sketch Adapt, which learns on the chip, may need {excess:,} more bytes of "
            "RAM than there are; lower budgets make room."
        )
    return "\n".join(lines)
