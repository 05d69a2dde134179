from aeon_lvq._elastic.kernels.extractor import FeatureExtractor

class TextureExtractor(FeatureExtractor):
    n_statistics: int
    def __init__(self, channels: int, length: int, lags: int) -> None: ...
