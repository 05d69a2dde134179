"""The elastic model of release 0.1.0, from its files and its pickles, in today's form."""

from typing import Any

from aeon_lvq._storage.fields import Fields
from aeon_lvq._storage.parts import Tree


def upgrade_elastic_state(state: Fields) -> Tree:
    """Format 2's ``state``, from format 1's, which is not checked yet."""
    return state.values


def upgrade_elastic_pickle(model: Any) -> None:
    """Replace what that release pickled. A model that has today's form stays as it is."""
