import numpy as np
import pandas as pd
import pytest
from scipy import stats

from aeon_lvq.benchmarking import average_ranks, mean_percentage_difference, winning_percentage
from aeon_lvq.benchmarking._paper import paper_accuracies
from aeon_lvq.benchmarking._statistics import friedman_p_value, ranks, wilcoxon_p_values


def test_table_1_gives_the_papers_figures():
    table = paper_accuracies()
    assert average_ranks(table).round(2).tolist() == [1.70, 4.63, 4.63, 4.43, 3.53, 1.57]
    assert ranks(table).std().round(2).tolist() == [1.18, 1.33, 1.16, 1.43, 0.78, 0.57]
    pairs = [("1-nn", "glvq"), ("glvq", "kmeans"), ("alvq", "slvq"), ("glvq", "1-nn")]
    wins, differences = winning_percentage(table), mean_percentage_difference(table)
    assert [round(wins.loc[pair], 1) for pair in pairs] == [50.0, 100, 73.3, 43.3]
    assert [round(differences.loc[pair], 1) for pair in pairs] == [0.3, 21.8, 4.5, -0.3]


def test_significance_agrees_with_scipy():
    table = paper_accuracies()
    expected = stats.friedmanchisquare(*table.to_numpy().T).pvalue
    assert friedman_p_value(table) == pytest.approx(expected, abs=0)
    expected = stats.wilcoxon(table["alvq"], table["slvq"], alternative="greater").pvalue
    assert wilcoxon_p_values(table).loc["alvq", "slvq"] == pytest.approx(expected)


def test_gaps_and_zeros():
    table = pd.DataFrame({"a": [0, 3, 1], "b": [0, 1, np.nan], "c": [np.nan, np.nan, 2]})
    assert winning_percentage(table).loc["a", "b"] == 50
    assert np.isnan(winning_percentage(table).loc["b", "c"])
    assert mean_percentage_difference(table).loc["a", "b"] == 50
    assert average_ranks(table[["a", "b"]]).tolist() == [1, 1.5]
    with pytest.raises(ValueError, match="no dataset"):
        average_ranks(table)


@pytest.mark.parametrize(
    "function", [average_ranks, mean_percentage_difference, winning_percentage]
)
@pytest.mark.parametrize("column", [[], ["Beef"], [np.inf], [-1]])
def test_bad_tables_are_refused(function, column):
    with pytest.raises(ValueError, match="accuracies must"):
        function(pd.DataFrame({"a": column}))
