"""Speed against aeon, tslearn and dtaidistance: one thread, the same work, after warm-up."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from aeon import distances as aeon_distances
from aeon.classification.convolution_based import MiniRocketClassifier
from aeon.classification.distance_based import KNeighborsTimeSeriesClassifier
from common import best, command_line, extra_memory, header, load, once, row, walks
from dtaidistance import dtw, dtw_barycenter, dtw_ndim
from dtaidistance.subsequence.dtw import subsequence_alignment
from tslearn.barycenters import dtw_barycenter_averaging
from tslearn.metrics import cdist_dtw, dtw_subsequence_path
from tslearn.utils import to_time_series_dataset
from workloads import AVERAGED, DBA, PAIRWISE, PATHS, SEARCHES, WORK, align_each

import aeon_lvq
from aeon_lvq._kernels.aligner import instruction_set
from aeon_lvq.distances import (
    dtw_cost_matrix,
    dtw_distance,
    dtw_pairwise_distance,
    dtw_subsequence_search,
)

HERE = Path(__file__).parent
# The instruction sets that this processor has, the one in use first.
SETS = [*{"avx512": ["avx512", "avx2"], "avx2": ["avx2"]}.get(instruction_set(), []), "baseline"]
SECONDS: dict[tuple[str, str], float] = {}


def ratio(peer: float, ours: float) -> str:
    return f"{peer / ours:,.0f}x" if peer > 10 * ours else f"{peer / ours:.1f}x"


def seconds(simd: str, names: Iterable[str]) -> dict[str, float]:
    """Our time for each of the workloads. Other instruction sets need a process of their own."""
    missing = [name for name in names if (simd, name) not in SECONDS]
    if simd == SETS[0] or not missing:
        found = {name: best(WORK[name]) for name in missing}
    else:
        command = [sys.executable, HERE / "workloads.py", *missing]
        found = json.loads(
            subprocess.check_output(command, env=os.environ | {"AEON_LVQ_SIMD": simd})
        )
    SECONDS.update({(simd, name): time for name, time in found.items()})
    return {name: SECONDS[simd, name] for name in names}


def peers_pairwise(X: Any, window: float | None) -> list[float]:
    """Seconds for the upper triangle: aeon, tslearn, and dtaidistance plain and pruning."""
    time_major = [np.ascontiguousarray(x.T) for x in X]
    radius = None if window is None else int(window * X[0].shape[1])
    options = {"parallel": False, "compact": True, "window": radius and radius + 1}
    flat = [x[0] for x in X]
    module, series = (dtw, flat) if len(X[0]) == 1 else (dtw_ndim, time_major)
    cdist_dtw(to_time_series_dataset(time_major[:2]), sakoe_chiba_radius=radius)
    return [
        best(aeon_distances.dtw_pairwise_distance, X, window=window),
        once(cdist_dtw, to_time_series_dataset(time_major), sakoe_chiba_radius=radius),
        best(module.distance_matrix, series, use_c=True, use_pruning=False, **options),
        best(module.distance_matrix, series, use_c=True, use_pruning=True, **options),
    ]


def pairwise(data: Path | None) -> None:
    narrower = {simd: seconds(simd, PAIRWISE) for simd in SETS[1:]}
    peer_names = ("aeon", "tslearn", "dtaidistance", "with pruning", "float32: aeon")
    header("pairwise DTW", "ours", *peer_names, *(f"{simd}: aeon" for simd in narrower))
    for name, (X, window) in PAIRWISE.items():
        ours = seconds(SETS[0], [name])[name]
        narrow = X.astype("f4") if isinstance(X, np.ndarray) else [x.astype("f4") for x in X]
        peers = peers_pairwise(X, window)
        single = ratio(
            best(aeon_distances.dtw_pairwise_distance, narrow, window=window),
            best(dtw_pairwise_distance, narrow, window=window),
        )
        others = (ratio(peers[0], times[name]) for times in narrower.values())
        row(name, f"{1e3 * ours:.1f} ms", *(ratio(peer, ours) for peer in peers), single, *others)


def kernels(data: Path | None) -> None:
    times = {simd: seconds(simd, [*PATHS, DBA]) for simd in SETS}
    header("work", "ours", "peer", *SETS)

    def compare(name: str, shown: str, peer_name: str, peer: float) -> None:
        row(name, shown, peer_name, *(ratio(peer, times[simd][name]) for simd in SETS))

    for name, pairs in PATHS.items():
        each = f"{1e6 * times[SETS[0]][name] / len(pairs):.1f} µs"
        compare(name, each, "dtaidistance", best(align_each, dtw.warping_path_fast, pairs))

    X, shown = AVERAGED, f"{1e3 * times[SETS[0]][DBA]:.1f} ms"
    compare(
        DBA,
        shown,
        "tslearn",
        best(dtw_barycenter_averaging, X, init_barycenter=X[0], max_iter=10, tol=0),
    )
    compare(
        DBA,
        shown,
        "dtaidistance",
        best(dtw_barycenter.dba_loop, X, X[0].copy(), max_it=10, thr=None, use_c=True),
    )

    x, y = walks(2, 463)
    ours, peer = best(dtw_cost_matrix, x, y), best(aeon_distances.dtw_cost_matrix, x, y)
    blank = [""] * len(SETS[1:])
    row("`dtw_cost_matrix`, length 463", f"{1e6 * ours:.0f} µs", "aeon", ratio(peer, ours), *blank)
    if sys.platform == "linux":
        x, y = walks(2, 20_000)
        extra = extra_memory(lambda: dtw_distance(x, y))
        row("`dtw_distance`, length 20,000", f"{extra / 1e6:.1f} MB extra", "", "", *blank)


def cells_of(name: str) -> tuple[int, int]:
    """The cells that a workload must compute, and which of ceiling.cpp's kinds they are."""
    if name not in PAIRWISE:
        count, length = (10 * len(AVERAGED), 128) if name == DBA else PATHS[name].shape[::2]
        return count * length**2, 2
    X, window = PAIRWISE[name]
    each = np.isfinite(dtw_cost_matrix(X[0], X[0], window)).sum()
    return len(X) * (len(X) - 1) // 2 * int(each), int(X.shape[1] == 12)


