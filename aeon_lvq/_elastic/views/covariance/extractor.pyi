from aeon_lvq._elastic.kernels.extractor import FeatureExtractor

FLOOR: float

class CovarianceExtractor(FeatureExtractor):
    def __init__(self, channels: int, spans: int, reach: int) -> None: ...
