"""The two kinds of codebook that views score with: relevance LVQ, and Mahalanobis."""
