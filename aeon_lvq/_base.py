"""What classifiers and clusterers share, and every use of aeon's private methods."""

import copy
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from importlib import import_module
from typing import Any, Self
from weakref import WeakKeyDictionary

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.scores import Typical
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._utils.threads import thread_map
from aeon_lvq._validation.arguments import check_n_jobs, check_random_state
from aeon_lvq._validation.frames import Channels, in_order_of
from aeon_lvq._validation.hooks import reaches_hooks
from aeon_lvq._validation.profile import TrainingProfile
from aeon_lvq._validation.recordings import warn_of_rate
from aeon_lvq._validation.series import check_input, check_one, check_training_input

TAGS = {
    "X_inner_type": ["np-list", "numpy3D"],
    "algorithm_type": "distance",
    "capability:multithreading": True,
    "capability:multivariate": True,
    "capability:unequal_length": True,
}
# The public methods that must reach our check of the input.
INPUT_HOOK = {"_preprocess_collection": ("fit", "fit_predict", "predict", "predict_proba")}

# Each model's profile, with the state that it was made from. Predicting must not change a model.
_PROFILES: WeakKeyDictionary[Any, tuple[object, TrainingProfile]] = WeakKeyDictionary()


def _describe(series: Series) -> dict[str, Any]:
    """aeon's ``metadata_`` for a checked collection."""
    channels, length = series[0].shape
    unequal = not isinstance(series, np.ndarray) and any(x.shape[1] != length for x in series)
    return {
        "multivariate": channels > 1,
        "missing_values": False,
        "unequal_length": unequal,
        "n_cases": len(series),
        "n_channels": channels,
        "n_timepoints": None if unequal else length,
    }


