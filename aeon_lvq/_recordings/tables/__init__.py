"""Tables of text cells, as both files and live rows give them."""
