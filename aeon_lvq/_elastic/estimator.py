"""What the estimators that are built on an elastic model share."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._base import Parts, PrototypeMixin
from aeon_lvq._device.cost import operations
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.planning.inputs import FRAMES_FROM, FrameChoice
from aeon_lvq._elastic.planning.limits import Limits
from aeon_lvq._elastic.view import SeriesSpec
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._validation.arguments import check_integer, check_window
from aeon_lvq._validation.profile import TrainingProfile


@dataclass(frozen=True)
class ElasticParts(Parts):
    model: ElasticModel


def elastic_parts(model: Any) -> ElasticParts:
    return model.__parts__()


class ElasticMixin(PrototypeMixin):
    """The arguments and the fitted attributes that describe ``_model``."""

    window: float | None
    max_length: int | None
    frames: Any
    max_bytes: int | None
    max_operations: int | None
    _model: ElasticModel

    _tags: dict[str, Any] = {"capability:missing_values": True}
    _fills_gaps = True

    def __parts__(self) -> ElasticParts:
        return ElasticParts(**vars(super().__parts__()), model=self._model)

    @property
    def _n_scores(self) -> int:
        """The classes that the model scores."""
        return getattr(self, "n_classes_", 1)

    @property
    def _shown_model(self) -> ElasticModel:
        """The model whose shape view has all the prototypes that a user sees."""
        return self._model

    @property
    def _codebook(self) -> Codebook:  # type: ignore[override]
        return self._model.shape.codebook.plain

    @property
    def prototypes_(self) -> Array:  # type: ignore[override]
        """The prototypes in the input's units, or as spectrograms if they are made of frames."""
        self._check_is_fitted()
        model = self._shown_model
        values = model.scaler_of(model.shape).inverse_transform(model.shape.values())
        return model.shape_frames.spectrogram(values) if model.shape_frames else values

    @property
    def band_centres_(self) -> Array | None:
        """For spectrograms, each band's frequency in cycles a time point. Else None."""
        self._check_is_fitted()
        frames = self._model.shape_frames
        return frames.band_centres if frames else None

    @property
    def view_weights_(self) -> dict[str, float]:
        """The weight of each view that takes part in the decisions."""
        self._check_is_fitted()
        return {view.key: weight for view, weight in self._model.deciding_views}

    @property
    def n_bytes_(self) -> int:
        """The size of the tables on a device."""
        self._check_is_fitted()
        return self._model.n_bytes(self._n_scores)

    @property
    def n_operations_(self) -> int:
        """The most instructions of a Cortex-M4F for a series of the training length."""
        self._check_is_fitted()
        return operations(self._model.cost(self._usual_length(), self._n_scores))

    def _usual_length(self) -> int:
        known = self._signal.cut or self.metadata_["n_timepoints"] or self._model.length
        return known or super()._usual_length()

    def _new_profile(self, length: int | None) -> TrainingProfile:
        model, scaler = self._model, self._model.channel_scaler
        spreads = scaler.inverse_transform(np.ones((1, 1)))[:, 0] - scaler.offsets
        # Frames are the same at any loudness, and do not tell how quiet a class can be.
        power = (scaler.offsets**2 + spreads**2) * model.sees_samples
        if model.shape_frames:
            return TrainingProfile(np.zeros((1, len(power), self._usual_length())), power, length)
        return TrainingProfile(self.prototypes_, power, length)

    def _series_spec(self, series: Series, labels: Array | None = None) -> SeriesSpec:
        limit = None if self.max_length is None else check_integer(self.max_length, "max_length")
        return SeriesSpec(
            ChannelScaler.fit(series, labels), series, limit, check_window(self.window)
        )

    def _check_frames(self, spec: SeriesSpec) -> FrameChoice:
        frames = self.frames
        if isinstance(frames, bool | np.bool_):
            frames = bool(frames)
        elif not (isinstance(frames, str) and frames in ("auto", "centre")):
            raise ValueError(f"frames must be 'auto', True, False or 'centre', not {frames!r}")
        if frames not in ("auto", False) and spec.median_length < FRAMES_FROM:
            raise ValueError(
                f"frames={frames!r} needs series of {FRAMES_FROM} points or more, but the "
                f"median length is {spec.median_length}; set frames='auto' or False"
            )
        return frames

    def _budgets(self) -> dict[str, int | None]:
        given = {"max_bytes": self.max_bytes, "max_operations": self.max_operations}
        return {k: None if most is None else check_integer(most, k) for k, most in given.items()}

    def _limits(self, spec: SeriesSpec) -> Limits:
        return Limits.of(**self._budgets(), length=spec.median_length)

    def _exceeded_budget(self) -> str | None:
        """What is wrong, if the model is larger or slower than its budgets allow."""
        classes, length = self._n_scores, self._usual_length()
        used = self._model.n_bytes(classes), operations(self._model.cost(length, classes))
        for (name, most), count in zip(self._budgets().items(), used, strict=True):
            if most is not None and count > most:
                return "needs " + advice(**{name: count}) + ", but has " + mention(**{name: most})
        return None

    def _numbers_per_series(self) -> int:
        model = self._model
        return len(model.views) * len(model.shape.labels) + model.shape.codebook.prototypes[0].size

    def _distances(self, series: Series) -> Array:
        return self._model.distances(self._model.scores(series))
