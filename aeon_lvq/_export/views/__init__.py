"""For each view, a module of its name: the sizes and constants of its template."""
