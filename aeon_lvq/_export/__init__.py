"""A fitted classifier as one C99 header."""
