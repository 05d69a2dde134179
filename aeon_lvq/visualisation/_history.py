"""Training curves."""

from typing import Any

import numpy as np
from aeon.clustering import BaseClusterer
from matplotlib.figure import Figure

from aeon_lvq.classification import ElasticLVQClassifier
from aeon_lvq.visualisation._inputs import check_model, shape_decides
from aeon_lvq.visualisation._panels import Panels, given_panels, new_panels, result, whole_ticks
from aeon_lvq.visualisation._style import BLUE, RED, legend_below


def plot_history(model: Any, *, ax: Panels | None = None) -> tuple[Figure, Any]:
    """Draw the cost by epoch from ``history_``, and below it a classifier's training error.

    Parameters
    ----------
    model : fitted classifier or clusterer
    ax : Axes or list of Axes, optional
        One for each curve, or one for both, with the error's scale on its right.

    Returns
    -------
    figure : Figure
    axes : ndarray of Axes, or Axes if there is only one

    Examples
    --------
    >>> from aeon_lvq import AsymmetricGLVQClassifier
    >>> X, y = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0]], ["up", "up", "down"]
    >>> figure, axes = plot_history(AsymmetricGLVQClassifier(max_epochs=5).fit(X, y))
    >>> [ax.get_ylabel() for ax in axes]
    ['mean cost', 'training error (%)']
    """
    check_model(model)
    name, history = type(model).__name__, getattr(model, "history_", None)
    if history is None:
        raise TypeError(f"{name} keeps no training history; draw its prototypes instead")
    if not shape_decides(getattr(model, "view_weights_", ())):
        raise ValueError(f"this {name} has no history: only a shape view that decides leaves one")
    if len(history["cost"]) == 0:
        raise ValueError(f"this {name} has no history: only the epochs of fit leave one")
    lines = [("mean cost", history["cost"], BLUE, "-")]
    if "error" in history:
        lines.append(("training error (%)", 100 * history["error"], RED, "--"))
    count = len(lines)
    size = (7, 1.4 + 1.9 * count)
    axes = new_panels(count, 1, size, sharex=True) if ax is None else given_panels(ax, count)
    panels = list(axes) if len(axes) == count else [axes[0], axes[0].twinx()]
    # These measure during each epoch; the others after it, and once before the first.
    first = int(isinstance(model, BaseClusterer | ElasticLVQClassifier))
    epochs = first + np.arange(len(history["cost"]))
    drawn = []
    for panel, (label, values, colour, dashes) in zip(panels, lines, strict=True):
        marker = "." if len(values) <= 30 else ""
        drawn += panel.plot(epochs, values, color=colour, linestyle=dashes, marker=marker)
        panel.set_ylabel(label)
        panel.xaxis.set_major_locator(whole_ticks())
    if "error" in history:
        top = max(100 * history["error"].max(), 1)
        panels[1].set_ylim(-0.05 * top, 1.05 * top)
    for panel in axes[-1:] if ax is None else axes:
        panel.set_xlabel("iteration" if hasattr(model, "max_iter") else "epoch")
    if len(axes) < count:
        legend_below(axes[0], drawn, ["cost (left)", "error (right)"])
    axes[0].set_title(name)
    return result(axes)
