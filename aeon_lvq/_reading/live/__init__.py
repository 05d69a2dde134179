"""Reading rows from a pipe or a serial port as they arrive."""
