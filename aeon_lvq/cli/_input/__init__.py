"""From the options that several commands share to the data that they name."""
