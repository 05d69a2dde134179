"""A path that pickles name."""
