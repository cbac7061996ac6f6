"""The spectral reference as a peer: its best time at the coarsest settings tried that reach an error.

    python3 race.py STUDY.toml ERROR      (the study needs its .expected.json)

Prints JSON with the seconds, the error reached, the modes and the angular order. The search for those settings is
not timed. Expect some tens of modes for a smooth field.
"""
import json
import sys
import time
from collections import namedtuple
from pathlib import Path

import numpy as np

import box
import line
from study import Study

MODES = 8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 192, 256
# The top angular orders to try, by the dimension.
ORDERS = {1: [1], 2: [1, 2, 3, 5], 3: [1, 2]}
# Of the time stepper or of GMRES, loosest first.
TOLERANCES = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10

NODES_PER_BIN = 12
# A field that has the same value here at two times is taken to be static.
PROBE_POSITION = .3
LEAST_TIMED_RUNS = 3
LEAST_TIMED_SECONDS = 1

Settings = namedtuple('Settings', 'modes order tolerance')


def is_static(study):
    probe = np.array([PROBE_POSITION])
    return np.array_equal(study.field(probe, t=0), study.field(probe, t=1))


def bin_means(densities, length, bins):
    """Quicker than line.bin_means: fewer nodes, and each density is evaluated once."""
    width = length / bins
    nodes, weights = line.gauss(width, NODES_PER_BIN)
    points = (np.arange(bins)[:, None] * width + nodes).ravel()
    return np.array([density(points).reshape(bins, -1) @ weights / width for density in densities])


class Race:
    def __init__(self, path):
        self.study = Study(path)
        expected = json.loads(path.with_suffix('.expected.json').read_text())
        self.bins = expected['bins']
        self.times = expected.get('times')
        self.reference = np.atleast_2d(expected['master'])

    def solve(self, settings):
        study = self.study
        if study.dimension > 1:
            is_mirrored = study.walls != 'periodic'
            return box.master(study, settings.modes, settings.order, self.bins, is_mirrored, settings.tolerance)

        equation = line.Master(study, settings.modes, settings.order)
        if self.times is None:
            densities = [equation.stationary()]
        else:
            densities = equation.evolve(self.times, is_static(study), settings.tolerance)
        return bin_means(densities, study.size[0], self.bins[0])

    def error(self, settings):
        """The relative L1 error, at the worst of the times."""
        distances = np.abs(self.solve(settings) - self.reference).sum(-1)
        return (distances / self.reference.sum(-1)).max()

    def coarsest_settings(self, goal):
        for modes in MODES:
            for order in ORDERS[self.study.dimension]:
                candidates = [Settings(modes, order, tolerance) for tolerance in TOLERANCES]
                tightest = candidates[-1]
                if self.error(tightest) <= goal:
                    return next(settings for settings in candidates if self.error(settings) <= goal)
        sys.exit('No resolution tried reaches that error.')

    def best_seconds(self, settings):
        seconds = []
        while len(seconds) < LEAST_TIMED_RUNS or sum(seconds) < LEAST_TIMED_SECONDS:
            started = time.perf_counter()
            self.solve(settings)
            seconds.append(time.perf_counter() - started)
        return min(seconds)


def main(path, goal):
    race = Race(Path(path))
    settings = race.coarsest_settings(float(goal))
    print(json.dumps({
        'seconds': race.best_seconds(settings),
        'error': race.error(settings),
        'modes': settings.modes,
        'order': settings.order,
    }))


if __name__ == '__main__':
    main(*sys.argv[1:])
