"""From the caller's paths to the bytes and the text of each data file."""
