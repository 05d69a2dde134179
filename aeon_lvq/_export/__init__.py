"""A fitted model as one C99 header, or as an Arduino library."""
