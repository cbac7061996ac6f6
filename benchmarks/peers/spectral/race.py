"""The spectral reference as a peer: its best time at the coarsest settings tried that reach an error.

    python3 race.py STUDY.toml ERROR      (the study needs its .expected.json)

The search for those settings is not timed.
"""
import json
import sys
import time
from pathlib import Path

import numpy as np

import box
import line
from study import Study

MODES = 8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 192, 256
ORDERS = {1: [1], 2: [1, 2, 3, 5], 3: [1, 2]}
# Of the time stepper or of GMRES, loosest first.
TOLERANCES = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10

path, goal = Path(sys.argv[1]), float(sys.argv[2])
study = Study(path)
expected = json.loads(path.with_suffix('.expected.json').read_text())
wanted = np.atleast_2d(expected['master'])


def solve(modes, order, tolerance):
    if study.dimension > 1:
        return box.master(study, modes, order, expected['bins'], study.walls != 'periodic', tolerance)
    equation = line.Master(study, modes, 1)
    if 'times' in expected:
        probe = np.array([.3])
        static = np.array_equal(study.field(probe, t=0), study.field(probe, t=1))
        densities = equation.evolve(expected['times'], static, tolerance)
    else:
        densities = [equation.stationary()]
    bins = expected['bins'][0]
    width = study.size[0] / bins
    nodes, weights = line.gauss(width, 12)
    points = (np.arange(bins)[:, None] * width + nodes).ravel()
    return np.array([density(points).reshape(bins, -1) @ weights / width for density in densities])


def error(*settings):
    return (np.abs(solve(*settings) - wanted).sum(-1) / wanted.sum(-1)).max()


def coarsest():
    for modes in MODES:
        for order in ORDERS[study.dimension]:
            if error(modes, order, TOLERANCES[-1]) <= goal:
                return modes, order, next(each for each in TOLERANCES if error(modes, order, each) <= goal)
    sys.exit('No resolution tried reaches that error.')


settings = coarsest()
times = []
while len(times) < 3 or sum(times) < 1:
    started = time.perf_counter()
    solve(*settings)
    times.append(time.perf_counter() - started)
print(json.dumps({'seconds': min(times), 'error': error(*settings), 'modes': settings[0], 'order': settings[1]}))
