"""Model files: a container of JSON and arrays, and what each estimator puts in it."""
