"""Vector quantization: online k-means."""

from aeon_lvq._learning.forces import LVQ1Force
from aeon_lvq._learning.quantizing import Neighbourhood
from aeon_lvq.clustering._prototype import PrototypeClusterer


class VectorQuantizer(PrototypeClusterer):
    """Vector quantization under DTW, by the asymmetric rule.

    Each series attracts its nearest centre, ``p <- p - learning_rate * (V p - W x)``,
    and no point moves past the mean of its matches. A centre that ends with no series
    is moved onto one, if the data has enough distinct series.

    Parameters
    ----------
    n_clusters : int, default=8
        The number of centres.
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

    See Also
    --------
    NeuralGas : Depends less on its start.
    SelfOrganizingMap : Orders its centres on a grid.

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> a, b, c, d = VectorQuantizer(2, random_state=0).fit_predict(X).tolist()
    >>> a == b != c == d
    True
    """

    def _neighbourhood(self) -> Neighbourhood:
        return Neighbourhood(LVQ1Force())
