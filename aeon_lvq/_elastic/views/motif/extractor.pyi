from aeon_lvq._elastic.kernels.extractor import FeatureExtractor
from aeon_lvq._kernels.arrays import Array

class MotifExtractor(FeatureExtractor):
    per_channel: int
    n_bands: int
    def __init__(self, motifs: Array, floors: Array, lags: int, segment: int) -> None: ...
