"""The published results of Jain and Schultz (2017)."""

from importlib.resources import files

import pandas as pd


def paper_accuracies() -> pd.DataFrame:
    """Table 1: accuracy in percent, datasets in rows and classifiers in columns."""
    with files(__package__).joinpath("paper_table1.csv").open() as table:
        return pd.read_csv(table, comment="#", index_col="dataset")
