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
        The other parameters and attributes are those of `VectorQuantizer`.

    Attributes
    ----------
    grid_shape_ : (int, int)
        Rows and columns.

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
