"""Prototypes that are spectrograms. They cannot overlap as curves do, so they lie side by side."""

import textwrap
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from aeon_lvq._elastic.estimator import elastic_parts
from aeon_lvq._elastic.explanation import Measurement
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.text import counted
from aeon_lvq.visualisation._groups import Group
from aeon_lvq.visualisation._panels import Panels, add_colour_bar, given_panels, panel_grid
from aeon_lvq.visualisation._spectrograms import Bands
from aeon_lvq.visualisation._style import LITERAL

MAX_PROTOTYPES = 3
_TILE = 0.94


class _Tile(NamedTuple):
    name: str
    values: Array
    gid: str = "prototype"


def _tiles(model: Any, group: Group) -> list[_Tile]:
    """The group's first prototypes, and the part of its first series that the model looks at."""
    pairs = zip(group.indices[:MAX_PROTOTYPES], group.prototypes, strict=False)
    tiles = [_Tile(f"#{index}", prototype) for index, prototype in pairs]
    for x in group.series[:1]:
        measured = Measurement(elastic_parts(model).model, x)
        assert measured.spectrogram is not None
        values, times = measured.spectrogram.values, measured.spectrogram.times
        has_sound = (times >= measured.start) & (times <= measured.end)
        tiles.append(
            _Tile("a series", values[:, has_sound] if has_sound.any() else values, "series")
        )
    return tiles


def _draw(ax: Axes, bands: Bands, tiles: list[_Tile], width: int, named: bool) -> None:
    for place, tile in enumerate(tiles):
        bands.draw(ax, tile.values, (place - _TILE / 2, place + _TILE / 2), 0, tile.gid)
    ax.set(xlim=(-0.5, width - 0.5), ylim=(0, 1))
    ax.set_xticks(range(len(tiles)), [tile.name for tile in tiles], fontsize="small", **LITERAL)
    ax.tick_params(axis="x", length=0, labelbottom=True)
    ax.spines["bottom"].set_visible(False)
    bands.label(ax, [0], named=named)


def draw_spectrograms(
    model: Any, groups: list[Group], channels: list[int], ax: Panels | None
) -> Array:
    """A panel for each group, or one with the first prototype of each. Returns the axes."""
    rows = [_tiles(model, group) for group in groups]
    drawn = [tile.values for row in rows for tile in row]
    count = model.metadata_["n_channels"]
    bands = Bands(drawn, model.band_centres_, channels, count, model.input_)
    if ax is None:
        axes, columns = panel_grid(len(groups), 2 * len(channels), sharex=False)
    else:
        axes, columns = given_panels(ax, len(groups)), 1
    if len(axes) < len(groups):
        firsts = [_Tile(g.name, g.prototypes[0]) for g in groups if g.prototypes]
        _draw(axes[0], bands, firsts, len(firsts), named=True)
    else:
        for place, (panel, group, row) in enumerate(zip(axes, groups, rows, strict=True)):
            _draw(panel, bands, row, max(map(len, rows)), named=place % columns == 0)
            title, total = textwrap.fill(group.name, 26), len(group.prototypes)
            if total > MAX_PROTOTYPES:
                title += f"\n{MAX_PROTOTYPES} of {counted(total, 'prototype')}"
            panel.set_title(title, fontsize="medium", **LITERAL)
            panel.set_xlabel("prototypes by number; time runs to the right", fontsize="small")
    add_colour_bar(bands.colours, axes, "decibels")
    return axes
