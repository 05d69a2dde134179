"""The readers behind ``read_dataset``: each turns one format into ``Cases``."""
