"""SciPy baselines for the master equation: staggered differences, SuperLU and Radau.

    python3 scipy_master.py ramp-up CELLS
    python3 scipy_master.py spreading CELLS RELATIVE_TOLERANCE
    python3 scipy_master.py plane CELLS TOP_ORDER

Needs SciPy (Debian: python3-scipy). Prints the seconds taken (imports left out) and the L1 error
against tests/Cases/NAME.expected.json. CELLS is a multiple of that file's bin count.
"""
import json
import sys
import time
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import splu


def axis(cells):
    """Centres, inner faces, and the derivative from each to the other."""
    to_faces = sp.diags([-1.0, 1.0], [0, 1], (cells - 1, cells)) * cells
    return [(np.arange(cells) + 0.5) / cells, np.arange(1, cells) / cells], [to_faces, -to_faces.T]


def local(matrix):
    return sp.bmat([[sp.diags(entry.ravel()) for entry in row] for row in matrix])


def ramp_operator(cells, speed):
    (centres, faces), (to_faces, to_centres) = axis(cells)
    a, b = 9 * centres + 1, np.full(cells, 5.0)
    q = local([[a, -b], [-a, b]])
    a, b = 9 * faces + 1, np.full(cells - 1, 5.0)
    m = local([[a, b], [-a, b]])
    both = speed * sp.eye(2)
    return -sp.bmat([[q, sp.kron(both, to_centres)], [sp.kron(both, to_faces), m]], "csc")


def plane_operator(cells, top, speed=0.01):
    points, derivative = axis(cells)
    angles = np.linspace(0, 2 * np.pi, 4 * top + 4, endpoint=False)
    # order, shape, and whether the harmonic is odd in x and in y (odd ones live on faces)
    modes = [(k, np.cos(k * angles), k % 2, 0) for k in range(top + 1)]
    modes += [(k, np.sin(k * angles), 1 - k % 2, 1) for k in range(1, top + 1)]
    blocks = [[None] * len(modes) for _ in modes]
    for row, (order, shape, odd_x, odd_y) in enumerate(modes):
        c = 1 + 0.5 * np.outer(np.sin(2 * np.pi * points[odd_x]), np.cos(3 * np.pi * points[odd_y]))
        beta = 1 + 9 * (1 - np.tanh((c - 1) / 0.5)) / (1 + np.tanh(2))
        alpha = 10 / beta
        gamma = 11 - alpha - beta
        blocks[row][row] = local([[alpha, -gamma - beta * (order == 0)], [-alpha, beta + gamma]])
        for column, (_, other, from_x, from_y) in enumerate(modes):
            along_x = sp.kron(derivative[from_x], sp.eye(cells - from_y))
            along_y = sp.kron(sp.eye(cells - from_x), derivative[from_y])
            for heading, slope in (np.cos(angles), along_x), (np.sin(angles), along_y):
                weight = (shape * heading) @ other / (shape @ shape)
                if abs(weight) > 1e-12:
                    blocks[row][column] = sp.kron(speed * weight * sp.eye(2), slope)
    return -sp.bmat(blocks, "csc")


def stationary(operator, cells):
    """Pins the first unknown, solves for the rest, and sums the two states."""
    operator.eliminate_zeros()
    rest = splu(operator[1:, 1:]).solve(-operator[1:, 0].toarray().ravel())
    density = np.append(1, rest)[: 2 * cells].reshape(2, -1).sum(0)
    return density / density.mean()


def spreading(cells, tolerance, times):
    x = (np.arange(cells) + 0.5) / cells
    cloud, alpha = np.exp(-((x - 0.4) ** 2) / 0.005), 9 * x + 1
    cloud /= cloud.mean() * (alpha + 5)
    start, operator = np.concatenate([5 * cloud, alpha * cloud, np.zeros(2 * cells - 2)]), ramp_operator(cells, 0.05)
    run = solve_ivp(lambda _, u: operator @ u, (0, times[-1]), start, "Radau", times,
                    jac=operator, rtol=tolerance, atol=tolerance)
    return (run.y[:cells] + run.y[cells : 2 * cells]).T


name, cells = sys.argv[1], int(sys.argv[2])
expected = json.loads((Path(__file__).resolve().parents[2] / "tests" / "Cases" / f"{name}.expected.json").read_text())
bins, started = expected["bins"][0], time.perf_counter()
if name == "ramp-up":
    binned = stationary(ramp_operator(cells, 0.01), cells).reshape(bins, -1).mean(1)
elif name == "spreading":
    binned = spreading(cells, float(sys.argv[3]), expected["times"]).reshape(-1, bins, cells // bins).mean(2)
else:
    density = stationary(plane_operator(cells, int(sys.argv[3])), cells**2)
    binned = density.reshape(bins, -1, bins, cells // bins).mean((1, 3)).ravel()
print(f"{time.perf_counter() - started:.4f} {np.abs(binned - expected['master']).mean():.2e}")
