from aeon_lvq._elastic.kernels.extractor import FeatureExtractor
from aeon_lvq._kernels.arrays import Array

class ShapeExtractor(FeatureExtractor):
    def __init__(self, channels: int, length: int, slope_filter: Array) -> None: ...
