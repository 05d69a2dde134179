"""The parts that several estimators store, each with the checks of its way back."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.scaling import DIVERGED, Moments
from aeon_lvq._learning.scores import Typical
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH, MAX_MAGNITUDE

# Repelled prototypes may lie beyond the data. Within these limits no distance overflows.
MAX_VALUE = 100 * MAX_MAGNITUDE
MAX_RELEVANCE = 1e11
MAX_DISTANCE = 1e300
TINY = 5e-324


class State(NamedTuple):
    """Some of a model's fields.

    ``restore`` may rely on the states listed before it, but not on the model's arguments,
    which a pickle sets last.
    """

    store: Callable[[Any], Tree]
    restore: Callable[[Any, Fields], None]


def _joined(series: Series) -> Array:
    if isinstance(series, np.ndarray):
        return series.reshape(-1)
    return np.concatenate([x.reshape(-1) for x in series])


def _split(values: Array, channels: int, lengths: Array) -> Series:
    if lengths.min() == lengths.max():
        return values.reshape(len(lengths), channels, -1)
    return [x.reshape(channels, -1) for x in np.split(values, channels * lengths.cumsum()[:-1])]


def store_codebook(codebook: Codebook) -> Tree:
    return {
        "labels": codebook.labels,
        "lengths": np.array([x.shape[1] for x in codebook.prototypes], np.int64),
        "values": _joined(codebook.prototypes),
        "relevances": None if codebook.relevances is None else _joined(codebook.relevances),
        "window": codebook.metric.window,
    }


def restore_codebook(fields: Fields, channels: int, n_classes: int) -> Codebook:
    labels = fields.labels(n_classes)
    lengths = fields.array("lengths", "i8", labels.shape, (1, MAX_LENGTH))
    shape = (channels * int(lengths.sum()),)
    values = fields.array("values", "f4 f8", shape, (-MAX_VALUE, MAX_VALUE))
    relevances = None
    if fields.has("relevances"):
        weights = fields.array("relevances", values.dtype.str[1:], shape, (TINY, MAX_RELEVANCE))
        relevances = _split(weights, channels, lengths)
    return Codebook(_split(values, channels, lengths), labels, Metric(fields.window()), relevances)


def store_moments(moments: Moments) -> Tree:
    return {"count": moments.count, "mean": moments.mean, "variance": moments.variance}


def restore_moments(fields: Fields, codebook: Codebook) -> Moments:
    """The moments of the data that ``codebook`` was trained on."""
    shape = (len(codebook.prototypes[0]),)
    moments = Moments(
        fields.integer("count", 1),
        fields.doubles("mean", shape, -MAX_VALUE, MAX_VALUE),
        fields.doubles("variance", shape, 0, MAX_VALUE**2),
    )
    # Training divides this by the spread, and goes on in float32.
    reach = max(np.abs(x - moments.mean[:, np.newaxis]).max() for x in codebook.prototypes)
    fields.require(reach <= 2 * DIVERGED * moments.spread, "mean", "lie near the prototypes")
    return moments


def store_typical(typical: Typical) -> Tree:
    return {"totals": typical.totals, "counts": typical.counts}


def restore_typical(fields: Fields, n_classes: int) -> Typical:
    return Typical(
        fields.doubles("totals", (n_classes,), 0, MAX_DISTANCE),
        fields.doubles("counts", (n_classes,), 0, MAX_COUNT),
    )


def restore_history(fields: Fields, *names: str) -> dict[str, Array]:
    shape = fields.array(names[0], "f4 f8", (None,), None).shape
    return {name: fields.array(name, "f4 f8", shape, None) for name in names}


def store_training_data(metadata: dict[str, Any]) -> Tree:
    return {
        "cases": metadata["n_cases"],
        "channels": metadata["n_channels"],
        "length": metadata["n_timepoints"],
    }


def restore_training_data(fields: Fields) -> dict[str, Any]:
    """aeon's ``metadata_``."""
    channels = fields.integer("channels", 1, 2**31)
    length = fields.integer("length", 1, MAX_LENGTH) if fields.has("length") else None
    return {
        "multivariate": channels > 1,
        "missing_values": False,
        "unequal_length": length is None,
        "n_cases": fields.integer("cases", 1),
        "n_channels": channels,
        "n_timepoints": length,
    }


def store_signal(signal: InputMetadata) -> Tree:
    return {
        "channels": None if signal.channels is None else [str(name) for name in signal.channels],
        "rate": None if signal.rate is None else float(signal.rate),
        "cut": None if signal.cut is None else int(signal.cut),
    }


def restore_signal(fields: Fields, n_channels: int) -> InputMetadata:
    names = fields.texts("channels") if fields.has("channels") else None
    fields.require(names is None or len(names) == n_channels, "channels", "name each channel")
    return InputMetadata(
        names,
        fields.number("rate", TINY, 1e300) if fields.has("rate") else None,
        fields.integer("cut", 1, MAX_LENGTH) if fields.has("cut") else None,
    )
