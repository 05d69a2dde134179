"""Step 1: from the caller's paths to the bytes and the text of each data file."""
