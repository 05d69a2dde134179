"""Neural gas."""

from aeon_lvq._learning.forces import NeuralGasForce
from aeon_lvq._learning.quantizing import Neighbourhood
from aeon_lvq.clustering._prototype import PrototypeClusterer


class NeuralGas(PrototypeClusterer):
    """Neural gas under DTW, by the asymmetric rule.

    Each series attracts every centre with the force ``exp(-rank / reach)``, the nearest
    having rank 0. The reach shrinks over training, so the result depends less on the
    start than k-means does. Parameters and attributes are those of `VectorQuantizer`.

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

    def _neighbourhood(self) -> Neighbourhood:
        return Neighbourhood(NeuralGasForce(), self._count() / 4, 0.02)
