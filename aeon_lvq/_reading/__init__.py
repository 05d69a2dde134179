"""Reading data files and live rows.

`read` has the entry points, and `loader` takes the files through the steps: `files` finds and
unpacks them, `paths` says what their names mean, `formats` and `tables` turn each into recordings,
and `preprocessing` joins those and makes them agree. `dataset` then cuts them into series.
`events` reads tables of events, and `live` reads streams.
"""
