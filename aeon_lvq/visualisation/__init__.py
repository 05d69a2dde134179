"""Pictures of what a model has learned. They need the ``plot`` extra.

Each function takes ``ax`` and returns the figure and the axes.
"""

from aeon_lvq._utils.extras import require

require("matplotlib", "plot")

from aeon_lvq.visualisation._alignment import plot_alignment  # noqa: E402
from aeon_lvq.visualisation._cost_matrix import plot_cost_matrix  # noqa: E402
from aeon_lvq.visualisation._events import plot_events  # noqa: E402
from aeon_lvq.visualisation._explanation import plot_explanation  # noqa: E402
from aeon_lvq.visualisation._history import plot_history  # noqa: E402
from aeon_lvq.visualisation._map import plot_map  # noqa: E402
from aeon_lvq.visualisation._prototypes import plot_prototypes  # noqa: E402

__all__ = [
    "plot_alignment",
    "plot_cost_matrix",
    "plot_events",
    "plot_explanation",
    "plot_history",
    "plot_map",
    "plot_prototypes",
]
