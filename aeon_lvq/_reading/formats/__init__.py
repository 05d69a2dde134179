"""One module for each format, which gives a table or recordings. See `registry`."""
