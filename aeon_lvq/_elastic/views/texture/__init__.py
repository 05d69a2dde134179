from aeon_lvq._elastic.views.texture.view import TextureView

__all__ = ["TextureView"]
