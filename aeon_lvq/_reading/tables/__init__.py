"""Tables as cells of text, and parsing them by a plan. Nothing here guesses what a column is."""
