"""``save_model`` and ``load_model``."""

import os
import warnings
from pathlib import Path
from typing import Any

from aeon_lvq._storage.container import pack, unpack
from aeon_lvq._storage.estimators import restore_model, store_model
from aeon_lvq._storage.upgrades import upgrade
from aeon_lvq._utils.files import write_atomically
from aeon_lvq._validation.fields import Invalid


def save_model(model: Any, path: str | os.PathLike[str]) -> None:
    """Write a fitted estimator to one file, which every later release can load.

    The file holds JSON and arrays, and no pickle. If writing fails, a file that was at
    ``path`` stays as it was.

    Parameters
    ----------
    model : estimator
        Any fitted classifier, clusterer, detector or spotter of aeon-lvq.
    path : str or path-like
        The usual extension is ``.lvq``; none is added.

    Warns
    -----
    UserWarning
        If the model's ``force`` is a function. The loaded model predicts as before, but
        trains only once the function is assigned to its ``force`` again.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aeon_lvq import KMeansDBAClassifier, load_model, save_model
    >>> model = KMeansDBAClassifier().fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["up", "down"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_model(model, pathlib.Path(folder, "model.lvq"))
    ...     loaded = load_model(pathlib.Path(folder, "model.lvq"))
    >>> loaded.predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """
    if isinstance(model, str | os.PathLike):
        raise TypeError("the model comes first: save_model(model, path)")
    path, tree = Path(path), store_model(model)
    try:
        restore_model(tree)
    except Invalid as error:
        raise ValueError(f"the model is not saved, as it would not load: {error}") from None
    content = pack(tree)
    if callable(getattr(model, "force", None)):
        warnings.warn(
            "the model's force is a function, which a model file cannot store; the loaded model "
            "will predict, but to train it further, assign the function to its force again",
            stacklevel=2,
        )
    write_atomically(path, content)


def load_model(path: str | os.PathLike[str]) -> Any:
    """Read an estimator that `save_model` wrote. No code from the file is run.

    Parameters
    ----------
    path : str or path-like
        A model file, of at most 2 GiB.

    Returns
    -------
    estimator
        It predicts, and goes on with ``partial_fit``, exactly as the saved one would.

    Raises
    ------
    ValueError
        If the file is cut short, altered, too large, of a newer format or no model file.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aeon_lvq import VectorQuantizer, load_model, save_model
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "model.lvq")
    ...     save_model(VectorQuantizer(2).fit([[0, 5, 0, 0], [0, -5, 0, 0]]), path)
    ...     load_model(path)
    VectorQuantizer(n_clusters=2)
    """
    path = Path(path)
    try:
        return restore_model(upgrade(*unpack(path)))
    except Invalid as error:
        raise ValueError(f"{path}: not a valid model: {error}; save it again") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
