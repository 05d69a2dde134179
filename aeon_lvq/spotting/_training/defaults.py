"""The classifier that a spotter uses when it is given none."""

from aeon_lvq._elastic.defaults import TEXTURE_CHANNELS
from aeon_lvq.classification import ElasticLVQClassifier


def default_classifier(n_channels: int, *, has_background: bool) -> ElasticLVQClassifier:
    """Without background, windows are rejected by their novelty, which the texture shows best."""
    views = ["shape", "motif", "covariance"]
    if n_channels <= TEXTURE_CHANNELS or not has_background:
        views.append("texture")
    # Windows overlap, so a few epochs suffice. Warping is narrow, as it must not move an event.
    return ElasticLVQClassifier(3, window=0.125, max_length=16, max_epochs=3, views=views)
