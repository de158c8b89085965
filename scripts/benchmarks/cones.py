"""A primal-dual interior-point method for limit analysis, with Nesterov-Todd scaling and Mehrotra's corrector.

cvxopt's own cone solver takes no advantage of many small cones, so only its CHOLMOD is used.
"""
from typing import Callable

import numpy as np
import numpy.typing as npt
from cvxopt import cholmod, matrix, spmatrix
from scipy import sparse

Vector = npt.NDArray[np.float64]
J = np.array([1.0, -1, -1])

# A stress field counts once it misses equilibrium and yield by less than this, in the units given.
TOLERANCE = 1e-5


def inner(a: Vector, b: Vector) -> Vector:
    return np.asarray(np.einsum("ni,ni->n", a, b))


def apply(blocks: Vector, a: Vector) -> Vector:
    return np.asarray(np.einsum("nij,nj->ni", blocks, a))


def product(a: Vector, b: Vector) -> Vector:
    return np.column_stack([inner(a, b), a[:, :1] * b[:, 1:] + b[:, :1] * a[:, 1:]])


def quotient(b: Vector, a: Vector) -> Vector:
    first = (inner(a * J, b) / inner(a * J, a))[:, None]
    return np.column_stack([first, (b[:, 1:] - first * a[:, 1:]) / a[:, :1]])


def reach(a: Vector, step: Vector) -> float:
    """The multiple of a step at which some point leaves its cone."""
    c, b, square = inner(a * J, a), inner(a * J, step), inner(step * J, step)
    return float(1 / max(((np.sqrt(np.maximum(b * b - square * c, 0)) - b) / c).max(), 1e-9))


def inverse_scaling(s: Vector, z: Vector) -> Vector:
    """W⁻¹, where W z = W⁻¹ s."""
    size_s, size_z = np.sqrt(inner(s * J, s))[:, None], np.sqrt(inner(z * J, z))[:, None]
    middle = (s / size_s + z * J / size_z) / np.sqrt(2 + 2 * inner(s / size_s, z / size_z))[:, None]
    v = (middle + [1, 0, 0]) * J / np.sqrt(2 + 2 * middle[:, :1])
    return np.asarray(np.sqrt(size_z / size_s)[:, None] * (2 * v[:, :, None] * v[:, None, :] - np.diag(J)))


def factorise(symmetric: sparse.csr_matrix) -> Callable[[Vector], Vector]:
    # Four triangles that meet in a cross make one equation redundant, so the diagonal needs a little more.
    lower = sparse.tril(symmetric + sparse.diags(1e-12 * symmetric.diagonal())).tocoo()
    packed = spmatrix(matrix(lower.data), matrix(lower.row.astype(np.int64)), matrix(lower.col.astype(np.int64)))
    factor = cholmod.symbolic(packed)
    cholmod.numeric(packed, factor)

    def solve(right: Vector) -> Vector:
        result = matrix(right)
        cholmod.solve(factor, result)
        return np.array(result).ravel()
    return solve


def largest_load(a: sparse.csr_matrix, b: Vector, cohesion: Vector, friction: Vector) -> float:
    """The largest λ found, up to 1, with A x = λ b and √(t² + τ²) ≤ cohesion − friction·s in each triple (s, t, τ) of x."""
    n = len(cohesion)
    h, g = np.outer(cohesion, [1, 0, 0]), np.column_stack([friction, -np.ones(n), -np.ones(n)])
    x, y, s, z = np.zeros((n, 3)), np.zeros(len(b)), np.outer(1 + cohesion, [1, 0, 0]), np.outer(np.ones(n), [1.0, 0, 0])
    load, best = 0.0, 0.0
    for _ in range(80):
        unbalanced, outside = load * b - a @ x.ravel(), h - g * x - s
        if max(np.abs(unbalanced).max(), (np.hypot(x[:, 1], x[:, 2]) - cohesion + friction * x[:, 0]).max()) < TOLERANCE:
            best = max(best, load)
            if best >= 1 or inner(s, z).sum() < 1e-3 * n * load:
                break
        w = inverse_scaling(s, z)
        scaled, wg = apply(w, s), w * g[:, None, :]

        # With no friction the mean stress is free, and needs a little stiffness of its own.
        compliance = np.linalg.inv(wg.transpose(0, 2, 1) @ wg + 1e-3 * np.eye(3))
        try:
            solve = factorise(a @ sparse.bsr_matrix((compliance, np.arange(n), np.arange(n + 1))).tocsr() @ a.T)
        except ArithmeticError:
            break
        of_load, dual = solve(b), -(a.T @ y).reshape(n, 3) - g * z

        def direction(target: Vector) -> tuple[Vector, Vector, float, Vector, Vector]:
            shift = apply(w, outside) - quotient(target, scaled)
            force = dual + g * apply(w, shift)
            dy = solve(a @ apply(compliance, force).ravel() - unbalanced)
            more = float((b @ (y + dy) + n) / (b @ of_load))
            dy -= more * of_load
            dx = apply(compliance, force - (a.T @ dy).reshape(n, 3))
            return dx, dy, more, apply(w, outside - g * dx), apply(wg, dx) - shift

        *_, ds, dz = direction(-product(scaled, scaled))
        centring = max(0.05, (1 - min(1, reach(scaled, ds), reach(scaled, dz))) ** 3) * inner(s, z).mean()
        dx, dy, more, ds, dz = direction(centring * np.array([1, 0, 0]) - product(scaled, scaled) - product(ds, dz))
        step = min(1, 0.95 * reach(scaled, ds), 0.95 * reach(scaled, dz))
        x, y, load, s, z = x + step * dx, y + step * dy, load + step * more, s + step * (outside - g * dx), z + step * apply(w, dz)
    return min(best, 1)
