"""The classifiers that a spotter chooses among when it is given none."""

from aeon_lvq._elastic.views import VIEWS
from aeon_lvq.classification import ElasticLVQClassifier

# Windows overlap, so a few epochs suffice.
EPOCHS = 3


def default_classifier() -> ElasticLVQClassifier:
    """Warping is narrow, as it must not move an event.

    The views are named, and so kept. One person's windows are too easy to show which of them a
    second person needs.
    """
    views = list(VIEWS)
    return ElasticLVQClassifier(3, window=0.125, max_length=16, max_epochs=EPOCHS, views=views)


def sound_classifier() -> ElasticLVQClassifier:
    """For sounds between pauses. The pauses place the event, so the sound may warp freely."""
    views = ["shape", "covariance"]
    return ElasticLVQClassifier(3, max_epochs=EPOCHS, views=views, frames="centre")
