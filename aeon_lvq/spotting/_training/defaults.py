"""The classifiers that a spotter chooses among when it is given none."""

from aeon_lvq._elastic.defaults import TEXTURE_CHANNELS
from aeon_lvq.classification import ElasticLVQClassifier

# Windows overlap, so a few epochs suffice.
EPOCHS = 3


def default_classifier(n_channels: int, *, has_background: bool) -> ElasticLVQClassifier:
    """Without background, windows are rejected by their novelty, which the texture shows best."""
    views = ["shape", "motif", "covariance"]
    if n_channels <= TEXTURE_CHANNELS or not has_background:
        views.append("texture")
    # Warping is narrow, as it must not move an event.
    return ElasticLVQClassifier(3, window=0.125, max_length=16, max_epochs=EPOCHS, views=views)


def sound_classifier() -> ElasticLVQClassifier:
    """For sounds between pauses. The pauses place the event, so the sound may warp freely."""
    views = ["shape", "covariance"]
    return ElasticLVQClassifier(3, max_epochs=EPOCHS, views=views, frames="centre")
