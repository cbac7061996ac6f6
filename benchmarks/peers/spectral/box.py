"""Stationary reference densities for fields that vary along every axis of a 2D or 3D box.

Pseudo-spectral on the torus; a reflecting box is unfolded by mirroring.
"""
import numpy as np
from scipy import fft
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import sph_harm


def harmonics(dimension, top):
    """Orders of the real orthonormal harmonics, and the matrix of each heading component."""
    phi = 2 * np.pi * np.arange(4 * top + 4) / (4 * top + 4)
    if dimension == 2:
        weights, heading = np.ones_like(phi), [np.cos(phi), np.sin(phi)]
        shapes = [(l, f(l * phi)) for l in range(top + 1) for f in ((np.cos, np.sin) if l else (np.cos,))]
    else:
        mu, weights = np.polynomial.legendre.leggauss(top + 3)
        mu, weights, phi = (a.ravel() for a in np.broadcast_arrays(mu[:, None], weights[:, None], phi))
        heading = [np.sqrt(1 - mu**2) * np.cos(phi), np.sqrt(1 - mu**2) * np.sin(phi), mu]
        shapes = [(l, (np.imag if m < 0 else np.real)(sph_harm(abs(m), l, phi, np.arccos(mu))))
                  for l in range(top + 1) for m in range(-l, l + 1)]
    y = np.array([shape / np.sqrt(weights @ shape**2) for _, shape in shapes])
    return [l for l, _ in shapes], [(y * weights * s) @ y.T for s in heading]


def master(study, points, top, bins, mirrored, tolerance=1e-10):
    d, n = study.dimension, study.n
    periods = [length * (2 if mirrored else 1) for length in study.size]
    axes = [(np.arange(points) + .5) * p / points for p in periods]
    folded = [np.minimum(x, p - x) if mirrored else x for x, p in zip(axes, periods)]
    c = study.field(*np.meshgrid(*folded, indexing='ij'))
    orders, streaming = harmonics(d, top)
    shape, speeds = (points,) * d, study.speeds(c)
    speed = speeds.reshape(-1, n).mean(0)
    decay = {l: study.decay(c, l) for l in set(orders)}
    mean = {l: m.mean(tuple(range(d))) for l, m in decay.items()}
    waves = [2 * np.pi * (fft.rfftfreq if a == d - 1 else fft.fftfreq)(points, periods[a] / points) for a in range(d)]
    waves, size = np.meshgrid(*waves, indexing='ij'), len(orders) * n
    symbol = sum(1j * k[..., None, None] * np.kron(s, np.diag(speed)) for k, s in zip(waves, streaming))
    symbol += study.d0 * sum(k**2 for k in waves)[..., None, None] * np.eye(size)
    for h, l in enumerate(orders):
        symbol[..., h * n:(h + 1) * n, h * n:(h + 1) * n] += mean[l]
    symbol[(0,) * d][:n, :n] += 1 / n  # pins the total mass
    symbol, space = np.linalg.inv(symbol), tuple(range(d))

    def precondition(u, carried=None):
        spectrum = fft.rfftn(u, axes=space)
        if carried is not None:
            carried = fft.rfftn(carried, axes=space)
            spectrum += sum(1j * k[..., None, None] * (s @ carried) for k, s in zip(waves, streaming)).reshape(spectrum.shape)
        return fft.irfftn((symbol @ spectrum[..., None])[..., 0], shape, axes=space)

    def apply(flat):
        u = flat.reshape(shape + (len(orders), n))
        varying = np.stack([((decay[l] - mean[l]) @ u[..., h, :, None])[..., 0] for h, l in enumerate(orders)], -2)
        carried = None if np.allclose(speeds, speed, 1e-12, 0) else (speeds - speed)[..., None, :] * u
        return flat + precondition(varying.reshape(shape + (size,)), carried).ravel()

    load = np.zeros(shape + (size,))
    load[..., :n] = 1 / n
    rhs = precondition(load).ravel()
    u, failed = gmres(LinearOperator((rhs.size,) * 2, apply), rhs, tol=tolerance, atol=0, restart=60, maxiter=10)
    assert not failed
    return binned(study, u.reshape(shape + (size,))[..., :n].sum(-1), periods, bins)


def binned(study, values, periods, bins):
    result, points = fft.fftn(values), len(values)
    for a in range(study.dimension):
        k, width = 2 * np.pi * fft.fftfreq(points, periods[a] / points), study.size[a] / bins[a]
        centres = (np.arange(bins[a]) + .5) * width - periods[a] / points / 2
        result = np.moveaxis(np.tensordot(np.exp(1j * np.outer(centres, k)) * np.sinc(k * width / 2 / np.pi), result, (1, a)), 0, a)
    return result.real.ravel() / result.real.mean() / np.prod(study.size)


def fokker_planck(study, bins, nodes=12):
    """Without a current, D P = exp(integral of chi / D dc) in every dimension."""
    x, w = np.polynomial.legendre.leggauss(nodes)
    axes = [((np.arange(b)[:, None] + (x + 1) / 2) * length / b).ravel() for b, length in zip(bins, study.size)]
    c = study.field(*np.meshgrid(*axes, indexing='ij'))
    run = solve_ivp(lambda level, _: [np.divide(*study.transport(level))], (c.min(), c.max() + 1e-9), [0],
                    'DOP853', rtol=1e-12, atol=1e-13, dense_output=True)
    p = np.exp(run.sol(c.ravel())[0]).reshape(c.shape) / study.transport(c)[1]
    for a, b in enumerate(bins):
        p = np.tensordot(p.reshape(p.shape[:a] + (b, nodes) + p.shape[a + 1:]), w, (a + 1, 0))
    return p.ravel() / p.mean() / np.prod(study.size)


def fokker_planck_on_torus(study, points, bins):
    """Several fields give a current and no potential: dense Fourier collocation in 2D, on an odd number of points."""
    axes = [(np.arange(points) + .5) * length / points for length in study.size]
    velocity, diffusion = study.flux(*np.meshgrid(*axes, indexing='ij'))
    slopes = [fft.ifft(2j * np.pi * fft.fftfreq(points, length / points)[:, None] * fft.fft(np.eye(points), axis=0), axis=0).real for length in study.size]
    slopes = np.kron(slopes[0], np.eye(points)), np.kron(np.eye(points), slopes[1])
    a = sum(s @ (np.diag(u.ravel()) - diffusion.reshape(-1, 1) * s) for s, u in zip(slopes, velocity))
    a[0] = 1
    return binned(study, np.linalg.solve(a, np.eye(len(a))[0]).reshape(points, points), study.size, bins)
