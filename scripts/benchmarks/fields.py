"""Random fields, against OpenTURNS."""
import csv
import time
from pathlib import Path

from .measure import feplugin, in_process, report
from .strength import CLAY_BANK


def openturns_seconds(centroids: list[list[float]]) -> float:
    """The same job by its Legendre quadrature KL: the basis, then 1,000 pairs of lognormal fields on the centroids."""
    import numpy as np
    import openturns as ot

    start = time.process_time()
    model = ot.SquaredExponential([50 / np.sqrt(2 * np.pi), 10 / np.sqrt(2 * np.pi)])
    box = ot.Interval([0, 0], [80, 30])
    algorithm = ot.KarhunenLoeveQuadratureAlgorithm(box, box, model, 12, 0.05)
    algorithm.run()
    modes = np.hstack([np.array(mode(centroids)) for mode in algorithm.getResult().getScaledModes()])
    first, second = (np.array(ot.Normal(modes.shape[1]).getSample(1000)) @ modes.T for _ in range(2))
    np.exp(0.29 * first), np.exp(0.2 * (np.sqrt(0.75) * second - 0.5 * first))
    return time.process_time() - start


def against_openturns(folder: Path) -> bool:
    feplugin("fields", CLAY_BANK, "--out", folder, "--set", "sampling.samples=1")
    with open(folder / "fields.csv", newline="") as table:
        theirs = openturns_seconds([[float(row["x"]), float(row["y"])] for row in csv.DictReader(table)])
    ours = float(in_process("fields", CLAY_BANK / "study.toml"))
    return report("Times faster than OpenTURNS", theirs / ours, 20, f"{1000 * ours:.0f} ms against {1000 * theirs:.0f} ms of CPU")
