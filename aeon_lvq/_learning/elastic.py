"""Where the pickles of release 0.1.0 look for the parts of the elastic model.

Each part comes back as a bare record, which ``_storage/elastic_upgrades.py`` turns into today's.
"""

import sys


class Record:
    """A pickled object's attributes."""


ElasticModel = Texture = View = Lens = Scaler = Discriminants = Record

for _module in ("discriminants", "lens", "model", "view"):
    sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
