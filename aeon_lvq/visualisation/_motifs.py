"""Where in a series the motifs lie that speak for a class."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.classification import Explanation, Motif
from aeon_lvq.visualisation._lanes import Lanes, outlines
from aeon_lvq.visualisation._panels import whole_ticks
from aeon_lvq.visualisation._style import DARK

MAX_MOTIFS = 4


def speaking_for(explanation: Explanation, sign: int) -> list[Motif]:
    """Those for the winner (1) or for the rival (-1), strongest first."""
    return [motif for motif in explanation.motifs[::sign] if sign * motif.share > 0]


def spread_shares(motifs: Sequence[Motif], length: int) -> Array:
    """For each time point, the shares of the motifs that occur there, each spread evenly."""
    shares = np.zeros(length)
    for motif in motifs:
        if motif.present:
            shares[motif.start : motif.end] += abs(motif.share) / (motif.end - motif.start)
    return shares


def account(explanation: Explanation, sign: int) -> str:
    """All that the motif view has for one side. The sides differ by its margin."""
    motifs = speaking_for(explanation, sign)
    present, lacking = (sum(abs(m.share) for m in motifs if m.present == p) for p in (True, False))
    rest = sign * (explanation.margins["motif"] - sum(m.share for m in explanation.motifs))
    return f"motifs here {present:.3f}, motifs lacking {lacking:.3f}" + (
        f", the whole series {rest:.3f}" * (rest > 0)
    )


def draw_motifs(ax: Axes, lanes: Lanes, x: Array, motifs: Sequence[Motif], colour: str) -> None:
    """The series, and over it the strongest of the ``motifs`` that occur in its lanes."""
    times = np.arange(x.shape[1])
    series = outlines(lanes.heights(x), times)
    ax.add_collection(LineCollection(series, color=DARK, linewidth=0.9, gid="series"))
    shown = [m for m in motifs if m.present and m.channel in lanes.channels][:MAX_MOTIFS]
    strokes = []
    for rank, motif in enumerate(shown, 1):
        heights = lanes.heights(np.broadcast_to(motif.values, (len(x), len(motif.values))))
        row = heights[lanes.channels.index(motif.channel)]
        strokes.append(np.column_stack([times[motif.start : motif.end], row]))
        ax.annotate(
            str(rank),
            strokes[-1][len(row) * rank // (MAX_MOTIFS + 1)],
            ha="center",
            va="center",
            size="x-small",
            color="white",
            bbox={"boxstyle": "circle,pad=0.2", "color": colour},
        )
    ax.add_collection(LineCollection(strokes, color=colour, lw=3.5, alpha=0.6, gid="motifs"))
    ax.autoscale_view()
    lanes.label(ax)
    ax.xaxis.set_major_locator(whole_ticks())
    ax.set_xlabel("time point")
