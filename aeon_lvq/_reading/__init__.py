"""Reading files, data frames and live rows.

`read` has the entry points, and `load` takes the files through the steps. `files` finds and unpacks
them, and `formats` turns each into recordings or a table. `sniff` makes a table's `plan`, which
`tables` and `load_table` follow. `paths` says what the files' names mean, `preprocessing` makes the
recordings agree, and `dataset` cuts them into series. `events` reads tables of events, and `live`
reads streams.
"""