def ceiling(data: Path | None) -> None:
    if not SETS[:-1]:
        print("\nThe ceiling is measured for AVX2 and AVX-512 only.")
        return
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "ceiling")
        subprocess.run(["c++", "-O2", HERE / "ceiling.cpp", "-o", program], check=True)
        tops = {s: [*map(float, subprocess.check_output([program, s]).split())] for s in SETS[:-1]}
    lengths = [name for name in PAIRWISE if "3 channels" not in name and " to " not in name]
    names = [*lengths, *PATHS, DBA]
    times = {simd: seconds(simd, names) for simd in tops}
    header("billions of cells a second", *(f"{simd}, of its ceiling" for simd in tops))
    for name in names:
        cells, kind = cells_of(name)
        shares = []
        for simd in tops:
            # One pair never gets the wider vectors.
            rate, top = cells / times[simd][name], tops["avx2" if name in PATHS else simd][kind]
            shares.append(f"{rate / 1e9:.2f} of {top / 1e9:.2f}: {rate / top:.0%}")
        row(name, *shares)


def search(data: Path | None) -> None:
    def dtaidistance(query: Any, series: Any) -> object:
        both = (query[0], series[0]) if len(query) == 1 else (query.T.copy(), series.T.copy())
        return subsequence_alignment(*both, use_c=True).best_match().segment

    header("the best match of", "ours", "dtaidistance", "tslearn")
    for name, (query, series) in SEARCHES.items():
        ours = seconds(SETS[0], [name])[name]
        peers = best(dtaidistance, query, series), best(dtw_subsequence_path, query.T, series.T)
        row(name, f"{1e3 * ours:.1f} ms", *(ratio(peer, ours) for peer in peers))

    header("128, the best 10, in", "time", "with window 0.1", "extra memory")
    query = walks(128, seed=1)
    for length in (100_000, 1_000_000):
        series = walks(length)
        free, windowed = (best(dtw_subsequence_search, query, series, 10, w) for w in (None, 0.1))
        memory = ""
        if sys.platform == "linux":
            memory = (
                f"{extra_memory(partial(dtw_subsequence_search, query, series, 10)) / 1e6:.1f} MB"
            )
        row(f"{length:,}", f"{1e3 * free:.1f} ms", f"{1e3 * windowed:.1f} ms", memory)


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
    sections = {
        part.__name__: part for part in (pairwise, kernels, ceiling, search, classifiers, threads)
    }
    arguments = command_line(__doc__, sections)
    aeon_lvq.show_versions()
    for section in arguments.only:
        sections[section](arguments.data)
