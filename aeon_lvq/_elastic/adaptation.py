"""Fitting a model to one person from a few examples. The C of a header follows the same rule."""

# A prototype counts as this many examples when it moves towards their mean.
PRIOR_EXAMPLES = 0.7
# The views that do not move lose up to this share of their weight.
FADE = 0.5
# A prototype that has moved towards a person also lies nearer to that person's other classes.
# While those have no examples, it is handicapped: for each direction, and for its squared move.
SPREAD_HANDICAP = 1.5
MOVE_HANDICAP = 0.5
