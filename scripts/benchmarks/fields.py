"""Random fields, against OpenTURNS: the KL basis of the clay bank, then 1,000 pairs of lognormal fields on its centroids."""
import csv
import time
from pathlib import Path

from .measure import feplugin, in_process, report
from .strength import CLAY_BANK


def openturns_seconds(centroids: list[list[float]], by_quadrature: bool) -> float:
    """P1 elements are OpenTURNS's usual route. Its fastest for this smooth model needs a basis and a rule chosen by hand."""
    import numpy as np
    import openturns as ot

    start = time.process_time()
    model = ot.SquaredExponential([50 / np.sqrt(2 * np.pi), 10 / np.sqrt(2 * np.pi)])
    box = ot.Interval([0, 0], [80, 30])
    if by_quadrature:
        legendre = ot.OrthogonalUniVariatePolynomialFunctionFactory(ot.LegendreFactory())
        basis = ot.OrthogonalProductFunctionFactory([legendre] * 2, ot.NormInfEnumerateFunction(2))
        rule = ot.GaussProductExperiment(ot.ComposedDistribution([ot.Uniform()] * 2), [14, 14])
        algorithm = ot.KarhunenLoeveQuadratureAlgorithm(box, box, model, rule, [basis.build(i) for i in range(100)], True, 0.05)
    else:
        algorithm = ot.KarhunenLoeveP1Algorithm(ot.IntervalMesher([40, 24]).build(box), model, 0.05)
    algorithm.run()
    modes = np.hstack([np.array(mode(centroids)) for mode in algorithm.getResult().getScaledModes()])
    first, second = (np.array(ot.Normal(modes.shape[1]).getSample(1000)) @ modes.T for _ in range(2))
    np.exp(0.29 * first), np.exp(0.2 * (np.sqrt(0.75) * second - 0.5 * first))
    return time.process_time() - start


def against_openturns(folder: Path) -> bool:
    feplugin("fields", CLAY_BANK, "--out", folder, "--set", "sampling.samples=1")
    with open(folder / "fields.csv", newline="") as table:
        centroids = [[float(row["x"]), float(row["y"])] for row in csv.DictReader(table)]
    usual, fastest = openturns_seconds(centroids, False), openturns_seconds(centroids, True)
    ours = float(in_process("fields", CLAY_BANK / "study.toml"))
    return report("Times faster than OpenTURNS", usual / ours, 20, f"{1000 * ours:.0f} ms of CPU against {1000 * usual:.0f} ms by P1 "
                  f"elements; {fastest / ours:.1f} times against {1000 * fastest:.0f} ms by quadrature")