def _checked_before_learning(public: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(public)
    def method(self: Any, X: Any, y: Any = None, *arguments: Any, **options: Any) -> Any:
        series, names = check_training_input(X, self._fills_gaps)
        labels = None if y is None else np.asarray(in_order_of(X, y))
        result = public(self, series, labels, *arguments, **options)
        self.metadata_, self._signal = _describe(series), InputMetadata(names)
        return result

    return method


def _checked_before_answering(public: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(public)
    def method(self: Any, X: Any, *arguments: Any, **options: Any) -> Any:
        self._check_is_fitted()
        return public(self, self._preprocess_collection(X), *arguments, **options)

    return method


def ensure_checks(cls: type, base: type, hooks: Mapping[str, tuple[str, ...]]) -> None:
    """If aeon's ``base`` does not call the methods that we replace, check before its public ones.

    The input is then checked twice, which is slower, and gives the same answers.
    """
    if reaches_hooks(base, hooks):
        return
    for name in ("fit", "fit_predict", "fit_predict_proba", "predict", "predict_proba"):
        checked = _checked_before_learning if name.startswith("fit") else _checked_before_answering
        if hasattr(base, name):
            setattr(cls, name, checked(getattr(base, name)))


def _pickles() -> Any:
    # Storage is a later layer, which knows every estimator, so it is looked up when needed.
    return import_module("aeon_lvq._storage.pickles")


@dataclass(frozen=True)
class Parts:
    """What commands, exporters and plots may use of a fitted model, beside its public names."""

    codebook: Codebook
    # The points of a training series, or None if those differed; and of a usual one in any case.
    known_length: int | None
    usual_length: int
    # Those of the fit, and all that have been learned since.
    n_series: int
    # How far a classifier's series lie from their class.
    typical: Typical | None
    # Gives a collection as the model would take it.
    check_input: Callable[[Any], Series]


def parts_of(model: Any) -> Parts:
    """An elastic model gives `ElasticParts`, and a detector `DetectorParts`."""
    return model.__parts__()


def set_input(model: "PickledByState", metadata: InputMetadata) -> None:
    """Tell a fitted model what its training data was like."""
    model._signal = metadata


class PickledByState:
    """An estimator that pickles what it has learned in the model format."""

    _signal = InputMetadata()
    _check_is_fitted: Callable[[], None]

    @property
    def input_(self) -> InputMetadata:
        """The training data's ``channels``, ``rate`` and ``cut``, each None if it is unknown."""
        self._check_is_fitted()
        return self._signal

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _pickles().reduce(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickles().complete(self, state)

    def __copy__(self) -> Self:
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self))
        return twin


class PrototypeMixin(PickledByState):
    """An aeon collection estimator that answers by the nearest prototype of a codebook."""

    n_jobs: int | None
    is_fitted: bool
    metadata_: dict[str, Any]
    random_state: Any
    prototypes_: Any
    _codebook: Codebook
    _seed: int
    # The tag capability:missing_values, which is too slow to look up for each prediction.
    _fills_gaps = False

    def __parts__(self) -> Parts:
        self._check_is_fitted()
        return Parts(
            codebook=self._codebook,
            known_length=self._signal.cut or self.metadata_["n_timepoints"],
            usual_length=self._usual_length(),
            n_series=self._count_series(),
            typical=getattr(self, "_typical", None),
            check_input=self._query,
        )

    def _count_series(self) -> int:
        return getattr(self, "_series_seen", self.metadata_["n_cases"])

    # aeon's own checks copy the whole batch several times, take longer than our
    # predictions, and let infinity and tslearn's layout through. These two replace them.
    def _preprocess_collection(self, X: Any, store_metadata: bool = True) -> Series:
        if self.is_fitted:
            series = self._query(X)
            self._profile().check(series, self._signal.channels, "the input")
            return series
        series, names = check_training_input(X, self._fills_gaps)
        if store_metadata and not self.metadata_:
            self.metadata_, self._signal = _describe(series), InputMetadata(names)
        return series

    def _check_shape(self, X: Series) -> None:
        """The channels were checked in ``_preprocess_collection``; any length will do."""

    def _channels(self) -> Channels:
        return Channels(self.metadata_["n_channels"], self._signal.channels)

    def _query(self, X: Any) -> Series:
        self._check_is_fitted()
        known = self.metadata_
        if isinstance(X, list | tuple) and X:
            warn_of_rate(X[0], self._signal)
        return check_input(
            X, known["n_channels"], self._signal.channels, known["n_timepoints"], self._fills_gaps
        )

    def _query_one(self, x: Any) -> Array:
        self._check_is_fitted()
        warn_of_rate(x, self._signal)
        return check_one(x, self.metadata_["n_channels"], self._signal.channels, self._fills_gaps)

    def _new_profile(self, length: int | None) -> TrainingProfile:
        moments = getattr(self, "_moments", None)
        power = moments.mean**2 + moments.variance if moments else None
        return TrainingProfile(self.prototypes_, power, length)

    def _profile(self) -> TrainingProfile:
        # Learning replaces these, and never changes them.
        state = getattr(self, "_typical", None) or self._codebook
        known = _PROFILES.get(self) if type(self).__hash__ is not None else None
        if known is None or known[0] is not state:
            known = state, self._new_profile(self._signal.cut or self.metadata_["n_timepoints"])
            if type(self).__hash__ is not None:
                _PROFILES[self] = known
        return known[1]

    def _set_threads(self) -> int:
        self._n_jobs = check_n_jobs(self.n_jobs)
        return self._n_jobs

    def _new_generator(self) -> np.random.Generator:
        """The randomness of a fit. It also seeds the stream that may follow."""
        rng = check_random_state(self.random_state)
        self._seed = int(rng.integers(2**31))
        return rng

    def _stream_generator(self, series_seen: int) -> np.random.Generator:
        # Seeded by the count, so that a saved and loaded model goes on identically.
        return np.random.default_rng([self._seed, series_seen])

    @contextmanager
    def _working_copy(self, X: Any) -> Iterator[tuple[Self, Series]]:
        """A copy to learn on, which replaces this model if all goes well; and ``X``, checked."""
        # Fitted arrays are replaced, never changed, so a shallow copy is enough.
        updated = copy.copy(self)
        updated._set_threads()
        if not self.is_fitted:
            updated.metadata_ = {}
            updated._new_generator()
        # A stream's first batch says too little of the rest to judge it by.
        yield updated, updated._query(X) if self.is_fitted else updated._preprocess_collection(X)
        vars(self).update(vars(updated), is_fitted=True)

    def _in_chunks(self, answer: Callable[[Series], Array], series: Series) -> Array:
        """``answer`` for each series, from chunks whose size does not grow with the batch."""
        n_jobs = check_n_jobs(self.n_jobs)
        parts = chunks(series, n_jobs, outputs=self._numbers_per_series())
        return np.concatenate(thread_map(lambda part: answer(series[part]), parts, n_jobs))

    def _usual_length(self) -> int:
        """The points of a training series, or of a prototype if those differed."""
        known = self._signal.cut or self.metadata_["n_timepoints"]
        return int(known or np.median([each.shape[1] for each in self._codebook.prototypes]))

    def _numbers_per_series(self) -> int:
        return len(self._codebook.labels)

    def _distances(self, series: Series) -> Array:
        return self._codebook.distances(series)

    def _nearest(self, series: Series) -> tuple[Array, Array]:
        """The argmin and the min of each row of ``_distances``."""
        return self._codebook.nearest(series)

    def prototype_distances(self, X: Any) -> Array:
        """The distance from each series to each prototype. The least one decides.

        Parameters
        ----------
        X : collection of series

        Returns
        -------
        ndarray of shape (n_cases, n_prototypes)
        """
        return self._in_chunks(self._distances, self._query(X))
