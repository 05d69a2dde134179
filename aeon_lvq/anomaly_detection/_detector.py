"""The estimator."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, Literal, Self

import numpy as np

from aeon_lvq._base import TAGS, ensure_checks
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.estimator import ElasticMixin, ElasticParts
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal.fitting import fit_normal, unwatched_channels
from aeon_lvq._elastic.normal.learned import LearnedModes
from aeon_lvq._kernels.arrays import Array, Series, chunks, take
from aeon_lvq._utils.blas import one_blas_thread
from aeon_lvq._utils.messages import mention
from aeon_lvq._utils.text import join_first
from aeon_lvq._utils.warning import ThresholdWarning, warn
from aeon_lvq._validation.arguments import check_integer, check_number
from aeon_lvq._validation.labels import labels_for
from aeon_lvq._validation.profile import TrainingProfile
from aeon_lvq.anomaly_detection._aeon_base import BaseCollectionAnomalyDetector
from aeon_lvq.anomaly_detection._explanation import AnomalyExplanation, explain

# The log of the threshold is at least this, so that rounding alone raises no alarm.
LEAST_MARGIN = 0.01
# After learning, this many of the series must be anomalies if they are made this much louder.
PROBES, LOUDER = 8, 100


def _log_threshold(scores: Array, rate: float) -> float:
    """What a new series exceeds with a chance of at most ``rate``, if it is like these."""
    rank = math.ceil((len(scores) + 1) * (1 - rate) - 1e-9)
    if rank <= len(scores):
        return float(np.sort(scores)[max(rank, 1) - 1])
    warn(
        f"{len(scores):,} series are too few to measure "
        + mention(false_alarm_rate=rate)
        + f", which takes {math.ceil(1 / rate - 1 - 1e-9):,}, so the threshold is a guess from "
        "the spread of their scores; record more, or raise the rate",
        ThresholdWarning,
    )
    return float(max(scores.max(), scores.mean() - NormalDist().inv_cdf(rate) * scores.std(ddof=1)))


def _warn_of_constant_channels(series: Series) -> None:
    varies = np.zeros(len(series[0]), bool)
    for x in series:
        varies |= (x != series[0][:, :1]).any(axis=1)
        if varies.all():
            return
    warn(
        f"channel {join_first(map(str, np.flatnonzero(~varies)))}, counting from 0, never changes "
        "in the normal series, so the least change in it may raise an alarm; leave it out if that "
        "is not wanted"
    )


@dataclass(frozen=True)
class DetectorParts(ElasticParts):
    learned: LearnedModes
    # The distance that has the novelty score 1.
    usual_distance: float


def detector_parts(detector: Any) -> DetectorParts:
    return detector.__parts__()


class PrototypeAnomalyDetector(ElasticMixin, BaseCollectionAnomalyDetector):
    """A detector that learns from normal series alone, and raises an alarm at any other.

    It looks at a series in the views of ``ElasticLVQClassifier``: its shape under DTW, its motifs,
    and the covariance of its channels. A *mode* is one way of running normally, such as one speed,
    and each view has a prototype for each mode. A view measures the distance to its nearest
    prototype, and divides it by the usual distance. The *novelty score* is a weighted geometric
    mean of these ratios, so a normal series scores about 1. ``predict`` gives 1 for an anomaly, and
    0 for a normal series.

    Give the training series in the order of time. The threshold is measured on stretches of them
    that are held out.

    NaN marks a missing value. A gap is interpolated linearly, and NaN at the end of all channels is
    padding, which is cut off. A channel with no value at all is an error.

    Parameters
    ----------
    false_alarm_rate : float, default=0.01
        The share of normal series that may raise an alarm. Measuring it takes about
        ``1 / false_alarm_rate`` series. With fewer, a warning says that the threshold is a guess.
    max_modes : int, default=8
        The most modes, or ways of running normally, that a view learns. Each needs ten series.
    window : float or None, default=0.1
        The warping window, as a fraction of the length.
    max_length : int or None, default=64
        The shape view sees every series at the median length, or at this if it is less.
    frames : {"auto", True, False, "centre"}, default="auto"
        Whether to look at short spectra too. "auto" does so for series of 512 points or more,
        if ``max_operations`` leaves the time.
    max_bytes : int or None, default=None
        The most bytes that the tables may take, including all that ``partial_fit`` can add.
    max_operations : int or None, default=None
        The most instructions of a Cortex-M4F for one series of the training length.
    random_state : int, RandomState or None, default=None
        The same number gives the same model.
    n_jobs : int, default=1
        Threads; -1 uses every core. The model does not depend on it.

    Attributes
    ----------
    threshold_ : float
        A series with a higher novelty score is an anomaly. It may be changed after ``fit``.
    prototypes_ : ndarray of shape (n_prototypes, n_channels, length)
        The shape of each mode, in the input's units or as a spectrogram.
    view_weights_, n_bytes_, n_operations_, band_centres_
        As in `~aeon_lvq.classification.ElasticLVQClassifier`.

    See Also
    --------
    AnomalyExplanation : Says where a series is abnormal.
    aeon_lvq.fit_dataset : Train on a dataset, or for a board.

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> import numpy as np
    >>> rng = np.random.default_rng(0)
    >>> X = np.sin(np.linspace(0, 20, 100)) + rng.normal(0, 0.1, (201, 2, 100))
    >>> detector = PrototypeAnomalyDetector(random_state=0).fit(X[:200])
    >>> knock = X[200].copy()
    >>> knock[1, 60:63] += 2
    >>> detector.predict([X[200], knock]).tolist()
    [0, 1]
    >>> found = detector.explain(knock)
    >>> found.channel, round(found.moment, -1)
    (1, 60)
    """

    _tags = {
        **{name: value for name, value in TAGS.items() if name != "algorithm_type"},
        "anomaly_output_type": "binary",
        "fit_is_empty": False,
        "learning_type:semi_supervised": True,
    }
    # Each view's median log distance on held-out series.
    _medians: Array
    _learned: LearnedModes
    threshold_: float

    def __init__(
        self,
        false_alarm_rate: float = 0.01,
        *,
        max_modes: int = 8,
        window: float | None = 0.1,
        max_length: int | None = 64,
        frames: bool | Literal["auto", "centre"] = "auto",
        max_bytes: int | None = None,
        max_operations: int | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
    ) -> None:
        self.false_alarm_rate = false_alarm_rate
        self.max_modes = max_modes
        self.window = window
        self.max_length = max_length
        self.frames = frames
        self.max_bytes = max_bytes
        self.max_operations = max_operations
        self.random_state = random_state
        self.n_jobs = n_jobs
        super().__init__()

    def __parts__(self) -> DetectorParts:
        shared = vars(super().__parts__())
        return DetectorParts(**shared, learned=self._learned, usual_distance=self._usual_distance)

    @property
    def _shown_model(self) -> ElasticModel:
        model, codebook = self._model, self._model.shape.codebook
        shapes = np.concatenate([codebook.prototypes, self._learned.shapes])
        labels = np.zeros(len(shapes), np.intc)
        codebook = replace(
            codebook, prototypes=shapes, relevances=np.ones_like(shapes), labels=labels
        )
        return replace(model, views=(replace(model.shape, codebook=codebook), *model.views[1:]))

    @property
    def _usual_distance(self) -> float:
        return math.exp(self._medians @ self._model.weights)

    @property
    def n_bytes_(self) -> int:
        """The size of the tables on a device."""
        return super().n_bytes_ + self._learned.means.nbytes

    def _new_profile(self, length: int | None) -> TrainingProfile:
        # Values far from the training data's are anomalies, and no slip of unit.
        channels = self.metadata_["n_channels"]
        return TrainingProfile(np.zeros((1, channels, self._usual_length())), None, length)

    def _check_y(self, y: Any, n_cases: int) -> Array:
        labels = labels_for(y, n_cases)
        if labels.dtype.kind not in "biuf" or not np.isin(labels, (0, 1)).all():
            raise ValueError(
                "y must be 0 for a normal series and 1 for an anomaly, which is left out; if all "
                "series are normal, give no y"
            )
        return labels

    def _fit(self, X: Series, y: Array | None) -> None:
        rate = check_number(self.false_alarm_rate, "false_alarm_rate")
        if rate >= 1:
            raise ValueError(
                f"false_alarm_rate must be a share under 1, such as 0.01, not {rate:g}"
            )
        series = X if y is None else take(X, np.flatnonzero(y == 0))
        if len(series) < tuning.FOLDS:
            raise ValueError(
                f"a detector needs at least {tuning.FOLDS} normal series, so that it can hold some "
                f"out, but has {len(series)}; cut a long recording into windows"
            )
        _warn_of_constant_channels(series)
        spec = self._series_spec(series)
        modes, frames = check_integer(self.max_modes, "max_modes"), self._check_frames(spec)
        with one_blas_thread():
            rng, n_jobs = self._new_generator(), self._set_threads()
            self._model, held_out = fit_normal(spec, frames, modes, self._limits(spec), rng, n_jobs)
        deciding = (view for view, _ in self._model.deciding_views)
        if unwatched := unwatched_channels(deciding, spec.channels):
            warn(
                "within its budget the detector cannot watch every channel, and will miss faults "
                f"in channel {join_first(map(str, unwatched))}, counting from 0; raise the budget, "
                "or use fewer channels"
            )
        weights, self._medians = np.array(self._model.weights), np.median(held_out, axis=1)
        scores = weights @ (held_out - self._medians[:, np.newaxis])
        margin = max(_log_threshold(scores, rate), LEAST_MARGIN)
        self.threshold_ = math.exp(margin)
        # A learned mode's threshold lies as many deviations out as this one, or as a normal law's.
        slope = min(float(scores.std()) or margin, margin / max(-NormalDist().inv_cdf(rate), 1))
        self._learned = LearnedModes.none(self._model, weights[1:] @ held_out[1:], slope)
        # This builds the compiled predictor now, as predicting must not change a model.
        self._distances(series[:1])

    def partial_fit(self, X: Any, y: Any = None) -> Self:
        """Go on learning what is normal, such as on another machine. The first call may be a fit.

        The fitted modes stay as they are, and up to four more are learned beside them. Each series
        is scored before it is learned, so ``threshold_`` keeps its false alarm rate for the new
        modes once they have had some dozens of series. A call that fails changes nothing.

        A warning says if the series are so varied, or so unlike the first ones, that faults would
        be missed. Call ``fit`` on them then.

        Parameters
        ----------
        X : collection of series
        y : array-like of shape (n_cases,) or None, default=None
            The series that are marked 1 are anomalies, and are left out.

        Returns
        -------
        self
        """
        with self._working_copy(X) as (updated, series):
            labels = np.zeros(len(series)) if y is None else self._check_y(y, len(series))
            if not self.is_fitted:
                updated._fit(series, labels)
            elif len(normal := take(series, np.flatnonzero(labels == 0))):
                for part in chunks(normal):
                    updated._learned = updated._learned.partial_fit(self._model, normal[part])
                if updated._learned.is_too_wide or updated._ignores_loudness(normal[-PROBES:]):
                    warn(
                        "these series are too varied, or too unlike the first ones, for the "
                        "detector to learn beside those, so it may now miss faults on any machine; "
                        "fit a new one on them instead"
                    )
        return self

    def _ignores_loudness(self, normal: Series) -> bool:
        """Whether far louder copies pass too, as they do where the features are all clipped."""
        centred = [(x, x - x.mean(axis=1, keepdims=True)) for x in normal]
        louder = [x + LOUDER * part for x, part in centred if np.ptp(part)]
        # Values that are too large to measure are no normal ones either.
        with suppress(ValueError):
            if louder and self._learned.scored >= PROBES:
                return bool(self._predict(louder).mean() < 0.5)
        return False

    def _scores_by_mode(self, series: Series) -> Array:
        """A column for the fitted modes together, and one for each learned mode."""
        fitted = self._distances(series).min(axis=1, keepdims=True) / self._usual_distance
        if not len(self._learned.counts):
            return fitted
        return np.hstack([fitted, self._learned.novelty(self._model, series)])

    def _numbers_per_series(self) -> int:
        return super()._numbers_per_series() + self._learned.means.size

    def novelty_score(self, X: Any) -> Array:
        """How far each series lies from normal running, where a usual one scores about 1.

        Parameters
        ----------
        X : collection of series

        Returns
        -------
        ndarray of shape (n_cases,)
        """
        self._check_is_fitted()
        return self._in_chunks(self._scores_by_mode, self._preprocess_collection(X)).min(axis=1)

    def prototype_distances(self, X: Any) -> Array:
        """The DTW distance from each series to each of ``prototypes_``, in the shape view.

        Parameters
        ----------
        X : collection of series

        Returns
        -------
        ndarray of shape (n_cases, n_prototypes)
        """
        series, model = self._query(X), self._shown_model
        return self._in_chunks(lambda part: model.scores(part).distances, series)

    def _predict(self, X: Series) -> Array:
        threshold = check_number(self.threshold_, "threshold_")
        return (self._in_chunks(self._scores_by_mode, X).min(axis=1) > threshold).astype(int)

    def explain(self, x: Any) -> AnomalyExplanation:
        """The nearest normal prototype, and which channel and moment of ``x`` depart from it.

        Parameters
        ----------
        x : array-like of shape (n_timepoints,) or (n_channels, n_timepoints)

        Returns
        -------
        AnomalyExplanation
        """
        series = np.array(self._query_one(x), dtype=float)
        scores = self._scores_by_mode([series])[0]
        shown = self._shown_model, self.prototypes_
        return explain(series, scores, self.threshold_, *shown, self._learned, self._medians)

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> dict[str, Any]:
        return {"false_alarm_rate": 0.25}


ensure_checks(
    PrototypeAnomalyDetector,
    BaseCollectionAnomalyDetector,
    {"_preprocess_collection": ("fit", "fit_predict", "predict"), "_check_y": ("fit",)},
)
