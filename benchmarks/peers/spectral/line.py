"""Spectral reference solutions for fields that vary along x only, in any dimension.

Galerkin in Legendre or Fourier bases: on purpose not the finite differences that the product uses.
"""
import numpy as np
import scipy.linalg as la
from numpy.polynomial import chebyshev, legendre
from scipy.integrate import solve_ivp


def gauss(length, count):
    nodes, weights = legendre.leggauss(count)
    return (nodes + 1) * length / 2, weights * length / 2


def basis(study, x, count, odd):
    """Values and slopes; odd angular orders vanish at a reflecting wall."""
    length = study.size[0]
    if study.walls == 'periodic':
        k = 2 * np.pi / length * np.arange(1, count // 2 + 1)
        phase, one = np.outer(x, k), np.ones((len(x), 1))
        return (np.hstack([one, np.cos(phase), np.sin(phase)]),
                np.hstack([0 * one, -k * np.sin(phase), k * np.cos(phase)]))
    series = np.eye(count + 1)
    series = series[:, :-2] - series[:, 2:] if odd else series[:, :-1]
    powers = legendre.legvander(2 * x / length - 1, count)
    return powers @ series, powers[:, :-1] @ legendre.legder(series) * 2 / length


def coupling(order, dimension):
    """Weights of the orders below and above in the streaming term."""
    if order == 0:
        return 0, 1
    return {1: (1, 0), 2: (.5, .5), 3: (order / (2 * order + 1), (order + 1) / (2 * order + 1))}[dimension]


class Master:
    def __init__(self, study, count, top_order):
        self.study, self.count = study, count
        self.orders = range(2 if study.dimension == 1 else top_order + 1)
        self.x, self.w = gauss(study.size[0], 2 * count + 40)
        self.bases = [basis(study, self.x, count, order % 2) for order in self.orders]
        self.edges = np.cumsum([0] + [study.n * b.shape[1] for b, _ in self.bases])
        self.mass = la.block_diag(*[np.kron(np.eye(study.n), (b.T * self.w) @ b) for b, _ in self.bases])

    def operator(self, t=0.0):
        s, w, e = self.study, self.w, self.edges
        c, out = s.field(self.x, t=t), np.zeros_like(self.mass)
        for order, (b, slope) in enumerate(self.bases):
            rows, decay = slice(e[order], e[order + 1]), s.decay(c, order)
            out[rows, rows] = np.kron(np.eye(s.n), s.frame[0] * (b.T * w) @ slope - s.d0 * (slope.T * w) @ slope)
            out[rows, rows] -= np.block([[(b.T * (w * decay[:, i, j])) @ b for j in range(s.n)] for i in range(s.n)])
            for other, weight in zip((order - 1, order + 1), coupling(order, s.dimension)):
                if other in self.orders:
                    out[rows, e[other]:e[other + 1]] = weight * la.block_diag(*[(slope.T * (w * v)) @ self.bases[other][0] for v in s.speeds(c).T])
        return out

    def density(self, u):
        total = u[:self.edges[1]].reshape(self.study.n, -1).sum(0)
        return lambda x: basis(self.study, x, self.count, False)[0] @ total

    def stationary(self):
        a, rhs = self.operator(), np.zeros(len(self.mass))
        a[0], rhs[0] = 0, 1
        a[0, :self.edges[1]] = np.tile(self.w @ self.bases[0][0], self.study.n)
        return self.density(la.solve(a, rhs))

    def evolve(self, times, static, tolerance=1e-10):
        s = self.study
        start = s.value(s.start['density'], x=self.x) + 0 * self.x
        start = (start / (self.w @ start))[:, None] * s.occupancy(s.field(self.x))
        load = np.zeros(len(self.mass))
        load[:self.edges[1]] = ((self.bases[0][0].T * self.w) @ start).T.ravel()
        inverse = la.inv(self.mass)
        if static:
            a = inverse @ self.operator()
            return [self.density(la.expm(a * t) @ inverse @ load) for t in times]
        run = solve_ivp(lambda t, u: inverse @ (self.operator(t) @ u), (0, times[-1]), inverse @ load,
                        'DOP853', times, rtol=tolerance, atol=tolerance / 100)
        return [self.density(u) for u in run.y.T]


def fokker_planck(study, count, times=None):
    """Weak form of the reduced flux, in the field's frame."""
    x, w = gauss(study.size[0], 2 * count + 40)
    b, slope = basis(study, x, count, False)
    (velocity,), diffusion = study.flux(x)
    a = (slope.T * (w * (velocity - study.frame[0]))) @ b - (slope.T * (w * diffusion)) @ slope
    density = lambda u: lambda y: basis(study, y, count, False)[0] @ u
    if times:
        start, inverse = study.value(study.start['density'], x=x) + 0 * x, la.inv((b.T * w) @ b)
        return [density(la.expm(inverse @ a * t) @ inverse @ (b.T @ (w * start)) / (w @ start)) for t in times]
    a[0] = w @ b
    return density(la.solve(a, np.eye(len(a))[0]))


def bin_means(density, length, bins):
    x, w = gauss(length / bins, 60)
    return np.array([w @ density(x + k * length / bins) for k in range(bins)]) * bins / length


def exit_statistics(study, count):
    """Backward equation in 1D, both walls absorbing: (chance to leave by x+, mean exit time)."""
    n, length = study.n, study.size[0]
    nodes = -np.cos(np.pi * np.arange(count + 1) / count)
    to_series = la.inv(chebyshev.chebvander(nodes, count))
    d = chebyshev.chebvander(nodes, count - 1) @ chebyshev.chebder(to_series) * 2 / length
    c, size = study.field((nodes + 1) * length / 2), count + 1
    q, m, speeds = study.decay(c, 0), study.decay(c, 1), study.speeds(c)
    a, right, time = np.zeros((2, n, size, 2, n, size)), np.zeros((2, n, size)), -np.ones((2, n, size))
    for side, sign in enumerate((1, -1)):
        for j in range(n):
            a[side, j, :, side, j] = sign * speeds[:, j, None] * d + study.d0 * d @ d
            for i in range(n):
                a[side, j, :, side, i] -= np.diag(q[:, i, j] + m[:, i, j]) / 2
                a[side, j, :, 1 - side, i] -= np.diag(q[:, i, j] - m[:, i, j]) / 2
            ends = (0, count) if study.d0 else (count if sign > 0 else 0,) if speeds[:, j].any() else ()
            for end in ends:
                a[side, j, end], right[side, j, end], time[side, j, end] = 0, end == count, 0
                a[side, j, end, side, j, end] = 1
    x0 = study.start['position'][0]
    probe = (chebyshev.chebvander(2 * x0 / length - 1, count) @ to_series)[0]
    weights = np.eye(n)[study.states.index(study.start['state'])] if 'state' in study.start \
        else study.occupancy(study.field(np.float64(x0)))
    solved = la.solve(a.reshape(2 * n * size, -1), np.stack([right.ravel(), time.ravel()], 1))
    return np.einsum('sikq,k,i->q', solved.reshape(2, n, size, 2), probe, weights) / 2
