from aeon_lvq._elastic.views.shape.view import ShapeView

__all__ = ["ShapeView"]
