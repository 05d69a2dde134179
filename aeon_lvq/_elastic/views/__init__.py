"""The views. A new one is a folder here, and a line in the list below."""

from aeon_lvq._elastic.view import View
from aeon_lvq._elastic.views.covariance import CovarianceView
from aeon_lvq._elastic.views.motif import MotifView
from aeon_lvq._elastic.views.shape import ShapeView
from aeon_lvq._elastic.views.texture import TextureView

__all__ = ["VIEWS", "CovarianceView", "MotifView", "ShapeView", "TextureView"]

# Every model has the first, whose prototypes are the ones that users see.
_LISTED: list[type[View]] = [
    ShapeView,
    TextureView,
    MotifView,
    CovarianceView,
]
VIEWS = {view.name: view for view in _LISTED}
