"""Run one experiment through tsml-eval, whose aeon is the oldest that the package supports."""

import tempfile
from pathlib import Path

import aeon
from aeon.datasets import load_gunpoint
from aeon.utils.discovery import all_estimators
from tsml_eval.evaluation.storage import load_classifier_results
from tsml_eval.experiments import run_classification_experiment

import aeon_lvq

train, test = load_gunpoint("train"), load_gunpoint("test")
with tempfile.TemporaryDirectory() as folder:
    model = aeon_lvq.ElasticLVQClassifier(random_state=0)
    run_classification_experiment(
        *train,
        *test,
        model,
        folder,
        dataset_name="GunPoint",
        resample_id=0,
        build_train_file=True,
        benchmark_time=False,
    )
    results = {
        path.name: load_classifier_results(str(path)) for path in Path(folder).rglob("*.csv")
    }
assert results["testResample0.csv"].accuracy == model.fit(*train).score(*test) > 0.95
assert results["trainResample0.csv"].accuracy > 0.9
assert results["trainResample0.csv"].train_estimate_method == "Custom"

aeon_lvq.register()
assert "NeuralGas" in dict(all_estimators("clusterer"))
assert len(set(aeon_lvq.NeuralGas(2, random_state=0).fit_predict(train[0]))) == 2
try:
    aeon_lvq.PrototypeAnomalyDetector()
    has_detector = True
except ImportError as error:
    has_detector = "needs aeon 1.2 or later" not in str(error)
assert has_detector == (not aeon.__version__.startswith("1.1."))
print(f"tsml-eval ran an experiment on aeon {aeon.__version__}")
