"""Those of scikit-learn's estimator checks that apply to estimators of series."""

import pytest
from sklearn.utils.estimator_checks import parametrize_with_checks

import aeon_lvq

# The checks give every estimator labels of classes, which the detector refuses.
ESTIMATORS = [
    aeon_lvq.ElasticLVQClassifier(max_epochs=1, texture=False),
    aeon_lvq.AsymmetricGLVQClassifier(max_epochs=3, sigma=1.0),
    aeon_lvq.DTWNeighborClassifier(),
    aeon_lvq.NeuralGas(3, max_epochs=2),
]
REASONS = {
    "aeon sets is_fitted, metadata_ and classes_ in the constructor": [
        "check_no_attributes_set_in_init",
        "check_dont_overwrite_parameters",
    ],
    "a row is a series, which may have any length, and not a fixed set of features": [
        "check_n_features_in",
        "check_n_features_in_after_fitting",
        "check_estimators_partial_fit_n_features",
        "check_classifiers_train",
        "check_transformer_general",
    ],
    "the input is refused, in other words than scikit-learn's": [
        "check_complex_data",
        "check_dtype_object",
        "check_estimators_empty_data_messages",
        "check_fit2d_1sample",
        "check_fit2d_predict1d",
        "check_requires_y_none",
    ],
    "aeon refuses to fit one class": ["check_classifiers_one_label"],
    "a column of labels is taken without a warning": ["check_supervised_y_2d"],
    "a class keeps its prototypes, however small its weight": ["check_class_weight_classifiers"],
}
NOT_APPLICABLE = {check: reason for reason, checks in REASONS.items() for check in checks}


@pytest.mark.filterwarnings("ignore")
@parametrize_with_checks(ESTIMATORS, expected_failed_checks=lambda estimator: NOT_APPLICABLE)
def test_scikit_learns_checks(estimator, check):
    check(estimator)
