"""Writing a benchmark's report."""

import os
from pathlib import Path

from aeon_lvq._utils.extras import require
from aeon_lvq._utils.files import write_atomically
from aeon_lvq.benchmarking._study import Study, load_results

# Lists the files of a report, so that the next one can remove those that no longer apply.
_MANIFEST = ".aeon-lvq-report"


def write_report(
    results: str | os.PathLike[str], out: str | os.PathLike[str] | None = None
) -> Path:
    """Write CSV tables, PNG figures and one self-contained HTML page about a benchmark.

    Parameters
    ----------
    results : path
        A folder written by :func:`run_benchmark`, finished or not.
    out : path, optional
        The folder to write to; by default ``report`` inside ``results``. An earlier report
        there is replaced.

    Returns
    -------
    pathlib.Path
        The page.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from aeon_lvq.benchmarking import run_benchmark, write_report
    >>> with TemporaryDirectory() as results:
    ...     _ = run_benchmark("kmeans,1-nn", "UnitTest", out=results, protocol="split")
    ...     write_report(results).name
    'report.html'
    """
    study = Study(load_results(results))
    require("matplotlib", "plot")
    from aeon_lvq.benchmarking._page import Page
    from aeon_lvq.benchmarking._sections import SECTIONS

    page = Page(f"Benchmark report: {Path(results).resolve().name}")
    for section in SECTIONS:
        section(page, study)

    folder = Path(results, "report") if out is None else Path(out)
    folder.mkdir(parents=True, exist_ok=True)
    manifest = folder / _MANIFEST
    earlier = manifest.read_text().split() if manifest.is_file() else []
    for name, content in {**page.files, "report.html": page.html()}.items():
        write_atomically(folder / name, content)
    for path in list(folder.iterdir()):
        if path.name in earlier and path.name not in page.files:
            path.unlink()
    write_atomically(manifest, "\n".join(page.files) + "\n")
    return folder / "report.html"
