"""The self-organizing map."""

import math

from aeon_lvq._learning.forces import MapForce
from aeon_lvq._learning.quantizing import Neighbourhood
from aeon_lvq._validation.arguments import check_grid_shape
from aeon_lvq.clustering._prototype import PrototypeClusterer


class SelfOrganizingMap(PrototypeClusterer):
    """A self-organizing map under DTW, by the asymmetric rule.

    The centres sit on a grid. Each series attracts every centre with the force
    ``exp(-g^2 / (2 reach^2))``, g being its distance on the grid to the nearest centre.
    The reach shrinks over training, and neighbours on the grid end up alike.

    Parameters
    ----------
    n_clusters : int or (int, int), default=8
        A number makes a 1-D grid; ``(rows, columns)`` a 2-D one, numbered row by row.
    prototype_length : int or None, default=None
        None keeps the length of the series that each centre starts from.
    window : float or None, default=None
        The warping window, as a fraction of the length.
    init : {"k-means++", "random"} or arrays, default="k-means++"
        The start: well-spread training series, random ones, or given series.
    learning_rate : float, default=0.3
        The rate at the start. It falls geometrically to a fiftieth of that.
    max_epochs : int, default=15
        The passes over which the rate falls.
    random_state : int, RandomState or None, default=None
        The same number gives the same model.
    n_jobs : int, default=1
        Threads for seeding and predicting. The model does not depend on it.
    verbose : bool, default=False
        Show a progress bar.

    Attributes
    ----------
    cluster_centers_ : ndarray or list of ndarray
        Each ``(n_channels, length)``, in the input's units. Also ``prototypes_``.
    labels_ : ndarray of shape (n_cases,)
        The cluster of each training series.
    inertia_ : float
        The sum of the squared DTW distances from each series to its centre.
    history_ : dict of ndarray
        ``"cost"``: the mean distance that the series met in each epoch.
    grid_shape_ : (int, int)
        Rows and columns.

    See Also
    --------
    NeuralGas : Depends less on its start.
    VectorQuantizer : Plain online k-means.

    References
    ----------
    T. Kohonen, "Self-organized formation of topologically correct feature maps",
    Biological Cybernetics 43, 1982.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> SelfOrganizingMap((2, 2), random_state=0).fit(X).cluster_centers_.shape
    (4, 1, 4)
    """

    _keeps_order = True

    def _count(self) -> int:
        return math.prod(check_grid_shape(self.n_clusters))

    def _neighbourhood(self) -> Neighbourhood:
        self.grid_shape_ = check_grid_shape(self.n_clusters)
        return Neighbourhood(MapForce(self.grid_shape_[1]), max(self.grid_shape_) / 2, 0.1)
