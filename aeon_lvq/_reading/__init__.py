"""Reading data files and live rows.

`read` has the entry points, and `loader` takes each file through the steps: `files` finds and
unpacks it, `formats` and `tables` turn it into recordings, and `preprocessing` makes those agree.
`dataset` then cuts them into series. `events` reads tables of events, and `live` reads streams.
"""
