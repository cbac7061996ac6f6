"""Computes a study's reference values with the spectral solver, which shares no code or method with the library.

    python3 tests/Cases/remake.py STUDY.toml...            prints how far they are from the stored ones
    python3 tests/Cases/remake.py --write STUDY.toml...    stores them

STUDY.expected.json says what is wanted: "bins", and "times" for densities in time. For a new study, write just those;
a study with absorbing walls needs neither. It needs NumPy and SciPy, and ends with 1 if a stored value is off.
"""
import json
import sys
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / 'benchmarks' / 'peers' / 'spectral'))
import box
import line
from study import Study

# Each resolution is a pair: the change from the first to the second is the reference's error.
# Modes along x and the top angular order, by the dimension, where the field varies along x only:
ALONG_X = {1: ((192, 1), (256, 1)), 2: ((32, 12), (40, 16)), 3: ((32, 12), (40, 16))}
# The same in a field that changes, where every time step assembles the operator:
CHANGING = (24, 1), (32, 1)
# Points along each axis of the torus and the top angular order, where it varies along every axis:
IN_BOX = {2: ((96, 7), (128, 9)), 3: ((32, 2), (48, 3))}
# With several fields the reduced equation is solved densely, on an odd number of far fewer points.
POINTS_PER_DENSE_POINT = 3
EXIT_NODES = 48, 64

FIELD_VALUES = [0.25, 0.5, 0.75]
STORED_DIGITS = 13
ROUNDING = 1e-10
# A change between two resolutions tells the size of an error, and is no bound on it.
ERROR_MARGIN = 3


def distance(found, wanted):
    """The relative L1 distance, at the worst of the times."""
    found, wanted = np.atleast_2d(found), np.atleast_2d(wanted)
    return float((np.abs(found - wanted).sum(-1) / np.abs(wanted).sum(-1)).max())


def is_static(study):
    probe = [np.array([0.3])] * study.dimension
    return np.array_equal(study.field(*probe, t=0), study.field(*probe, t=1))


def has_one_field(study):
    return len(study.field_formulas) == 1


def densities_along_x(study, bins, times, modes, order):
    def means(density):
        return line.bin_means(density, study.size[0], bins[0]) / np.prod(study.size[1:])

    master = line.Master(study, modes, order)
    if not times:
        return {'master': means(master.stationary()), 'fokker_planck': means(line.fokker_planck(study, modes))}

    values = {'master': [means(density) for density in master.evolve(times, is_static(study))]}
    if is_static(study):
        values['fokker_planck'] = [means(density) for density in line.fokker_planck(study, modes, times)]
    return values


def densities_in_box(study, bins, points, order):
    is_mirrored = study.walls != 'periodic'
    if has_one_field(study):
        reduced = box.fokker_planck(study, bins)
    else:
        reduced = box.fokker_planck_on_torus(study, points // POINTS_PER_DENSE_POINT | 1, bins)
    return {'master': box.master(study, points, order, bins, is_mirrored), 'fokker_planck': reduced}


def exits(study, nodes):
    probability, mean_time = line.exit_statistics(study, nodes)
    return {'exit_probability_x_high': probability, 'mean_exit_time': mean_time}


def at_two_resolutions(study, bins, times):
    if study.walls == 'absorbing':
        return [exits(study, nodes) for nodes in EXIT_NODES]
    if max(bins[1:], default=1) > 1:
        return [densities_in_box(study, bins, *size) for size in IN_BOX[study.dimension]]
    sizes = ALONG_X[study.dimension] if is_static(study) else CHANGING
    return [densities_along_x(study, bins, times, *size) for size in sizes]


def reference(study, request):
    coarse, fine = at_two_resolutions(study, request.get('bins'), request.get('times'))
    error = max(distance(coarse[key], fine[key]) for key in fine)
    values = {
        **{key: request[key] for key in ('bins', 'times') if key in request},
        **fine,
        'reference_error': float(f'{error:.1e}'),
    }
    if has_one_field(study):
        values['c'] = request.get('c', FIELD_VALUES)
        values['drift_coefficient'], values['diffusion'] = study.transport(values['c'])
    return values


def rounded(value):
    if np.ndim(value) > 0:
        return [rounded(part) for part in value]
    return value if isinstance(value, int) else float(f'{value:.{STORED_DIGITS}g}')


def main(arguments):
    all_hold = True
    for path in [Path(argument) for argument in arguments if argument != '--write']:
        target = path.with_suffix('.expected.json')
        stored = json.loads(target.read_text())
        if 'standard_error' in stored:
            print(f'{path.stem}: its values are from a simulation, and are not remade')
            continue

        fresh = reference(Study(path), stored)
        if '--write' in arguments:
            target.write_text(json.dumps({key: rounded(value) for key, value in fresh.items()}) + '\n')
            continue

        change = max(distance(fresh[key], stored[key]) for key in stored if key != 'reference_error')
        allowed = ROUNDING + ERROR_MARGIN * (fresh['reference_error'] + stored['reference_error'])
        all_hold &= change <= allowed
        print(f'{path.stem}: {change:.1e} from the stored values, with {allowed:.1e} allowed', flush=True)
    return 0 if all_hold else 1


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
