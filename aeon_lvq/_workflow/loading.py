"""Reading data as a model needs it, and warning of what may be wrong with it."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from aeon_lvq._estimators import role_of
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._reading.files.discovery import Paths
from aeon_lvq._reading.options import LabelUse, ReadOptions
from aeon_lvq._reading.read import read_series, read_whole_recordings
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.metadata import InputMetadata, rate_to_resample_to
from aeon_lvq._utils.messages import advice, either, mention
from aeon_lvq._utils.text import counted, quote_all
from aeon_lvq._utils.warning import warn, warn_all
from aeon_lvq._validation.layout import LayoutWarning
from aeon_lvq._workflow.recordings import RecordingSet

# Only these leave open which axis is time.
_ARRAY_FILES = (".npy", ".npz", ".mat")
INSPECT = either("print(data)", "'aeon-lvq inspect'")

# What is known of the input that data must match, and its number of channels.
Expected = tuple[InputMetadata, int]


def expected_by(model: Any) -> Expected:
    is_spotter = role_of(model) == "spotter"
    return model.input_, model.n_channels_ if is_spotter else model.metadata_["n_channels"]


def warn_of_other_cut(options: ReadOptions, metadata: InputMetadata | None) -> None:
    if metadata and metadata.cut and options.cut not in (None, metadata.cut):
        warn(
            mention(cut=options.cut) + f" is not the model's {metadata.cut}, so its answers may be "
            "wrong; leave the option out to match the data to the model"
        )


def _check_channels(
    count: int, names: Sequence[str] | None, source: str, options: ReadOptions, expected: Expected
) -> None:
    metadata, n_channels = expected
    if count != n_channels:
        raise ValueError(
            f"{source} has {counted(count, 'channel')}, but the training data has {n_channels}; "
            "check "
            + advice(channels=...)
            + ", "
            + advice(layout=...)
            + " and "
            + advice(label_column=...)
            + ", or see how it is read with "
            + INSPECT
        )
    if not (metadata.channels or options.channels) and names and len(names) > 1:
        warn(
            f"the model knows no names of channels, so it gets {quote_all(names)} in that order; "
            "if it was trained on another, give that with " + advice(channels=...)
        )


def load_series(
    paths: Paths,
    options: ReadOptions,
    expected: Expected | None = None,
    *,
    progress: bool = True,
    labels: LabelUse = "optional",
) -> SeriesSet:
    metadata, count = expected or (None, None)
    warn_of_other_cut(options, metadata)
    data = read_series(
        paths, options, metadata=metadata, n_channels=count, progress=progress, labels=labels
    )
    warn_all(data.report.warnings)
    if expected:
        _check_channels(len(data.X[0]), data.metadata.channels, data.source, options, expected)
    return data


def load_recordings(
    paths: Paths,
    options: ReadOptions,
    expected: Expected | None = None,
    *,
    progress: bool = True,
    labels: LabelUse = "optional",
) -> RecordingSet:
    """Whole recordings. If their rates differ, they are read again and resampled."""
    metadata, count = expected or (None, None)
    recordings, report = read_whole_recordings(
        paths, options, metadata=metadata, n_channels=count, progress=progress, labels=labels
    )
    rates, first = [each.rate for each in recordings], recordings[0]
    if not (expected or options.rate) and (rate := rate_to_resample_to(rates)):
        warn(f"the files' rates differ, so all are resampled to {rate:g} Hz")
        return load_recordings(paths, replace(options, rate=rate), progress=False, labels=labels)
    warn_all(report.warnings)
    if expected:
        _check_channels(len(first.values), first.channels, report.source, options, expected)
    found = InputMetadata(first.channels, next(filter(None, rates), None))
    return RecordingSet(recordings, found, report)


@contextmanager
def trusting_layout(data: SeriesSet) -> Iterator[None]:
    """Within this, no estimator doubts the axes of series that were read from tables."""
    files = data.report.files
    with warnings.catch_warnings():
        if files and not any(file.lower().endswith(_ARRAY_FILES) for file in files):
            warnings.simplefilter("ignore", LayoutWarning)
        yield


def warn_of_copies(report: ReadReport) -> None:
    if copies := report.copies():
        warn(
            f"the data has {counted(len(copies), 'copy', 'copies')} of other recordings, such as "
            f"{copies[0][0]!r} of {copies[0][1]!r}; identical recordings never lie on both sides "
            "of a fold, and " + INSPECT + " lists them"
        )


def warn_of_shared(training: ReadReport, test: ReadReport) -> None:
    """Warn of test recordings that the model is trained on."""
    known = {key for _, key in training.fingerprints}
    if shared := [name for name, key in test.fingerprints if key in known]:
        warn(
            f"the training data has the same values as {len(shared):,} of the test data's "
            f"{counted(len(test.fingerprints), 'recording')}, such as {shared[0]!r}, so the test "
            "scores too well"
        )
