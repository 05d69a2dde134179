from aeon_lvq._elastic.views.motif.view import MotifView

__all__ = ["MotifView"]
