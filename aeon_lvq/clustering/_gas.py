"""Neural gas."""

from aeon_lvq._learning.forces import NeuralGasForce
from aeon_lvq._learning.quantizing import Neighbourhood
from aeon_lvq.clustering._prototype import PrototypeClusterer


class NeuralGas(PrototypeClusterer):
    """Neural gas under DTW, by the asymmetric rule.

    Each series attracts every centre with the force ``exp(-rank / reach)``, the nearest
    having rank 0. The reach shrinks over training, so the result depends less on the
    start than k-means does. Parameters and attributes are those of `VectorQuantizer`, but
    ``fit`` lowers the learning rate only to 0.3 of its start, and ends with five steps
    of k-means.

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
