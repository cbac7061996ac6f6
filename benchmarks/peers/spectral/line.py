"""Spectral reference solutions for fields that vary along x only, in any dimension.

Galerkin in Legendre or Fourier bases: on purpose not the finite differences that the product uses.
In the frame of a field that moves at the velocity w, the harmonic of order l about the x axis obeys

    du_l/dt = -A_l u_l - d/dx v (below_l u_(l-1) + above_l u_(l+1)) + w du_l/dx + D0 d2u_l/dx2,

with A_l and the speeds v from study.py. For a smooth field, expect the error to fall exponentially with the modes.
"""
from collections import namedtuple

import numpy as np
import scipy.linalg as la
from numpy.polynomial import chebyshev, legendre
from scipy.integrate import solve_ivp

# Nodes beyond two for each mode, which resolve the coefficients between two basis functions.
SPARE_NODES = 40
NODES_PER_BIN = 60
RELATIVE_OVER_ABSOLUTE_TOLERANCE = 100
# Along x, as the backward equation orders them.
HEADINGS = 1, -1

# A row for each point, and a column for each function.
Basis = namedtuple('Basis', 'values slopes')


def gauss(length, count):
    """Gauss-Legendre nodes and weights from 0 to a length."""
    nodes, weights = legendre.leggauss(count)
    return (nodes + 1) * length / 2, weights * length / 2


def quadrature(study, modes):
    return gauss(study.size[0], 2 * modes + SPARE_NODES)


def integrals(tests, weights, trials):
    """The weighted integral of each test function (a row) times each trial function (a column)."""
    return (tests.T * weights) @ trials


