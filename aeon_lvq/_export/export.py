"""The public functions, and their checks."""

import os
import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aeon_lvq._utils.files import write_atomically
from aeon_lvq._validation.arguments import check_flag, check_number

if TYPE_CHECKING:
    from aeon_lvq._export.header import Export

# C99 tells names apart by their first 63 characters.
MAX_PREFIX = 32


def _check_prefix(prefix: Any) -> None:
    if not isinstance(prefix, str):
        raise TypeError(f"prefix must be text, not {prefix!r}")
    # C and C++ reserve names with a leading or a double underscore.
    if len(prefix) > MAX_PREFIX or not re.fullmatch("[A-Za-z](_?[A-Za-z0-9])*", prefix):
        raise ValueError(
            f"prefix must be a C name such as 'gesture_2', not {prefix!r}: a letter, then letters "
            f"and digits with single underscores between them, at most {MAX_PREFIX} in all"
        )


def _checked(model: Any, prefix: str, integer: bool, input_scale: float | None) -> "Export":
    # Imported here, so that reading a dataset does not wait for aeon.
    from aeon_lvq._export.models import Options, describe

    _check_prefix(prefix)
    integer = check_flag(integer, "integer")
    if input_scale is not None:
        if not integer:
            raise ValueError("input_scale is for the export in integers; set integer too")
        input_scale = check_number(input_scale, "input_scale")
    return describe(model, Options(prefix, integer, input_scale))


def preview(model: Any, *, integer: bool = False, input_scale: float | None = None) -> "Export":
    """All that the header of ``model`` would state, without the warnings of writing it."""
    with warnings.catch_warnings(action="ignore"):
        return _checked(model, "model", integer, input_scale)


def export_c(
    model: Any,
    path: str | os.PathLike[str],
    prefix: str = "model",
    *,
    integer: bool = False,
    input_scale: float | None = None,
) -> None:
    """Write a fitted classifier, detector or spotter as one C99 header, which is also C++.

    Call ``<prefix>_predict(series, length)`` to classify a series, or ``<prefix>_push`` to give a
    spotter a sample. The manual's page "The C header" describes all its functions.

    Parameters
    ----------
    model : classifier, PrototypeAnomalyDetector or EventSpotter
        Any fitted one of this package but ``RelationalGLVQClassifier``.
    path : str or path-like
        The header to write or replace.
    prefix : str, default="model"
        Starts every name in the header; macros have it in capitals. Give each model
        of a program its own.
    integer : bool, default=False
        Take ``int16_t`` and use no floats, for chips with no floating point unit. Not for
        ``ElasticLVQClassifier``, a detector or a spotter.
    input_scale : float or None, default=None
        With ``integer``, the factor that turns a value of the training data into the integer that
        the C code takes. None uses 1 if the data look like a sensor's raw readings. Otherwise it
        chooses a factor, and names it in a warning.

    Raises
    ------
    TypeError
        If the model is of a kind that cannot be exported.
    ValueError
        If the prefix is not a valid C name, or if a ``float`` or ``int16_t`` cannot represent the
        model's series. If it represents them only coarsely, there is a warning.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aeon_lvq import DTWNeighborClassifier
    >>> model = DTWNeighborClassifier().fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["up", "down"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "gesture.h")
    ...     export_c(model, path, prefix="gesture")
    ...     "int gesture_predict(const float *series, size_t length);" in path.read_text()
    True
    """
    from aeon_lvq._export.header import header

    write_atomically(path, header(_checked(model, prefix, integer, input_scale)))


def export_arduino(
    model: Any,
    path: str | os.PathLike[str],
    prefix: str = "model",
    *,
    integer: bool = False,
    input_scale: float | None = None,
) -> None:
    """Write a fitted classifier, detector or spotter as a library that the Arduino IDE installs.

    It holds the header of `export_c` and example sketches. ``Run`` runs the model on live
    samples, and queues those that arrive while it works. ``Log`` prints them as CSV, for
    ``aeon-lvq fit`` and ``aeon-lvq spot``. A model that can learn on the chip also has ``Adapt``.
    That asks for three examples of each class, or learns a machine's normal running, keeps the
    result in EEPROM, and then runs.

    Parameters
    ----------
    model : classifier, PrototypeAnomalyDetector or EventSpotter
    path : str or path-like
        The ``.zip`` file to write or replace. The library and its header take its name,
        with ``Model_`` before one such as ``signal``, which a compiler or a core has already.
    prefix, integer, input_scale
        As for `export_c`.

    Examples
    --------
    >>> import pathlib, tempfile, zipfile
    >>> from aeon_lvq import DTWNeighborClassifier
    >>> model = DTWNeighborClassifier().fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["up", "down"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "Tilt.zip")
    ...     export_arduino(model, path)
    ...     zipfile.Path(path, "Tilt/src/Tilt.h").exists()
    True
    """
    from aeon_lvq._export.arduino import library
    from aeon_lvq._export.library_names import library_name

    if Path(path).suffix.lower() != ".zip":
        raise ValueError(
            f"the Arduino IDE installs a .zip file, but the name is {Path(path).name!r}"
        )
    export = _checked(model, prefix, integer, input_scale)
    write_atomically(path, library(export, library_name(Path(path).stem)))
