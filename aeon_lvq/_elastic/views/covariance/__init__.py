from aeon_lvq._elastic.views.covariance.view import CovarianceView

__all__ = ["CovarianceView"]
