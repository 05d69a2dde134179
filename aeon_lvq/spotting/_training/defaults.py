"""The classifiers that a spotter uses when it is given none."""

from aeon_lvq.classification import ElasticLVQClassifier

# Each list has the max_length and the views of some classifiers. The last one is used, unless a
# faster one before it scores almost perfectly on held-out events.
_Setups = list[tuple[int, tuple[str, ...] | None]]

# By the least number of channels. A window's time grows with them, so more get fewer views.
VIEWS_BY_CHANNELS: dict[int, _Setups] = {
    1: [(16, ("shape", "texture", "motif"))],
    4: [(8, ("shape", "motif"))],
    7: [(8, ("shape", "texture")), (8, ("shape", "motif"))],
}
# These two take the place of that table. Under max_bytes, the classifier chooses its own views.
VIEWS_WITH_BUDGET: _Setups = [(16, None)]
VIEWS_WITHOUT_BACKGROUND: _Setups = VIEWS_BY_CHANNELS[1]


def default_classifiers(
    n_channels: int, *, has_background: bool, has_budget: bool
) -> list[ElasticLVQClassifier]:
    if has_budget:
        setups = VIEWS_WITH_BUDGET
    elif not has_background:
        setups = VIEWS_WITHOUT_BACKGROUND
    else:
        setups = VIEWS_BY_CHANNELS[max(least for least in VIEWS_BY_CHANNELS if least <= n_channels)]
    # Windows overlap, so a few epochs suffice. Warping is narrow, as it must not move an event.
    return [
        ElasticLVQClassifier(3, window=0.125, max_length=max_length, max_epochs=3, views=views)
        for max_length, views in setups
    ]
