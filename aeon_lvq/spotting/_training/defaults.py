"""The classifiers that a spotter chooses among when it is given none."""

from aeon_lvq._elastic.views import VIEWS
from aeon_lvq.classification import ElasticLVQClassifier

# Windows overlap, so a few epochs suffice.
EPOCHS = 3


def default_classifier() -> ElasticLVQClassifier:
    """Warping is narrow, as it must not move an event.

    The views are named, as a short ``max_length`` alone would ask for a model for an 8-bit chip.
    """
    views = list(VIEWS)
    return ElasticLVQClassifier(3, window=0.125, max_length=16, max_epochs=EPOCHS, views=views)


def sound_classifier() -> ElasticLVQClassifier:
    """For sounds between pauses. The pauses place the event, so the sound may warp freely."""
    views = ["shape", "covariance"]
    return ElasticLVQClassifier(3, max_epochs=EPOCHS, views=views, frames="centre")
