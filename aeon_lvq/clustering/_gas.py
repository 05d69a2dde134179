"""Neural gas."""

from aeon_lvq._learning.forces import NeuralGasForce
from aeon_lvq._learning.quantizing import Neighbourhood
from aeon_lvq.clustering._prototype import PrototypeClusterer


class NeuralGas(PrototypeClusterer):
    """Neural gas under DTW, by the asymmetric rule.

    Each series attracts every centre with the force ``exp(-rank / reach)``, the nearest
    having rank 0. The reach shrinks over training, so the result depends less on the
    start than k-means does. ``fit`` ends with five steps of k-means.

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
        The rate at the start. ``fit`` lowers it geometrically to 0.3 of that.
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
    VectorQuantizer : Plain online k-means.
    SelfOrganizingMap : Orders its centres on a grid.

    References
    ----------
    T. Martinetz, S. Berkovich and K. Schulten, "'Neural-gas' network for vector
    quantization and its application to time-series prediction", IEEE Transactions on
    Neural Networks 4(4), 1993.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> a, b, c, d = NeuralGas(2, random_state=0).fit_predict(X).tolist()
    >>> a == b != c == d
    True
    """

    # Large steps shake the alignments out of poor minima, and k-means then removes their noise.
    _final_rate_share = 0.3
    _batch_steps = 5

    def _neighbourhood(self) -> Neighbourhood:
        # A wider reach blends well-placed seeds, which then may never part again.
        return Neighbourhood(NeuralGasForce(), self._count() / 8, 0.02)
