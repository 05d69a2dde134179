"""The tuned constants of the elastic model, each with its reason.

They shape how a model is trained, and never how a stored one predicts. Read one as
``tuning.NAME`` where it is used, so that ``benchmarks/constants.py`` can move it.
"""

# ---- The planner

# A smaller difference in the summed held-out log loss is noise.
LOSS_MARGIN = 1.0
# The size of a view that need not justify itself.
USUAL_BYTES = 16_000
# With more classes than this, the usual size grows in proportion.
USUAL_CLASSES = 10
# What a view costs besides its tables, counted as bytes: its code, and the time to call it.
VIEW_OVERHEAD = 2000
# A view of the usual size must lower the loss by this share.
BYTE_PRICE = 0.03
# A view that made all of the decisions would earn this many times the usual size.
EARNED_SIZE = 8
# The texture has at most this many times the usual size, or its fit would take most of the time.
TEXTURE_SIZE = 4
# The loss of a series that frames alone are forgiven, as they hold up better with a new voice.
FRAME_CREDIT = 0.07

# ---- Held-out series, weights and biases

# More folds would take longer, and fewer would understate the views that are trained on them.
FOLDS = 3
# Twins lie within this share of the squared distance to their neighbours.
TWIN_SHARE = 0.15
# The rank of that neighbour in a series' own class. More copies than this go unnoticed.
TWIN_NEIGHBOUR = 12
# A class was made by copying if this share of it has a twin. Natural data seldom has half.
TWIN_MAJORITY = 0.7
# The weight of a view before any is learned.
SHARPNESS = 2.3
# A view that holds up well with a new person gets this factor, and pays as much less for bytes.
TRUSTED_PRIOR = 3.0
# The width of the normal priors on the log of a weight, and on a bias.
PRIOR_WIDTH = 0.6
# The final views learn from more series than the held-out ones, and deserve this much more trust.
CONFIDENCE = 1.2
# Without class weights, a class weighs at least this share of the largest, or it would vanish.
LEAST_CLASS_SHARE = 0.1

# ---- Features

# A value is an outlier beyond this many times what the series of any class usually reach.
OUTLIER_REACH = 2.0
# Where motif features are clipped. With so many, each should have little more than a vote.
MOTIF_LIMIT = 1.5
# More motifs would slow each prediction, and gain nothing.
MOTIFS = 32
# Frames have many channels, which multiply the size of the view.
FRAME_MOTIFS = 16
# The widest patch covers at most this share of a series, so that it has room to move.
PATCH_REACH = 0.75
# A patch with a norm under this share of its level's median is mostly noise.
QUIET_PATCH = 0.1
# The means in time that stand in for a shape, on frames and where time is short.
SPANS = 8

# ---- Mahalanobis codebooks

# The share of the mean variance that is added to each. The motif view has more features than data.
MOTIF_SHRINKAGE = 0.6
# The covariance view has few, and its classes differ in their small combinations.
COVARIANCE_SHRINKAGE = 0.05
# Fewer landmarks lose most of their gain.
LANDMARKS = 512
# The axes in which they lie. Each costs a byte for every feature.
LANDMARK_AXES = 32
# Added to the landmarks' kernel and to Fisher's ratio, so that neither is ruled by rounding.
LANDMARK_FLOOR = 0.03
# Each round of feature elimination keeps this share of the features, or of their cost.
KEPT_SHARE = 0.7
# Under a budget of time, the motif view has a group of motifs for so many operations a number.
OPERATIONS_PER_GROUP = 700

# ---- Shape and texture codebooks

# A prototype of fewer series would copy them.
SERIES_PER_PROTOTYPE = 5
# Each prototype costs time, so a class gets only so many unless it is large.
FEW_PROTOTYPES = 3
# A large class gets one for so many series.
SERIES_PER_FURTHER_PROTOTYPE = 20
# And at most so many.
MANY_PROTOTYPES = 16
# K-means only gives a start, so a few rounds are enough.
KMEANS_ROUNDS = 3
# The series of one step. Fewer would leave the vector lanes empty.
BATCH_SIZE = 32
# The slope of the loss in the log ratio of the two deciding distances.
LOSS_SLOPE = 5.0
# Adam's rate for a prototype, in units of the spread within a class.
LEARNING_RATE = 0.1
# And for the log of a relevance.
RELEVANCE_RATE = 0.025
# The pull of the relevances towards 1, without which few series overfit them.
RELEVANCE_DECAY = 0.5
# A stream learns at this constant share of those rates, as they never fall.
STREAM_RATE_SHARE = 0.16
# Beside other views, more epochs than this gain nothing.
LEAST_EPOCHS = 6
# A small training set takes this many steps. A fit of more takes smaller ones.
LEAST_STEPS = 45
# A codebook that stands alone, or is cheap as it does not warp, trains this many times longer.
LONG_TRAINING = 3
# A fold's codebook only has to show how good the view is, and trains this many times shorter.
FOLD_SPEEDUP = 3
# The prototype of a series or two lies too far from new ones, and is discounted by this power.
DISCOUNT_POWER = 1.5
# A move is smoothed over a neighbour for so many points, or repulsion would grow spikes.
POINTS_PER_NEIGHBOUR = 48
# Stands in for the variance within a class, where too few series are there to tell it.
USUAL_VARIANCE = 0.25
# The rounding error that a prototype may have, in units of the spread within a class.
TOLERANCE = 0.08

# ---- Frames

# The bands are evenly spaced in log(1 + f / f0), where f0 is this share of the highest frequency.
KNEE = 1 / 6
# A sound is at least this many segments long, so that its course in time shows.
SEGMENTS_PER_SOUND = 16
# A segment is this many times the root of a longer sound, which gives 32 ms for a second at 8 kHz.
ROOT_FACTOR = 3
# The upper half of the spectrum is left out while it has less than this share of the loudness.
EMPTY_SHARE = 0.03
# Loudness is this power of the energy, as for an ear.
LOUDNESS_POWER = 0.3
# The cosine coefficients of all channels together, which bounds the size of the views.
ALL_COEFFICIENTS = 30
# The most points of a shape on frames. A word has about as many.
FRAME_POINTS = 24

# ---- The detector

# A mode of fewer series would be noise.
SERIES_PER_MODE = 10
# Of a view's log distance, so that one which happens to be steady does not outweigh the others.
LEAST_SPREAD = 0.02
# A motif feature counts in full again beyond this, so that a brief fault is not missed.
PLATEAU_END = 12.0
# Without labels no feature is known to be better than another, and this many are as good as all.
DETECTOR_FEATURES = 1024
# The modes that are learned later get at most this share of a view's bytes.
LEARNED_SHARE = 0.15
