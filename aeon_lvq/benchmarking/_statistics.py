"""The paper's three statistics over datasets."""

from collections.abc import Callable
from typing import Literal

import numpy as np
import pandas as pd


def average_ranks(accuracies: pd.DataFrame) -> pd.Series:
    """Mean rank of each classifier. 1 is best, and ties share the lowest rank, as in the paper.

    Parameters
    ----------
    accuracies : pandas.DataFrame
        Datasets in rows, classifiers in columns. Rows with a missing value are left out.

    Returns
    -------
    pandas.Series
        The mean rank by classifier, in the order of the columns.

    Examples
    --------
    >>> import pandas as pd
    >>> from aeon_lvq.benchmarking import average_ranks
    >>> average_ranks(pd.DataFrame({"a": [90, 80], "b": [70, 80]})).to_dict()
    {'a': 1.0, 'b': 1.5}
    """
    complete = _checked(accuracies).dropna()
    if complete.empty:
        raise ValueError("no dataset has an accuracy for every classifier; drop some columns")
    return ranks(complete).mean()


def winning_percentage(accuracies: pd.DataFrame) -> pd.DataFrame:
    """Percentage of datasets on which the row's classifier is strictly better than the column's.

    Parameters
    ----------
    accuracies : pandas.DataFrame
        Datasets in rows, classifiers in columns. Each pair uses the datasets that both have.

    Returns
    -------
    pandas.DataFrame
        Classifiers by classifiers; NaN for a pair with no dataset in common.

    Examples
    --------
    >>> import pandas as pd
    >>> from aeon_lvq.benchmarking import winning_percentage
    >>> winning_percentage(pd.DataFrame({"a": [90, 80], "b": [70, 80]}))
         a     b
    a  0.0  50.0
    b  0.0   0.0
    """
    return by_pair(_checked(accuracies), lambda a, b: 100 * float(np.mean(a > b)))


def mean_percentage_difference(accuracies: pd.DataFrame) -> pd.DataFrame:
    """Mean of ``200 (a - b) / (a + b)``, for the row's accuracy a and the column's b.

    Parameters
    ----------
    accuracies : pandas.DataFrame
        Datasets in rows, classifiers in columns. Each pair uses the datasets that both have.
        Two accuracies of zero differ by zero.

    Returns
    -------
    pandas.DataFrame
        Classifiers by classifiers; NaN for a pair with no dataset in common.

    Examples
    --------
    >>> import pandas as pd
    >>> from aeon_lvq.benchmarking import mean_percentage_difference
    >>> mean_percentage_difference(pd.DataFrame({"a": [90, 80], "b": [70, 80]}))
          a     b
    a   0.0  12.5
    b -12.5   0.0
    """
    return by_pair(
        _checked(accuracies), lambda a, b: np.mean(200 * (a - b) / np.where(a + b > 0, a + b, 1))
    )


def ranks(accuracies: pd.DataFrame, ties: Literal["min", "average"] = "min") -> pd.DataFrame:
    """Rank the classifiers that each dataset has."""
    return accuracies.rank(axis=1, method=ties, ascending=False)


def by_pair(
    accuracies: pd.DataFrame, statistic: Callable[[np.ndarray, np.ndarray], float]
) -> pd.DataFrame:
    """Apply ``statistic`` to each ordered pair of columns, over the rows that both have."""

    def pair(a: np.ndarray, b: np.ndarray) -> float:
        both = ~np.isnan(a + b)
        return statistic(a[both], b[both]) if both.any() else np.nan

    columns, labels = accuracies.to_numpy().T, accuracies.columns
    return pd.DataFrame([[pair(a, b) for b in columns] for a in columns], labels, labels)


def friedman_p_value(accuracies: pd.DataFrame) -> float | None:
    """aeon's Friedman test; None without three classifiers, two datasets and a difference."""
    from aeon.benchmarking.stats import check_friedman

    if len(accuracies) < 2 or accuracies.shape[1] < 3 or accuracies.nunique(axis=1).max() == 1:
        return None
    return float(check_friedman(ranks(accuracies, "average").to_numpy()))


def wilcoxon_p_values(accuracies: pd.DataFrame) -> pd.DataFrame:
    """aeon's one-sided signed-rank test that the row is better than the column."""
    from aeon.benchmarking.stats import wilcoxon_test

    def p_value(a: np.ndarray, b: np.ndarray) -> float:
        return 1.0 if (a == b).all() else wilcoxon_test(np.column_stack([a, b]), ["a", "b"])[0, 1]

    return by_pair(accuracies, p_value)


def _checked(accuracies: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(accuracies, pd.DataFrame):
        raise TypeError("accuracies must be a DataFrame: datasets in rows, classifiers in columns")
    if accuracies.empty:
        raise ValueError("accuracies must have at least one dataset and one classifier")
    try:
        numbers = accuracies.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"accuracies must be numbers, with the datasets' names in the index: {error}"
        ) from None
    if ((numbers < 0) | np.isinf(numbers)).any(axis=None):
        raise ValueError("accuracies must be finite and not negative")
    return numbers
