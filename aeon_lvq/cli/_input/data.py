"""Reading data by a command's options, with messages that name its flags."""

import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aeon_lvq._utils.text import counted, quote_all
from aeon_lvq.cli._output.text import format_paths

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import Dataset
    from aeon_lvq._reading.options import LabelUse, ReadOptions
    from aeon_lvq._reading.report import ReadReport
    from aeon_lvq._recordings.metadata import InputMetadata
    from aeon_lvq._recordings.recording import Recording

# Only these leave open which axis is time.
_ARRAY_FILES = (".npy", ".npz", ".mat")


def may_hold_several_files(paths: Sequence[Path]) -> bool:
    """Whether the paths may hold several files, so that output should name them."""
    return len(paths) > 1 or paths[0].is_dir() or paths[0].suffix.lower() == ".zip"


def warn_all(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=2)


def as_options(reading: dict[str, Any], metadata: "InputMetadata | None") -> "ReadOptions":
    """The checked options, with a warning if they override a model's window."""
    from aeon_lvq._reading.options import ReadOptions

    if metadata and metadata.cut and reading["cut"] not in (None, metadata.cut):
        warnings.warn(
            f"--cut {reading['cut']} is not the model's {metadata.cut}, so its answers may be "
            "wrong; leave the option out to match the data to the model",
            stacklevel=2,
        )
    return ReadOptions(**reading)


def load_series(
    paths: Sequence[Path],
    reading: dict[str, Any],
    metadata: "InputMetadata | None" = None,
    n_channels: int | None = None,
    *,
    quiet: bool = False,
    labels: "LabelUse" = "optional",
) -> "Dataset":
    """The series in ``paths``, made to match a model's ``metadata`` and ``n_channels`` if given."""
    from aeon_lvq._reading.read import read_series
    from aeon_lvq._validation.layout import LayoutWarning

    options = as_options(reading, metadata)
    data = read_series(
        paths,
        options,
        metadata=metadata,
        n_channels=n_channels,
        progress=not quiet,
        labels=labels,
    )
    warn_all(data.report.warnings)
    _check_channels(len(data.X[0]), paths, n_channels)
    _warn_of_order(data.metadata.channels, options, metadata)
    if not any(file.lower().endswith(_ARRAY_FILES) for file in data.report.files):
        warnings.filterwarnings("ignore", category=LayoutWarning)
    return data


def load_recordings(
    paths: Sequence[Path],
    reading: dict[str, Any],
    metadata: "InputMetadata | None" = None,
    n_channels: int | None = None,
    *,
    quiet: bool = False,
    labels: "LabelUse" = "optional",
) -> tuple[list["Recording"], "ReadReport"]:
    """As `load_series`, for whole recordings."""
    from aeon_lvq._reading.read import read_whole_recordings

    options = as_options(reading, metadata)
    recordings, report = read_whole_recordings(
        paths,
        options,
        metadata=metadata,
        n_channels=n_channels,
        progress=not quiet,
        labels=labels,
    )
    warn_all(report.warnings)
    _check_channels(len(recordings[0].values), paths, n_channels)
    _warn_of_order(recordings[0].channels, options, metadata)
    return recordings, report


def _warn_of_order(
    names: Sequence[str] | None, options: "ReadOptions", metadata: "InputMetadata | None"
) -> None:
    if metadata and not (metadata.channels or options.channels) and names and len(names) > 1:
        warnings.warn(
            f"the model knows no names of channels, so it gets {quote_all(names)} in that order; "
            "if it was trained on another, give that with --channels",
            stacklevel=2,
        )


def _check_channels(found: int, paths: Sequence[Path], expected: int | None) -> None:
    if expected and found != expected:
        raise ValueError(
            f"{format_paths(paths)} has {counted(found, 'channel')}, but the training data has "
            f"{expected}; check --channels, --layout and --label-column, or see how it is "
            "read with 'aeon-lvq inspect'"
        )


def warn_of_copies(report: "ReadReport") -> None:
    if copies := report.copies():
        warnings.warn(
            f"the data has {counted(len(copies), 'copy', 'copies')} of other recordings, such as "
            f"{copies[0][0]!r} of {copies[0][1]!r}; identical recordings never lie on both sides "
            "of a fold, and 'aeon-lvq inspect' lists them",
            stacklevel=2,
        )


def warn_of_shared(training: "ReadReport", test: "ReadReport") -> None:
    """Warn of test recordings that the model is trained on."""
    known = {key for _, key in training.fingerprints}
    if shared := [name for name, key in test.fingerprints if key in known]:
        warnings.warn(
            f"the training data has the same values as {len(shared):,} of the test data's "
            f"{counted(len(test.fingerprints), 'recording')}, such as {shared[0]!r}, so the test "
            "scores too well",
            stacklevel=2,
        )
