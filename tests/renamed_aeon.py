"""Print what the estimators answer, under an aeon whose private methods may have been renamed."""

import re
import sys
import warnings
from importlib.machinery import SourceFileLoader

PRIVATE = r"\b_(preprocess_collection|check_shape|check_y|fit_setup|fit_predict_default)\b"
get_code = SourceFileLoader.get_code


def get_renamed_code(loader, name):
    if name.partition(".")[0] != "aeon" or "base" not in name:
        return get_code(loader, name)
    return compile(re.sub(PRIVATE, r"_moved_\1", loader.get_source(name)), loader.path, "exec")


def main():
    import numpy as np
    import oracles
    import pandas as pd
    from aeon.classification import BaseClassifier

    import aeon_lvq

    print("hooked:", hasattr(BaseClassifier, "_preprocess_collection"))
    X, y = oracles.bumps(channels=2)
    frames, broken = [pd.DataFrame(x.T, columns=["a", "b"]) for x in X], np.array(X)
    broken[0, 0, 0] = np.inf
    for model, labels in [
        (aeon_lvq.ElasticLVQClassifier(random_state=0), list(y)),
        (aeon_lvq.AsymmetricGLVQClassifier(random_state=0, max_epochs=2), y),
        (aeon_lvq.NeuralGas(2, random_state=0), None),
        (aeon_lvq.PrototypeAnomalyDetector(0.3, random_state=0), None),
    ]:
        model.fit(frames, labels)
        print(model.predict([frame[["b", "a"]][:-3] for frame in frames]).tolist())
        print(model.prototype_distances(X).sum())
        for call, arguments in [(model.predict, []), (model.fit, [labels])]:
            try:
                call(broken, *arguments)
            except ValueError as error:
                print(error)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:] == ["rename"]:
        SourceFileLoader.get_code = get_renamed_code
    main()
