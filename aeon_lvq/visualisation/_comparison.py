"""A series under a prototype that it was compared with: as curves, or as spectrograms."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from aeon_lvq._elastic.explanation import Spectrogram
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.visualisation._alignment import alignment_inches, draw_alignment
from aeon_lvq.visualisation._lanes import Lanes
from aeon_lvq.visualisation._spectrograms import Bands
from aeon_lvq.visualisation._style import DARK


class Comparison:
    """Draws ``x`` with any of ``prototypes``, which are spectrograms if it has one."""

    def __init__(
        self,
        x: Array,
        spectrogram: Spectrogram | None,
        prototypes: Sequence[Array],
        channels: Sequence[int],
        signal: InputMetadata,
    ) -> None:
        self._x, self._spectrogram, self._bands = x, spectrogram, None
        self._lanes = Lanes([x, *([] if spectrogram else prototypes)], channels, signal.channels)
        self.inches = alignment_inches(self._lanes)
        if spectrogram:
            drawn = [spectrogram.values, *prototypes]
            self._bands = Bands(drawn, spectrogram.frequencies, channels, len(x), signal)
            self.inches = self._bands.alignment_inches()

    def draw(self, ax: Axes, prototype: Array, path: Array, colour: str) -> None:
        if self._bands and self._spectrogram:
            self._bands.draw_alignment(ax, prototype, self._spectrogram, path, colour)
            return
        pair, names = (prototype, self._x), ("prototype", "series")
        draw_alignment(
            ax, self._lanes, pair, path, names=names, colours=(colour, DARK), stretch=True
        )
