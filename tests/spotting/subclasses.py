"""A user's subclass, which the pickles of release 0.2.0 name."""

from aeon_lvq import EventSpotter


class CountingSpotter(EventSpotter):
    def fit(self, X, y=None, axis=1):
        self.n_recordings_ = len(X)
        return super().fit(X, y, axis)
