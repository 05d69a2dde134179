"""What a view is, and what it is given to learn from."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from aeon_lvq._elastic.lens import Lens
from aeon_lvq._elastic.tables import Tables
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.judge import Scorer
from aeon_lvq._kernels.views import Describer
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._validation.fields import Fields, Tree

MAX_LAGS = 30
# More bytes than any view takes.
AMPLE = 2**40


@dataclass(frozen=True)
class Layout:
    """The series that a model is made for, and how its user wants them seen."""

    lens: Lens
    series: Series
    max_length: int | None
    window: float | None

    @property
    def channels(self) -> int:
        return len(self.lens.offsets)

    @cached_property
    def usual_length(self) -> int:
        return int(np.median([x.shape[1] for x in self.series]))

    @property
    def length(self) -> int:
        return min(self.usual_length, self.max_length or self.usual_length)

    @property
    def lags(self) -> int:
        """How many of 1, 2, 4, ... are at most a quarter of the usual length."""
        return max(1, self.usual_length // 4).bit_length()


@dataclass(frozen=True)
class Lesson:
    """Each series' class, weight and fold.

    ``sizes`` counts each class's series so far; ``wanted`` turns such counts into those of
    its shape prototypes. If ``compact``, a table's rows take one byte a number, however
    coarse that is. A view may choose ``epochs`` of None, by whether it is ``alone``.
    """

    labels: Array
    weights: Array
    sizes: Array
    wanted: Callable[[Array], list[int]]
    folds: Array = field(default_factory=lambda: np.zeros(0, int))
    epochs: int | None = None
    alone: bool = False
    compact: bool = False
    n_jobs: int = 1
    advance: Callable[[float], object] = lambda share_done: None

    @property
    def label_bytes(self) -> int:
        return np.min_scalar_type(len(self.sizes) - 1).itemsize

    @property
    def judged_labels(self) -> Array:
        return self.labels[self.folds >= 0]

    def on(self, descriptions: Array) -> TrainingSet:
        return TrainingSet(descriptions, self.labels, self.weights)


class Fit(NamedTuple):
    view: "View"
    # For each series in a fold, each class's score from a view that had not seen it.
    held_out: Array
    # By epoch and series, the log ratio of the deciding distances as training met them.
    margins: Array = np.zeros((0, 0))


class Offer(NamedTuple):
    """A blank view, and the most bytes that it will take once fitted."""

    view: "View"
    n_bytes: int


class Sighting(NamedTuple):
    """Where a small shape fits a series best, and what it adds to a rival's score."""

    channel: int
    start: int
    values: Array
    share: float
    present: bool


class View(ABC):
    """One way to describe a series and to score the classes by it. It never changes.

    A score is the logarithm of a distance. The methods that take descriptions overwrite them.
    """

    name: ClassVar[str]
    # Its score's weight before any is learned.
    usual_weight: ClassVar[float]
    # Not a weight: what tells the classes apart need not tell them from all else.
    novelty_power: ClassVar[float]

    @classmethod
    @abstractmethod
    def blank(cls, layout: Layout, rng: np.random.Generator) -> Self:
        """One that can describe a series, but knows no class."""

    @property
    @abstractmethod
    def describer(self) -> Describer: ...

    @abstractmethod
    def fitted(self, descriptions: Array, lesson: Lesson, rng: np.random.Generator) -> Fit:
        """What a blank view learns from a training set."""

    @abstractmethod
    def within(self, n_bytes: int, lesson: Lesson) -> Offer | None:
        """As much of a blank view as these bytes hold, if they hold any of it."""

    def whole_bytes(self, lesson: Lesson) -> int:
        offer = self.within(AMPLE, lesson)
        assert offer is not None
        return offer.n_bytes

    def least_bytes(self, lesson: Lesson) -> int:
        """The fewest bytes for which there is an offer."""
        return bisect_left(range(AMPLE), True, key=lambda n: self.within(n, lesson) is not None)

    @abstractmethod
    def rescaled(self, descriptions: Array) -> Self:
        """With these in its scaling too. Only for a view that began as a stream."""

    @abstractmethod
    def stepped(
        self, descriptions: Array, lesson: Lesson, shares: Array, rng: np.random.Generator
    ) -> Self:
        """After one batch of a stream, which has these ``shares`` in young classes' averages."""

    @property
    @abstractmethod
    def labels(self) -> Array:
        """The class of each prototype."""

    @abstractmethod
    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c as ``places[c]``, among ``n_classes``."""

    @abstractmethod
    def scorer(self) -> Scorer: ...

    def sightings(self, x: Array, description: Array, winner: int, rival: int) -> list[Sighting]:
        """The shapes in ``x``, in the lens's units, that bear on the choice between two classes."""
        return []

    @abstractmethod
    def tables(self) -> Tables:
        """All that a device needs beside the labels."""

    @abstractmethod
    def store(self) -> Tree: ...

    @classmethod
    @abstractmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        """From a tree that is not checked yet."""
