"""The public function, and its checks."""

import os
import re
from typing import Any

from aeon_lvq._utils.files import write_atomically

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


def export_c(model: Any, path: str | os.PathLike[str], prefix: str = "model") -> None:
    """Write a fitted classifier as one C99 header, which also compiles as C++.

    The header holds constant tables and ``int <prefix>_predict(const float *series,
    size_t length)``, which returns an index into ``<prefix>_labels``, or a negative code
    for bad input. It uses floats and no heap, and states its flash and RAM at the top.

    Parameters
    ----------
    model : classifier
        Any fitted classifier of this package but ``RelationalGLVQClassifier``.
    path : str or path-like
        The header to write or replace.
    prefix : str, default="model"
        Starts every name in the header; macros have it in capitals. Give each model
        of a program its own.

    Raises
    ------
    TypeError
        If the model is of a kind that cannot be exported.
    ValueError
        If the prefix is no C name, or floats cannot carry the model's series. If they
        carry them only coarsely, there is a warning.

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
    # Imported here, so that reading a dataset does not wait for aeon.
    from aeon_lvq._export.elastic import elastic_program
    from aeon_lvq._export.header import header
    from aeon_lvq._export.plain import plain_program
    from aeon_lvq.classification import ElasticLVQClassifier, RelationalGLVQClassifier
    from aeon_lvq.classification._prototype import PrototypeClassifier

    name = type(model).__name__
    if not isinstance(model, PrototypeClassifier) or isinstance(model, RelationalGLVQClassifier):
        raise TypeError(
            f"{name} cannot be exported to C; use ElasticLVQClassifier, an asymmetric or "
            "symmetric LVQ classifier, KMeansDBAClassifier or DTWNeighborClassifier"
        )
    _check_prefix(prefix)
    model._check_is_fitted()
    if isinstance(model, ElasticLVQClassifier):
        program = elastic_program(model._model)
    else:
        program = plain_program(model._codebook)
    write_atomically(path, header(program, name, list(map(str, model.classes_)), prefix))
