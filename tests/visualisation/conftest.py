import pytest


@pytest.fixture(autouse=True)
def _no_windows():
    plt = pytest.importorskip("matplotlib.pyplot")
    plt.switch_backend("agg")
    yield
    plt.close("all")
