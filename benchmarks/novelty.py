"""Area under the ROC curve for spotting a class that training never saw."""

import numpy as np
from common import command_line, header, load, row
from sklearn.metrics import roc_auc_score

from aeon_lvq import AsymmetricGLVQClassifier, DTWNeighborClassifier, ElasticLVQClassifier

DATASETS = ["BasicMotions", "CBF", "FaceFour", "SyntheticControl", "Trace"]


def main() -> None:
    data, table = command_line(__doc__).data, []
    header("dataset", "ElasticLVQ", "asymmetric GLVQ", "1-NN DTW distance")
    for name in DATASETS:
        (X, y), (test, truth) = load(name, data)
        areas = []
        for unknown in np.unique(y):
            known = X[y != unknown], y[y != unknown]
            scores = [
                ElasticLVQClassifier(random_state=0).fit(*known).novelty_score(test),
                AsymmetricGLVQClassifier(random_state=0).fit(*known).novelty_score(test),
                DTWNeighborClassifier().fit(*known).prototype_distances(test).min(axis=1),
            ]
            areas.append([roc_auc_score(truth == unknown, score) for score in scores])
        table.append(np.mean(areas, axis=0))
        row(name, *(f"{area:.3f}" for area in table[-1]))
    row("**mean**", *(f"{area:.3f}" for area in np.mean(table, axis=0)))


if __name__ == "__main__":
    main()
