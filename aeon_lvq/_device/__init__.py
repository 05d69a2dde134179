"""What a model is on a device: tables in few bytes, and the parts of a C program."""
