"""Colours, and users' labels as plain text."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation

from aeon_lvq._utils.text import label_text

# Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED = COLOURS[:2]
# For areas, yellow does; the rest are from Paul Tol's muted palette.
_FILLS = (*COLOURS[:6], "#F0E442", "#332288", "#882255", "#999933", "#BBBBBB", "#117733")
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx")
DARK, GREY = "#222222", "#808080"
_DASHES = ("-", "--", ":", "-.", (0, (7, 1.5)), (0, (4, 1, 1, 1, 1, 1)), (0, (2, 3)))

FOR_SHOW = "only for show"

# Keywords for any text that holds a label, so that "$" starts no formula.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}


def line_style(index: int) -> dict[str, Any]:
    """A colour and dashes that differ for each of 49 indices."""
    turn, colour = divmod(index, len(COLOURS))
    return {"color": COLOURS[colour], "linestyle": _DASHES[turn % len(_DASHES)]}


def band_style(index: int) -> dict[str, Any]:
    """A fill and a hatch that differ for each of 60 indices."""
    turn, fill = divmod(index, len(_FILLS))
    hatch = _HATCHES[turn % len(_HATCHES)]
    return {"facecolor": _FILLS[fill], "edgecolor": DARK, "hatch": hatch, "linewidth": 0.3}


def shorten(label: Any, width: int) -> str:
    """``label`` on one line. Long labels tend to differ at their ends, so the middle goes."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in label_text(label))
    if len(text) <= width:
        return text
    return f"{text[: width // 2]}…{text[-((width - 1) // 2) :]}"


def number(value: float, digits: int = 4) -> str:
    """``value`` to ``digits`` significant digits, with an exponent only if it is extreme."""
    return f"{float(f'{value:.{digits}g}'):z.{max(digits, 7)}g}"


def legend_below(ax: Axes, handles: Sequence[Artist], labels: Sequence[str]) -> None:
    """A legend under the x label, where it hides nothing, and no wider than ``ax``."""
    inches = ax.bbox.width / ax.figure.dpi
    widths = sorted((0.6 + 0.065 * len(label) for label in labels), reverse=True)
    # At worst, each column holds one of the longest labels.
    columns = max(1, sum(total <= inches for total in accumulate(widths)))
    below = ScaledTranslation(0, -0.45, ax.figure.dpi_scale_trans)
    legend = ax.legend(
        handles,
        labels,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + below,
        ncols=columns,
        fontsize="small",
        frameon=False,
    )
    for text in legend.get_texts():
        text.set(**LITERAL)
