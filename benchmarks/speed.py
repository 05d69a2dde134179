"""Speed against aeon, tslearn and dtaidistance: one thread, the same work, after warm-up."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from aeon import distances as aeon_distances
from aeon.classification.convolution_based import MiniRocketClassifier
from aeon.classification.distance_based import KNeighborsTimeSeriesClassifier
from common import best, command_line, extra_memory, header, load, once, row, walks
from dtaidistance import dtw, dtw_barycenter, dtw_ndim
from tslearn.barycenters import dtw_barycenter_averaging
from tslearn.metrics import cdist_dtw
from tslearn.utils import to_time_series_dataset

import aeon_lvq
from aeon_lvq._kernels.aligner import instruction_set
from aeon_lvq.averaging import dba
from aeon_lvq.distances import dtw_alignment_path, dtw_distance, dtw_pairwise_distance

HERE = Path(__file__).parent


def ratio(peer: float, ours: float) -> str:
    return f"{peer / ours:,.0f}x" if peer > 10 * ours else f"{peer / ours:.1f}x"


def peers_pairwise(X: Any, window: float | None) -> list[float]:
    """Seconds for the upper triangle: aeon, tslearn, and dtaidistance plain and pruning."""
    time_major = [np.ascontiguousarray(x.T) for x in X]
    radius = None if window is None else int(window * X[0].shape[1])
    options = {"parallel": False, "compact": True, "window": radius and radius + 1}
    flat = [x[0] for x in X]
    module, series = (dtw, flat) if len(X[0]) == 1 else (dtw_ndim, time_major)
    return [
        best(aeon_distances.dtw_pairwise_distance, X, window=window),
        best(cdist_dtw, to_time_series_dataset(time_major), sakoe_chiba_radius=radius),
        best(module.distance_matrix, series, use_c=True, use_pruning=False, **options),
        best(module.distance_matrix, series, use_c=True, use_pruning=True, **options),
    ]


def pairwise(data: Path | None) -> None:
    lengths = np.random.default_rng(0).integers(64, 193, 120)
    cases = {
        "length 24": (walks(600, 1, 24), None),
        "length 128": (walks(120, 1, 128), None),
        "length 463": (walks(40, 1, 463), None),
        "length 2,000": (walks(16, 1, 2000), None),
        "length 128, window 0.1": (walks(160, 1, 128), 0.1),
        "length 128, 3 channels": (walks(80, 3, 128), None),
        "length 128, 12 channels": (walks(64, 12, 128), None),
        "lengths 64 to 192": ([walks(1, n, seed=n) for n in lengths], None),
    }
    header(
        "pairwise DTW", "ours", "aeon", "tslearn", "dtaidistance", "with pruning", "float32: aeon"
    )
    for name, (X, window) in cases.items():
        ours = best(dtw_pairwise_distance, X, window=window)
        narrow = X.astype("f4") if isinstance(X, np.ndarray) else [x.astype("f4") for x in X]
        peers = peers_pairwise(X, window)
        single = ratio(
            best(aeon_distances.dtw_pairwise_distance, narrow, window=window),
            best(dtw_pairwise_distance, narrow, window=window),
        )
        row(name, f"{1e3 * ours:.1f} ms", *(ratio(peer, ours) for peer in peers), single)


def ceiling(data: Path | None) -> None:
    if instruction_set() != "avx2":
        print("\nThe ceiling is measured for AVX2 only.")
        return
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "ceiling")
        subprocess.run(["c++", "-O2", HERE / "ceiling.cpp", "-o", program], check=True)
        textbook, top = map(float, subprocess.check_output([program]).split())
    header(
        "float64",
        "cells a second",
        f"of the ceiling, {top / 1e9:.1f} G",
        f"of one with a plain subtraction, {textbook / 1e9:.1f} G",
    )
    for length, count in [(128, 192), (463, 64)]:
        X, y = walks(2, count, 1, length)
        rate = (count * length) ** 2 / best(dtw_pairwise_distance, X, y)
        row(
            f"length {length}", f"{rate / 1e9:.1f} G", f"{rate / top:.0%}", f"{rate / textbook:.0%}"
        )


def kernels(data: Path | None) -> None:
    header("work", "ours", "against")
    code = "from common import *; from aeon_lvq.distances import *\n"
    code += "print(best(dtw_pairwise_distance, walks(120, 1, 128)))"
    baseline = os.environ | {"AEON_LVQ_SIMD": "baseline"}
    ours = float(subprocess.check_output([sys.executable, "-c", code], cwd=HERE, env=baseline))
    peer = best(aeon_distances.dtw_pairwise_distance, walks(120, 1, 128))
    row("pairwise, length 128, baseline build", f"{1e3 * ours:.1f} ms", f"{ratio(peer, ours)} aeon")

    for length in (128, 463):
        pairs = walks(50, 2, length)

        def each(align: Any, pairs: np.ndarray = pairs) -> float:
            return best(lambda: [align(x, y) for x, y in pairs]) / len(pairs)

        ours, peer = each(dtw_alignment_path), each(dtw.warping_path_fast)
        row(
            f"one path, length {length}",
            f"{1e6 * ours:.1f} µs",
            f"{ratio(peer, ours)} dtaidistance",
        )

    collections = {"random walks": walks(300, 128)}
    if data:
        collections["SwedishLeaf"] = load("SwedishLeaf", data)[0][0][:300, 0]
    for name, X in collections.items():
        ours = best(dba, X, init=X[0], max_iter=10, tol=0)
        tslearn = best(dtw_barycenter_averaging, X, init_barycenter=X[0], max_iter=10, tol=0)
        dtai = best(dtw_barycenter.dba_loop, X, X[0].copy(), max_it=10, thr=None, use_c=True)
        against = f"{ratio(tslearn, ours)} tslearn, {ratio(dtai, ours)} dtaidistance"
        row(f"`dba`, 10 steps, 300 of length 128: {name}", f"{1e3 * ours:.1f} ms", against)

    if sys.platform == "linux":
        x, y = walks(2, 20_000)
        extra = extra_memory(lambda: dtw_distance(x, y))
        row("`dtw_distance`, length 20,000", f"{extra / 1e6:.1f} MB extra", "")


def classifiers(data: Path | None) -> None:
    header("work", "ours", "against")
    name = "ECG5000" if data else "GunPoint"
    (X, y), (test, _) = load(name, data)
    # aeon's neighbour takes minutes on the whole test set, whose first half is one class.
    test = test[np.linspace(0, len(test) - 1, 96).astype(int)]
    glvq = aeon_lvq.AsymmetricGLVQClassifier(max_epochs=20, random_state=0).fit(X, y)
    for window in (None, 0.1):
        peer = KNeighborsTimeSeriesClassifier(distance="dtw", distance_params={"window": window})
        peer.fit(X, y).predict(test[:1])
        slow = once(peer.predict, test)
        models = {f"1-NN, window {window}": aeon_lvq.DTWNeighborClassifier(window).fit(X, y)}
        for label, model in (models | ({} if window else {"GLVQ": glvq})).items():
            ours = best(model.predict, test)
            each = f"{1e6 * ours / len(test):,.1f} µs a series"
            row(f"{label}: `predict`, {name}", each, f"{ratio(slow, ours)} aeon's 1-NN")

    for name in ["GunPoint"] + ["ECG5000"] * bool(data):
        (X, y), (test, _) = load(name, data)
        start = aeon_lvq.KMeansDBAClassifier().fit(X, y).prototypes_
        model = aeon_lvq.AsymmetricGLVQClassifier(init=start, early_stopping=False, random_state=0)
        short, long = (best(model.set_params(max_epochs=n).fit, X, y) for n in (0, 10))
        grid = np.tile(start, (len(model.sigma), 1, 1))
        epoch = (long - short) / 10
        alone = [
            best(dtw_pairwise_distance, X.astype(kind), grid.astype(kind)) for kind in ("f8", "f4")
        ]
        against = (
            f"{epoch / alone[0]:.1f}x its distances in float64, {epoch / alone[1]:.1f}x in float32"
        )
        row(f"a GLVQ epoch over the grid, {name}", f"{1e3 * epoch:.1f} ms", against)

        elastic = aeon_lvq.ElasticLVQClassifier(random_state=0).fit(X, y)
        rocket = MiniRocketClassifier(random_state=0).fit(X, y)
        ours = best(lambda m=elastic, T=test: [m.predict_one(x) for x in T[:100]]) / 100
        peer = best(lambda m=rocket, T=test: [m.predict(x[None]) for x in T[:100]]) / 100
        row(
            f"elastic `predict_one`, {name}",
            f"{1e6 * ours:.0f} µs",
            f"{ratio(peer, ours)} MiniRocket",
        )


def threads(data: Path | None) -> None:
    header("two threads", "against one")
    (X, y), (test, _) = load("ECG5000" if data else "OSULeaf", data)
    test = np.tile(test, (5, 1, 1))
    row("pairwise", ratio(*(best(dtw_pairwise_distance, X, n_jobs=n) for n in (1, 2))))
    models = {
        "GLVQ": aeon_lvq.AsymmetricGLVQClassifier(max_epochs=20, random_state=0),
        "elastic": aeon_lvq.ElasticLVQClassifier(random_state=0),
    }
    for name, model in models.items():
        row(f"{name} `fit`", ratio(*(best(model.set_params(n_jobs=n).fit, X, y) for n in (1, 2))))
        row(
            f"{name} `predict`",
            ratio(*(best(model.set_params(n_jobs=n).predict, test) for n in (1, 2))),
        )


if __name__ == "__main__":
    sections = {part.__name__: part for part in (pairwise, ceiling, kernels, classifiers, threads)}
    arguments = command_line(__doc__, sections)
    aeon_lvq.show_versions()
    for section in arguments.only:
        sections[section](arguments.data)
