"""What a view is, and what it is given to learn from."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4, Cost, price
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.kernels.extractor import FeatureExtractor
from aeon_lvq._elastic.kernels.predictor import Scorer
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._validation.fields import Fields, Tree

MAX_LAGS = 30
# More bytes than any view takes.
UNLIMITED_BYTES = 2**40


@dataclass(frozen=True)
class SeriesSpec:
    """The training series, their scaling, and the user's limits on length and warping."""

    channel_scaler: ChannelScaler
    series: Series
    max_length: int | None
    window: float | None
    # What has made these series from the user's, if they are frames.
    frames: Frames | None = None

    @property
    def channels(self) -> int:
        return len(self.channel_scaler.offsets)

    @cached_property
    def median_length(self) -> int:
        return int(np.median([x.shape[1] for x in self.series]))

    @property
    def length(self) -> int:
        return min(self.median_length, self.max_length or self.median_length)

    @property
    def lags(self) -> int:
        """How many of 1, 2, 4, ... are at most a quarter of the median length."""
        return max(1, self.median_length // 4).bit_length()


@dataclass(frozen=True)
class FitContext:
    """All that a view needs to learn, besides the features.

    ``labels``, ``weights``, ``groups`` and ``folds`` have an entry for each series, and ``priors``
    has each class's share in the held-out loss. ``sizes`` counts each class's series so far, and
    ``prototype_counts`` turns such counts into the most shape prototypes of each class. With
    ``fixed_counts``, the shape view has all of those. If ``compact``, tables take one byte a
    number, however coarse that is. If ``epochs`` is None, the view chooses them, and takes more if
    it is ``alone``.
    """

    labels: Array
    weights: Array
    sizes: Array
    prototype_counts: Callable[[Array], list[int]]
    groups: Array = field(default_factory=lambda: np.zeros(0, int))
    folds: Array = field(default_factory=lambda: np.zeros(0, int))
    priors: Array = field(default_factory=lambda: np.zeros(0))
    epochs: int | None = None
    alone: bool = False
    fixed_counts: bool = False
    compact: bool = False
    n_jobs: int = 1
    advance: Callable[[float], object] = lambda share_done: None

    @property
    def label_bytes(self) -> int:
        return np.min_scalar_type(len(self.sizes) - 1).itemsize

    @property
    def held_out_labels(self) -> Array:
        return self.labels[self.folds >= 0]

    @property
    def usual_bytes(self) -> float:
        """The usual size of a view. More classes need more."""
        return tuning.USUAL_BYTES * max(len(self.sizes) / tuning.USUAL_CLASSES, 1)

    def training_set(self, features: Array) -> TrainingSet:
        return TrainingSet(features, self.labels, self.weights)


class FittedView(NamedTuple):
    view: "View"
    # For each series in a fold, each class's score from a view that had not seen the series.
    held_out: Array
    # By epoch and series, the log ratio of the two deciding distances during training.
    margins: Array = np.zeros((0, 0))


class Budget(NamedTuple):
    """The most bytes of tables, and the most operations for a series of ``length`` points."""

    n_bytes: int = UNLIMITED_BYTES
    operations: float = math.inf
    length: int = 0

    def allows(self, cost: Cost) -> bool:
        return not self.is_timed or cost[CORTEX_M4] <= self.operations

    @property
    def is_timed(self) -> bool:
        return math.isfinite(self.operations)

    @property
    def is_bounded(self) -> bool:
        return self.is_timed or self.n_bytes < UNLIMITED_BYTES

    def share(self, share: float) -> Self:
        return self._replace(n_bytes=int(share * self.n_bytes), operations=share * self.operations)

    def less(self, taken: "Budget") -> Self:
        return self._replace(
            n_bytes=self.n_bytes - taken.n_bytes, operations=self.operations - taken.operations
        )


class BudgetCandidate(NamedTuple):
    """An unfitted view, and the most bytes that it will take once fitted.

    ``operations`` are given where they tell it from other candidates of as many bytes.
    """

    view: "View"
    n_bytes: int
    operations: float = 0


class MotifMatch(NamedTuple):
    """Where a small shape fits a series best, and what it adds to a rival's score."""

    channel: int
    start: int
    values: Array
    share: float
    present: bool


@dataclass(frozen=True, kw_only=True)
class View(ABC):
    """One set of features of a series, and a codebook that scores the classes by them.

    A score is the logarithm of a distance. A view never changes: learning returns a new one.
    The methods that take features overwrite them.
    """

    # Whether it sees the frames of a series, and not the series itself.
    on_frames: bool = False

    name: ClassVar[str]
    # Completes "The view decided: ..." in the plot of an explanation.
    summary: ClassVar[str]
    # The weight of its score in novelty. It is fixed, because what tells the classes apart
    # need not tell them from everything else.
    novelty_power: ClassVar[float] = 1.0

    @property
    def key(self) -> str:
        """Its name in a model, which may have one kind of view both on the series and on frames."""
        return f"frame_{self.name}" if self.on_frames else self.name

    @property
    def shares_features(self) -> bool:
        """Whether its features are costly, and the same in all its versions that have as many."""
        return False

    @classmethod
    @abstractmethod
    def unfitted(cls, spec: SeriesSpec, rng: np.random.Generator) -> Self:
        """A view that can extract features, but knows no class."""

    @property
    @abstractmethod
    def extractor(self) -> FeatureExtractor: ...

    @abstractmethod
    def fit(self, features: Array, context: FitContext, rng: np.random.Generator) -> FittedView:
        """What an unfitted view learns from a training set."""

    @abstractmethod
    def within(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        """As much of an unfitted view as the budget allows, up to its usual size."""

    def earned(self, n_bytes: int, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        """Another version than the usual one, if it has one that suits so many bytes better."""
        return None

    def cost(self, length: int, n_classes: int) -> Cost:
        """Of the C of a fitted view, for a series of this length."""
        return price(math.inf, math.inf, math.inf)

    @abstractmethod
    def rescaled(self, features: Array) -> Self:
        """With these features in its standardisation too, for a view that began as a stream."""

    @abstractmethod
    def partial_fit(
        self, features: Array, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        """After one batch of a stream.

        ``shares`` has the batch's share in the running average of each class that is warming up.
        """

    def adapted(
        self, features: Array, labels: Array, weights: Array, rng: np.random.Generator
    ) -> Self:
        """Moved towards one person's examples, and as large as before but for new classes."""
        return self

    @property
    @abstractmethod
    def labels(self) -> Array:
        """The class of each prototype."""

    @abstractmethod
    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c as ``places[c]``, among ``n_classes``."""

    @abstractmethod
    def scorer(self) -> Scorer: ...

    def matches(
        self, channel_scaler: ChannelScaler, x: Array, winner: int, rival: int
    ) -> list[MotifMatch]:
        """The shapes in ``x`` that bear on the choice between two classes, in scaled units."""
        return []

    @abstractmethod
    def tables(self) -> Tables:
        """All that a device needs besides the labels."""

    def program(self, n_classes: int) -> Program:
        """The templates and constants of its C function, ``lvq_view``."""
        raise TypeError(f"the {self.name} view has no C code, so this model cannot be exported")

    @abstractmethod
    def store(self) -> Tree: ...

    @classmethod
    @abstractmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        """From a model file's tree, which is not checked yet."""
