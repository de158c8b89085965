"""Lower-bound limit analysis (Sloan 1988), as a check that shares no numerics with FePlugin.

If some stress field is in equilibrium and nowhere past yield with the strengths divided by F, the true FS is at least F.
Stress is linear in each triangle, and may jump between triangles so long as the tractions agree.
"""
from typing import Any

import numpy as np
from scipy import sparse

from .cones import Vector, largest_load

# The stresses at a corner are s = (σx + σy)/2, t = (σx − σy)/2 and τ; they are effective, with tension positive.
X, Y, SHEAR = np.array([1.0, 1, 0]), np.array([1.0, -1, 0]), np.array([0.0, 0, 1])


class Equations:
    """Rows of A x = λ b, where λ multiplies weight and water together."""

    def __init__(self) -> None:
        self.entries: list[tuple[int, int, float]] = []
        self.loads: list[float] = []

    def add(self, terms: list[tuple[int, Vector]], load: float) -> None:
        size = max(np.abs(weights).max() for _, weights in terms)
        self.entries += [(len(self.loads), 3 * corner + k, weights[k] / size) for corner, weights in terms for k in range(3) if weights[k]]
        self.loads.append(load / size)

    def matrix(self, corners: int) -> sparse.csr_matrix:
        rows, columns, values = zip(*self.entries)
        return sparse.csr_matrix((values, (rows, columns)), shape=(len(self.loads), 3 * corners))


def tractions(start: Vector, end: Vector) -> tuple[Vector, Vector]:
    """What gives the normal and the shear traction on a side from the stresses."""
    nx, ny = np.array([end[1] - start[1], start[0] - end[0]]) / np.hypot(*(end - start))
    return np.array([1, nx * nx - ny * ny, 2 * nx * ny]), np.array([0, -2 * nx * ny, nx * nx - ny * ny])


def load_factor(case: dict[str, Any], factor: float) -> float:
    """The multiple of its loads that a slope is shown to carry with its strengths divided by `factor`. The search ends at 1."""
    nodes, equations = np.array(case["nodes"]), Equations()
    sides: dict[tuple[int, int], int] = {}
    pressures: list[float] = []
    strengths: list[tuple[float, float]] = []

    def join(one: int, other: int, normal: Vector, shear: Vector) -> None:
        equations.add([(one, normal), (other, -normal)], pressures[one] - pressures[other])
        equations.add([(one, shear), (other, -shear)], 0)

    # Each element is cut into a fan of triangles. Triangle i has the corners 3i and 3i + 1 on the element's side, and 3i + 2 at its centre.
    for element in case["elements"]:
        corners, water, first = element["corners"], element["pressures"], len(pressures)
        count, centre, angle = len(corners), nodes[corners].mean(axis=0), np.arctan(element["tan_friction"] / factor)
        for i in range(count):
            own, after = first + 3 * i, (i + 1) % count
            points = np.array([nodes[corners[i]], nodes[corners[after]], centre])
            dx, dy = np.linalg.inv(np.column_stack([points - centre, np.ones(3)]))[:2]
            pressures += [water[i], water[after], water[-1]]
            strengths += 3 * [(element["cohesion"] / factor * np.cos(angle), np.sin(angle))]
            equations.add([(own + k, dx[k] * X + dy[k] * SHEAR) for k in range(3)], dx @ pressures[own:])
            equations.add([(own + k, dx[k] * SHEAR + dy[k] * Y) for k in range(3)], dy @ pressures[own:] + element["unit_weight"])
            sides[corners[i], corners[after]] = own
        for i in range(count):
            own, before = first + 3 * i, first + 3 * ((i - 1) % count)
            join(own, before + 1, *tractions(nodes[corners[i]], centre))
            join(own + 2, before + 2, *tractions(nodes[corners[i]], centre))

    for (start, end), own in sides.items():
        if start < end and (end, start) in sides:
            join(own, sides[end, start] + 1, *tractions(nodes[start], nodes[end]))
            join(own + 1, sides[end, start], *tractions(nodes[start], nodes[end]))

    # The base takes any traction, and is not listed. An end is on rollers, and has no `ponding`.
    for side in case["sides"]:
        own, (normal, shear) = sides[side["from"], side["to"]], tractions(nodes[side["from"]], nodes[side["to"]])
        for k in range(2):
            equations.add([(own + k, shear)], 0)
            if side["ponding"]:
                equations.add([(own + k, normal)], pressures[own + k] - side["ponding"][k])

    stress = 20 * np.ptp(nodes[:, 1]) / 5
    cohesion, friction = np.array(strengths).T
    return largest_load(equations.matrix(len(pressures)), np.array(equations.loads) / stress, cohesion / stress, friction)
