"""The classifiers that a spotter takes when it is given none."""

from aeon_lvq.classification import ElasticLVQClassifier

# A window's time grows with its channels, so more channels get fewer views.
FEW_CHANNELS = 3
MANY_CHANNELS = 7


def _elastic(max_length: int, views: tuple[str, ...] | None) -> ElasticLVQClassifier:
    """Briefly trained, as windows overlap; and stiff, as an event's place in them matters."""
    return ElasticLVQClassifier(3, window=0.125, max_length=max_length, max_epochs=3, views=views)


def default_classifiers(channels: int, novelty: bool, budget: bool) -> list[ElasticLVQClassifier]:
    """The one to take; and before it any faster one that is worth a trial."""
    if budget:
        return [_elastic(16, None)]
    if novelty or channels <= FEW_CHANNELS:
        return [_elastic(16, ("shape", "texture", "motif"))]
    faster = [_elastic(8, ("shape", "texture"))] if channels >= MANY_CHANNELS else []
    return [*faster, _elastic(8, ("shape", "motif"))]