def fourier_basis(length, x, modes):
    wavenumbers = 2 * np.pi / length * np.arange(1, modes // 2 + 1)
    phase = np.outer(x, wavenumbers)
    constant = np.ones((len(x), 1))
    values = np.hstack([constant, np.cos(phase), np.sin(phase)])
    slopes = np.hstack([0 * constant, -wavenumbers * np.sin(phase), wavenumbers * np.cos(phase)])
    return Basis(values, slopes)


def legendre_basis(length, x, modes, is_zero_at_walls):
    """The polynomials P_k, or P_k - P_(k+2), which vanish at both ends."""
    identity = np.eye(modes + 1)
    series = identity[:, :-2] - identity[:, 2:] if is_zero_at_walls else identity[:, :-1]
    polynomials = legendre.legvander(2 * x / length - 1, modes)
    values = polynomials @ series
    slopes = polynomials[:, :-1] @ legendre.legder(series) * 2 / length
    return Basis(values, slopes)


def basis(study, x, modes, order=0):
    """Odd angular orders vanish at a reflecting wall."""
    if study.walls == 'periodic':
        return fourier_basis(study.size[0], x, modes)
    return legendre_basis(study.size[0], x, modes, is_zero_at_walls=order % 2 == 1)


def as_function(study, modes, coefficients):
    return lambda x: basis(study, x, modes).values @ coefficients


def coupling(order, dimension):
    """Weights of the orders below and above in the streaming term."""
    if order == 0:
        return 0, 1
    if dimension == 1:
        return 1, 0
    if dimension == 2:
        return .5, .5
    return order / (2 * order + 1), (order + 1) / (2 * order + 1)


class Master:
    """mass du/dt = operator u. The unknowns run by angular order, then by state, then by mode."""

    def __init__(self, study, modes, top_order):
        self.study = study
        self.modes = modes
        self.orders = range(2 if study.dimension == 1 else top_order + 1)
        self.x, self.weights = quadrature(study, modes)
        self.bases = [basis(study, self.x, modes, order) for order in self.orders]

        edges = np.cumsum([0] + [study.state_count * each.values.shape[1] for each in self.bases])
        self.unknowns_of = [slice(edges[order], edges[order + 1]) for order in self.orders]
        overlaps = [integrals(each.values, self.weights, each.values) for each in self.bases]
        self.mass = la.block_diag(*[self.in_each_state(overlap) for overlap in overlaps])

    def in_each_state(self, matrix):
        return np.kron(np.eye(self.study.state_count), matrix)

    def advection_and_diffusion(self, order):
        values, slopes = self.bases[order]
        advection = self.study.field_velocity[0] * (values.T * self.weights) @ slopes
        diffusion = self.study.diffusivity * (slopes.T * self.weights) @ slopes
        return self.in_each_state(advection - diffusion)

    def decay(self, c, order):
        values = self.bases[order].values
        local = self.study.decay(c, order)
        states = range(self.study.state_count)
        return np.block([[integrals(values, self.weights * local[:, i, j], values) for j in states] for i in states])

    def streaming(self, c, order, neighbour):
        """By parts, so the derivative is on the test function."""
        slopes = self.bases[order].slopes
        values = self.bases[neighbour].values
        return la.block_diag(*[integrals(slopes, self.weights * speed, values) for speed in self.study.speeds(c).T])

    def operator(self, t=0.0):
        c = self.study.field(self.x, t=t)
        matrix = np.zeros_like(self.mass)
        for order, rows in enumerate(self.unknowns_of):
            matrix[rows, rows] = self.advection_and_diffusion(order)
            matrix[rows, rows] -= self.decay(c, order)
            for neighbour, weight in zip((order - 1, order + 1), coupling(order, self.study.dimension)):
                if neighbour in self.orders:
                    matrix[rows, self.unknowns_of[neighbour]] = weight * self.streaming(c, order, neighbour)
        return matrix

    def density(self, unknowns):
        """The sum over the states, as a function of x."""
        by_state = unknowns[self.unknowns_of[0]].reshape(self.study.state_count, -1)
        return as_function(self.study, self.modes, by_state.sum(0))

    def stationary(self):
        """The first equation follows from the others, so a unit mass takes its place."""
        matrix = self.operator()
        matrix[0] = 0
        matrix[0, self.unknowns_of[0]] = np.tile(self.weights @ self.bases[0].values, self.study.state_count)
        right_side = np.zeros(len(matrix))
        right_side[0] = 1
        return self.density(la.solve(matrix, right_side))

    def start_load(self):
        """The start times the mass matrix: headings are uniform, and the states in their local balance."""
        density = self.study.start_density(self.x)
        density = density / (self.weights @ density)
        by_state = density[:, None] * self.study.occupancy(self.study.field(self.x))
        load = np.zeros(len(self.mass))
        load[self.unknowns_of[0]] = integrals(self.bases[0].values, self.weights, by_state).T.ravel()
        return load

    def evolve(self, times, is_static, tolerance=1e-10):
        """The density at each time: by the matrix exponential in a static field, and otherwise by steps."""
        load = self.start_load()
        inverse_mass = la.inv(self.mass)
        if is_static:
            generator = inverse_mass @ self.operator()
            return [self.density(la.expm(generator * t) @ inverse_mass @ load) for t in times]

        def time_derivative(t, unknowns):
            return inverse_mass @ (self.operator(t) @ unknowns)

        run = solve_ivp(time_derivative, (0, times[-1]), inverse_mass @ load, 'DOP853', times,
                        rtol=tolerance, atol=tolerance / RELATIVE_OVER_ABSOLUTE_TOLERANCE)
        return [self.density(unknowns) for unknowns in run.y.T]


def fokker_planck(study, modes, times=None):
    """Weak form of the reduced flux, in the field's frame: the density at each time, or the stationary one."""
    x, weights = quadrature(study, modes)
    values, slopes = basis(study, x, modes)
    (velocity,), diffusion = study.flux(x)
    drift = integrals(slopes, weights * (velocity - study.field_velocity[0]), values)
    operator = drift - integrals(slopes, weights * diffusion, slopes)

    if not times:
        operator[0] = weights @ values
        unit_mass = np.eye(len(operator))[0]
        return as_function(study, modes, la.solve(operator, unit_mass))

    start = study.start_density(x)
    load = values.T @ (weights * start)
    inverse_mass = la.inv(integrals(values, weights, values))

    def coefficients(t):
        return la.expm(inverse_mass @ operator * t) @ inverse_mass @ load / (weights @ start)

    return [as_function(study, modes, coefficients(t)) for t in times]


def bin_means(density, length, bins):
    x, weights = gauss(length / bins, NODES_PER_BIN)
    masses = np.array([weights @ density(x + index * length / bins) for index in range(bins)])
    return masses * bins / length


def backward_operator(study, c, derivative):
    """The adjoint of the master equation in 1D. Its rows, and its columns, have the axes heading, state and node."""
    speeds = study.speeds(c)
    density_decay = study.decay(c, 0)
    heading_decay = study.decay(c, 1)
    keeping_heading = (density_decay + heading_decay) / 2
    reversing = (density_decay - heading_decay) / 2

    shape = len(HEADINGS), study.state_count, len(derivative)
    operator = np.zeros(shape + shape)
    for heading, sign in enumerate(HEADINGS):
        for state in range(study.state_count):
            rows = operator[heading, state]
            streaming = sign * speeds[:, state, None] * derivative
            rows[:, heading, state] = streaming + study.diffusivity * derivative @ derivative
            for target in range(study.state_count):
                rows[:, heading, target] -= np.diag(keeping_heading[:, target, state])
                rows[:, 1 - heading, target] -= np.diag(reversing[:, target, state])
    return operator


def exit_nodes(study, sign, speed, last_node):
    """Where a robot of one heading and state can leave: at both walls by diffusion, or else at the wall ahead."""
    if study.diffusivity:
        return [0, last_node]
    if not speed.any():
        return []
    return [last_node if sign > 0 else 0]


def start_occupancy(study, position):
    if 'state' in study.start:
        return np.eye(study.state_count)[study.states.index(study.start['state'])]
    return study.occupancy(study.field(np.float64(position)))


def exit_statistics(study, degree):
    """Backward equation in 1D, both walls absorbing: (chance to leave by x+, mean exit time).

    By Chebyshev collocation. The operator takes the chance to 0, and the mean time to -1.
    """
    length = study.size[0]
    nodes = -np.cos(np.pi * np.arange(degree + 1) / degree)
    to_series = la.inv(chebyshev.chebvander(nodes, degree))
    derivative = chebyshev.chebvander(nodes, degree - 1) @ chebyshev.chebder(to_series) * 2 / length
    c = study.field((nodes + 1) * length / 2)
    operator = backward_operator(study, c, derivative)

    shape = len(HEADINGS), study.state_count, len(nodes)
    chance_right_side = np.zeros(shape)
    time_right_side = -np.ones(shape)
    for heading, sign in enumerate(HEADINGS):
        for state, speed in enumerate(study.speeds(c).T):
            for node in exit_nodes(study, sign, speed, last_node=degree):
                unknown = heading, state, node
                operator[unknown] = 0
                operator[unknown][unknown] = 1
                chance_right_side[unknown] = node == degree
                time_right_side[unknown] = 0

    right_sides = np.stack([chance_right_side.ravel(), time_right_side.ravel()], 1)
    solved = la.solve(operator.reshape(len(right_sides), -1), right_sides).reshape(shape + (-1,))

    # Averages each question (q) over the headings (h), the states (s) and the nodes (n) of the start.
    position = study.start['position'][0]
    interpolation = (chebyshev.chebvander(2 * position / length - 1, degree) @ to_series)[0]
    return np.einsum('hsnq,n,s->q', solved, interpolation, start_occupancy(study, position)) / len(HEADINGS)
