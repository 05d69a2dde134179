"""Warnings about input that can be read in two ways."""

from aeon_lvq._kernels.arrays import Series
from aeon_lvq._recordings.recording import MAX_CHANNELS_OF_ONE_POINT
from aeon_lvq._utils import warning

_SILENCE = "If it is meant so, filter aeon_lvq.io.LayoutWarning"


class LayoutWarning(UserWarning):
    """Series were read in one way, but look as if they were meant in another.

    See Also
    --------
    from_tslearn : Converts from tslearn's layout.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=LayoutWarning):
    ...     pass  # Fit here, on series that do have more channels than time points.
    """


def warn_layout(message: str) -> None:
    warning.warn(message, LayoutWarning)


def warn_ambiguous(message: str) -> None:
    """Warn of an interpretation that may well be the right one, and say how to silence that."""
    warn_layout(f"{message}. {_SILENCE}")


def check_not_transposed(
    series: Series, name: str, max_channels: int = MAX_CHANNELS_OF_ONE_POINT
) -> None:
    """Refuse time before channels where it is certain, and warn of it where it is likely."""
    channels, length = series[0].shape
    if channels <= length or any(x.shape[1] != length for x in series):
        return
    advice = (
        "looks like tslearn's layout, with time before channels; a series is (n_channels, "
        "n_timepoints) here, so transpose it or use aeon_lvq.io.from_tslearn"
    )
    if length == 1 and channels > max_channels:
        raise ValueError(f"{name} has {channels} channels of length 1, which {advice}")
    warn_ambiguous(f"{name} is read as {channels} channels of length {length}, which {advice}")


def warn_if_series_in_columns(series: Series, fitted_length: int | None) -> None:
    """Warn of series that stand in the columns of a table, and so are read row by row."""
    count, (channels, length) = len(series), series[0].shape
    if channels > 1 or count <= length or length == fitted_length:
        return
    likely = length == 1 or (count == fitted_length and 2 * length <= count)
    if likely and all(x.shape[1] == length for x in series):
        warn_ambiguous(
            f"X is read as {count} series of length {length}, as its shape is (n_cases, "
            "n_timepoints); if time runs down its rows, transpose it"
        )
