"""Step 3: from a table to recordings, whether a row is a series (wide) or a time point (long)."""
