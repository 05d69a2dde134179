"""The elastic model: a lens, and a list of views with weights."""
