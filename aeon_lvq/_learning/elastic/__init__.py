"""The parts of the elastic classifier: how it sees a series, and how it learns each view."""
