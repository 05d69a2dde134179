"""How long a model takes on the boards, and whether it fits them."""

import warnings
from collections.abc import Sequence
from itertools import starmap

from aeon_lvq._device.boards import BOARDS, Board
from aeon_lvq._export.demand import Demand, demand
from aeon_lvq._export.header import Export
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._output.text import format_table, format_time


def _shortage(need: Demand, board: Board) -> str:
    lacking = ["flash"] * (need.flash > board.flash) + ["RAM"] * (need.ram > board.ram)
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
