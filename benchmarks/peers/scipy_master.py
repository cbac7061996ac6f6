"""SciPy baselines for the master equation: staggered differences, SuperLU and Radau.

    python3 scipy_master.py ramp-up CELLS
    python3 scipy_master.py spreading CELLS RELATIVE_TOLERANCE
    python3 scipy_master.py plane CELLS TOP_ORDER

Each state's density is expanded in harmonics of the heading, which gives du/dt = -(decay + streaming) u.
Along each axis, even harmonics live on the cells' centres, and odd ones on the inner faces: on a wall they are zero.

Needs SciPy (Debian: python3-scipy). Prints the seconds taken (imports left out) and the L1 error
against tests/Cases/NAME.expected.json. CELLS is a multiple of that file's bin count.
Expect an error of second order in the cell size: 1e-6 for ramp-up with 240 cells.
"""
import json
import sys
import time
from collections import namedtuple
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import splu

CASES = Path(__file__).resolve().parents[2] / "tests" / "Cases"

# The studies' parameters, as in their files.
STATES = 2
SPEED = 0.01
SPREADING_SPEED = 0.05
RAMP_BETA = 5.0
CLOUD_CENTRE = 0.4
CLOUD_SPREAD = 0.005
LOW_RATE = 1
HIGH_RATE = 10

# A smaller coupling between two harmonics is rounding.
LEAST_COUPLING = 1e-12

# The points of one kind along an axis, and the derivative from them to those of the other kind.
Points = namedtuple("Points", "positions derivative")
# The shape is sampled at evenly spaced headings. A parity is 0 if even and 1 if odd.
Harmonic = namedtuple("Harmonic", "order shape parity_x parity_y")


def cell_centres(cells):
    return (np.arange(cells) + 0.5) / cells


def staggered_axis(cells):
    """The centres and the inner faces, so that a parity picks its points."""
    to_faces = sp.diags([-1.0, 1.0], [0, 1], (cells - 1, cells)) * cells
    return Points(cell_centres(cells), to_faces), Points(np.arange(1, cells) / cells, -to_faces.T)


def pointwise(matrix):
    """The operator of a matrix over the states, whose entries have a value at each point."""
    return sp.bmat([[sp.diags(entry.ravel()) for entry in row] for row in matrix])


def ramp_alpha(x):
    return 9 * x + 1


def ramp_operator(cells, speed):
    centres, faces = staggered_axis(cells)

    alpha = ramp_alpha(centres.positions)
    beta = np.full(cells, RAMP_BETA)
    density_decay = pointwise([[alpha, -beta], [-alpha, beta]])

    alpha = ramp_alpha(faces.positions)
    beta = np.full(cells - 1, RAMP_BETA)
    heading_decay = pointwise([[alpha, beta], [-alpha, beta]])

    speeds = speed * sp.eye(STATES)
    divergence = sp.kron(speeds, faces.derivative)
    gradient = sp.kron(speeds, centres.derivative)
    return -sp.bmat([[density_decay, divergence], [gradient, heading_decay]], "csc")


def plane_decay(x, y, order):
    """Adaptive motif 2. A uniform turn, at the rate beta, keeps only the harmonic of order 0."""
    c = 1 + 0.5 * np.outer(np.sin(2 * np.pi * x), np.cos(3 * np.pi * y))
    beta = LOW_RATE + (HIGH_RATE - LOW_RATE) * (1 - np.tanh((c - 1) / 0.5)) / (1 + np.tanh(2))
    alpha = HIGH_RATE * LOW_RATE / beta
    gamma = HIGH_RATE + LOW_RATE - alpha - beta
    return pointwise([[alpha, -gamma - beta * (order == 0)], [-alpha, beta + gamma]])


def plane_operator(cells, top_order):
    axis = staggered_axis(cells)
    angles = np.linspace(0, 2 * np.pi, 4 * top_order + 4, endpoint=False)
    harmonics = [Harmonic(k, np.cos(k * angles), k % 2, 0) for k in range(top_order + 1)]
    harmonics += [Harmonic(k, np.sin(k * angles), 1 - k % 2, 1) for k in range(1, top_order + 1)]

    blocks = [[None] * len(harmonics) for _ in harmonics]
    for row, target in enumerate(harmonics):
        x = axis[target.parity_x].positions
        y = axis[target.parity_y].positions
        blocks[row][row] = plane_decay(x, y, target.order)
        for column, source in enumerate(harmonics):
            along_x = sp.kron(axis[source.parity_x].derivative, sp.eye(cells - source.parity_y))
            along_y = sp.kron(sp.eye(cells - source.parity_x), axis[source.parity_y].derivative)
            for heading, derivative in (np.cos(angles), along_x), (np.sin(angles), along_y):
                coupling = (target.shape * heading) @ source.shape / (target.shape @ target.shape)
                if abs(coupling) > LEAST_COUPLING:
                    blocks[row][column] = sp.kron(SPEED * coupling * sp.eye(STATES), derivative)
    return -sp.bmat(blocks, "csc")


def stationary(operator, cells):
    """Pins the first unknown, solves for the rest, and sums the two states."""
    operator.eliminate_zeros()
    rest = splu(operator[1:, 1:]).solve(-operator[1:, 0].toarray().ravel())
    unknowns = np.append(1, rest)
    density = unknowns[: STATES * cells].reshape(STATES, -1).sum(0)
    return density / density.mean()


def spreading(cells, tolerance, times):
    """The density at each time, from a Gaussian cloud with the states in their local balance."""
    x = cell_centres(cells)
    alpha = ramp_alpha(x)
    cloud = np.exp(-((x - CLOUD_CENTRE) ** 2) / CLOUD_SPREAD)
    cloud /= cloud.mean() * (alpha + RAMP_BETA)
    mean_headings = np.zeros(STATES * (cells - 1))
    start = np.concatenate([RAMP_BETA * cloud, alpha * cloud, mean_headings])

    operator = ramp_operator(cells, SPREADING_SPEED)
    run = solve_ivp(lambda _, u: operator @ u, (0, times[-1]), start, "Radau", times,
                    jac=operator, rtol=tolerance, atol=tolerance)
    return (run.y[:cells] + run.y[cells : STATES * cells]).T


def binned_density(name, cells, setting, expected):
    bins = expected["bins"][0]
    if name == "ramp-up":
        density = stationary(ramp_operator(cells, SPEED), cells)
        return density.reshape(bins, -1).mean(1)
    if name == "spreading":
        densities = spreading(cells, float(setting), expected["times"])
        return densities.reshape(-1, bins, cells // bins).mean(2)
    density = stationary(plane_operator(cells, int(setting)), cells**2)
    return density.reshape(bins, -1, bins, cells // bins).mean((1, 3)).ravel()


def main(name, cells, setting=None):
    expected = json.loads((CASES / f"{name}.expected.json").read_text())
    started = time.perf_counter()
    binned = binned_density(name, int(cells), setting, expected)
    seconds = time.perf_counter() - started
    error = np.abs(binned - expected["master"]).mean()
    print(f"{seconds:.4f} {error:.2e}")


if __name__ == "__main__":
    main(*sys.argv[1:])
