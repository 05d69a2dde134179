"""The elastic model as a whole: a lens, and a codebook for each view."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._learning.elastic.discriminants import Discriminants
from aeon_lvq._learning.elastic.halves import PickledNarrow
from aeon_lvq._learning.elastic.lens import Lens, Scaler
from aeon_lvq._learning.elastic.view import View
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.blas import one_blas_thread
from aeon_lvq._utils.threads import thread_map

# The texture's distance counts with this power, the shape's with 1.
TEXTURE_POWER = 1.5
# Keeps a texture that matches exactly from silencing the shape.
TEXTURE_FLOOR = 1e-6
# Standardised numbers are clipped: the texture's against outliers, the shape's only
# against overflow.
TEXTURE_LIMIT = 4.0
SHAPE_LIMIT = 1e12


@dataclass(frozen=True)
class Texture:
    """The texture view, with one prototype a class."""

    scaler: Scaler
    discriminants: Discriminants
    view: View

    def vectors(self, textures: Array, count: int) -> Array:
        """What the codebook sees of ``textures``, which are overwritten."""
        self.scaler.apply(textures, TEXTURE_LIMIT)
        return self.discriminants.apply(textures, count)

    def rescaled(self, textures: Array) -> Self:
        """With ``textures`` in the scaling too. Only for one with no discriminants."""
        scaler, count = self.scaler.updated(textures), self.view.prototypes.shape[2]
        padded = np.zeros((len(self.view.labels), *textures.shape[1:]), np.float32)
        padded[:, :count, 0] = self.view.prototypes[:, 0]
        moved = _reexpressed(padded, self.scaler, scaler)
        view = replace(self.view, prototypes=self.discriminants.apply(moved, count))
        return replace(self, scaler=scaler, view=view)


def _reexpressed(prototypes: Array, old: Scaler, new: Scaler) -> Array:
    values = old.undo(prototypes).astype(np.float32)
    new.apply(values, SHAPE_LIMIT)
    return values


@dataclass(frozen=True)
class ElasticModel(PickledNarrow):
    """``adaptive`` if it began as a stream, whose scaling must follow the data."""

    lens: Lens
    scaler: Scaler
    shape: View
    texture: Texture | None
    adaptive: bool

    @classmethod
    def fit(
        cls,
        lens: Lens,
        data: TrainingSet,
        *,
        wanted: Sequence[int],
        window: float | None,
        epochs: int,
        rng: np.random.Generator,
        n_jobs: int = 1,
        advance: Callable[[float], object] = lambda epochs_done: None,
    ) -> tuple[Self, Array]:
        """The model, and the log ratio of the deciding distances by epoch and series."""
        shapes, textures = lens.describe_all(data.series)
        shape_rng, texture_rng = rng.spawn(2)

        def fit_shape() -> tuple[tuple[Scaler, View], Array]:
            scaler = Scaler.fit(shapes)
            scaler.apply(shapes, SHAPE_LIMIT)
            seen = replace(data, series=shapes)
            start = View.empty(seen, window).grown(seen, wanted, shape_rng)
            view, margins = start.fitted(seen, epochs, shape_rng, advance)
            return (scaler, view), margins

        def fit_texture() -> tuple[Texture | None, Array | float]:
            if lens.lags < 0:
                return None, 0.0
            scaler = Scaler.fit(textures)
            scaler.apply(textures, TEXTURE_LIMIT)
            with one_blas_thread():
                discriminants, vectors = Discriminants.fit(
                    textures, lens.n_statistics, data.labels, texture_rng
                )
            seen = replace(data, series=vectors)
            start = View.empty(seen, 0).grown(seen, [1] * len(wanted), texture_rng)
            view, margins = start.fitted(seen, epochs, texture_rng, lambda done: None)
            return Texture(scaler, discriminants, view), TEXTURE_POWER * margins

        jobs: list[Callable[[], tuple]] = [fit_shape, fit_texture]
        (shape, margins), (texture, more) = thread_map(lambda job: job(), jobs, n_jobs)
        return cls(lens, shape[0], shape[1], texture, adaptive=False), margins + more

    @classmethod
    def blank(cls, lens: Lens, data: TrainingSet, window: float | None) -> Self:
        """A model with no prototypes, for a stream that starts with ``data``."""
        shapes, textures = lens.describe_all(data.series)
        scaler, texture = Scaler.fit(shapes), None
        scaler.apply(shapes, SHAPE_LIMIT)
        shape = View.empty(replace(data, series=shapes), window)
        if lens.lags >= 0:
            texture = Texture(Scaler.fit(textures), Discriminants.none(textures.shape[1]), shape)
            seen = replace(data, series=texture.vectors(textures, lens.n_statistics))
            texture = replace(texture, view=View.empty(seen, 0))
        return cls(lens, scaler, shape, texture, adaptive=True)

    def stepped(
        self, data: TrainingSet, wanted: Sequence[int], shares: Array, rng: np.random.Generator
    ) -> Self:
        """After one batch of a stream, which has these ``shares`` in young classes' averages."""
        lens = self.lens.awakened(data.series) if self.adaptive else self.lens
        shapes, textures = lens.describe_all(data.series)
        scaler, shape, texture = self.scaler, self.shape, self.texture
        if self.adaptive and len(shape.labels):
            scaler = scaler.updated(shapes)
            shape = replace(shape, prototypes=_reexpressed(shape.prototypes, self.scaler, scaler))
            texture = texture and texture.rescaled(textures)

        scaler.apply(shapes, SHAPE_LIMIT)
        seen = replace(data, series=shapes)
        shape = shape.averaged(seen, shares).grown(seen, wanted, rng).stepped(seen, rng)
        if texture:
            seen = replace(data, series=texture.vectors(textures, lens.n_statistics))
            view = texture.view.averaged(seen, shares).grown(seen, [1] * len(wanted), rng)
            texture = replace(texture, view=view.stepped(seen, rng))
        return type(self)(lens, scaler, shape, texture, self.adaptive)

    def renumbered(self, places: Array) -> Self:
        """With class c as ``places[c]``."""

        def moved(view: View) -> View:
            return replace(view, labels=places[view.labels])

        texture = self.texture and replace(self.texture, view=moved(self.texture.view))
        return replace(self, shape=moved(self.shape), texture=texture)

    @cached_property
    def _texture_of_shape(self) -> Array:
        """For each shape prototype, the texture prototype of its class."""
        assert self.texture is not None
        return (self.shape.labels[:, np.newaxis] == self.texture.view.labels).argmax(axis=1)

    def look(self, series: Series) -> tuple[Array, Array | None]:
        """The shapes, and the factor that the texture puts on each shape prototype's distance."""
        shapes, textures = self.lens.describe(series)
        self.scaler.apply(shapes, SHAPE_LIMIT)
        if self.texture is None:
            return shapes, None
        vectors = self.texture.vectors(textures, self.lens.n_statistics)
        distances = self.texture.view.codebook.distances(vectors)
        factors = distances.take(self._texture_of_shape, axis=1).astype(float) + TEXTURE_FLOOR
        # A mean, not a sum, so that the factors lie around 1 for any size of texture.
        factors /= vectors.shape[2]
        # The power 1.5, in operations that round alike for any size of batch.
        return shapes, factors * np.sqrt(factors)

    def distances(self, series: Series) -> Array:
        """Each shape prototype's distance, times the texture's factor for its class."""
        shapes, factors = self.look(series)
        distances = self.shape.codebook.distances(shapes).astype(float)
        return distances if factors is None else distances * factors
