"""Stationary reference densities for fields that vary along every axis of a 2D or 3D box.

Pseudo-spectral on the torus; a reflecting box is unfolded by mirroring. The harmonics u of the heading obey

    A u + sum over the axes of S_a d/dx_a (v u) - D0 laplacian u = 0,

with the decay A and the speeds v from study.py, and the matrix S_a of the heading's component along each axis.
With A and v replaced by their means, each wave is solved alone; that preconditions GMRES.
Expect the error to fall exponentially with the points if the unfolded field is smooth, and as a power if it has kinks.
"""
import numpy as np
from scipy import fft
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import sph_harm

GMRES_RESTART = 60
GMRES_CYCLES = 10
# Speeds that differ from their mean by less than this share are constant.
SPEED_ROUNDING = 1e-12

NODES_PER_BIN = 12
POTENTIAL_RELATIVE_TOLERANCE = 1e-12
POTENTIAL_ABSOLUTE_TOLERANCE = 1e-13
# Gives the integral over c a range even in a flat field.
FIELD_MARGIN = 1e-9


def circle_harmonics(azimuths, top_order):
    """Quadrature weights, the heading's components, and each harmonic as its order and its values."""
    shapes = [(0, np.ones_like(azimuths))]
    for order in range(1, top_order + 1):
        shapes.append((order, np.cos(order * azimuths)))
        shapes.append((order, np.sin(order * azimuths)))
    return np.ones_like(azimuths), [np.cos(azimuths), np.sin(azimuths)], shapes


def sphere_harmonics(azimuths, top_order):
    """The same on the sphere, with Gauss nodes in the cosine of the polar angle."""
    cosines, weights = np.polynomial.legendre.leggauss(top_order + 3)
    grids = np.broadcast_arrays(cosines[:, None], weights[:, None], azimuths)
    cosines, weights, azimuths = (grid.ravel() for grid in grids)
    sines = np.sqrt(1 - cosines**2)

    shapes = []
    for order in range(top_order + 1):
        for m in range(-order, order + 1):
            values = sph_harm(abs(m), order, azimuths, np.arccos(cosines))
            shapes.append((order, values.imag if m < 0 else values.real))
    return weights, [sines * np.cos(azimuths), sines * np.sin(azimuths), cosines], shapes


def harmonics(dimension, top_order):
    """Orders of the real orthonormal harmonics, and the matrix of each heading component."""
    azimuth_count = 4 * top_order + 4
    azimuths = 2 * np.pi * np.arange(azimuth_count) / azimuth_count
    sample = circle_harmonics if dimension == 2 else sphere_harmonics
    weights, heading, shapes = sample(azimuths, top_order)

    orders = [order for order, _ in shapes]
    normalised = np.array([values / np.sqrt(weights @ values**2) for _, values in shapes])
    return orders, [(normalised * weights * component) @ normalised.T for component in heading]


def grid_axes(periods, points):
    return [(np.arange(points) + .5) * period / points for period in periods]


def wavenumbers(period, points, frequencies=fft.fftfreq):
    return 2 * np.pi * frequencies(points, period / points)


def real_wave_vectors(periods, points):
    """Each component on the grid of a real transform, which keeps half of the last axis."""
    full = [wavenumbers(period, points) for period in periods[:-1]]
    half = wavenumbers(periods[-1], points, fft.rfftfreq)
    return np.meshgrid(*full, half, indexing='ij')


def multiply(matrices, vectors):
    """A matrix times a vector, at each point."""
    return (matrices @ vectors[..., None])[..., 0]


class Master:
    """The equation as (mean + varying) u = load. The unknowns run by point, then by harmonic, then by state."""

    def __init__(self, study, points, top_order, is_mirrored):
        self.study = study
        self.periods = [length * (2 if is_mirrored else 1) for length in study.size]
        self.grid_shape = (points,) * study.dimension
        self.space_axes = tuple(range(study.dimension))
        self.waves = real_wave_vectors(self.periods, points)
        self.orders, self.streaming = harmonics(study.dimension, top_order)
        self.per_point = len(self.orders) * study.state_count

        axes = grid_axes(self.periods, points)
        if is_mirrored:
            axes = [np.minimum(x, period - x) for x, period in zip(axes, self.periods)]
        c = study.field(*np.meshgrid(*axes, indexing='ij'))
        self.speeds = study.speeds(c)
        self.mean_speeds = self.speeds.reshape(-1, study.state_count).mean(0)
        self.decay = {order: study.decay(c, order) for order in set(self.orders)}
        self.mean_decay = {order: decay.mean(self.space_axes) for order, decay in self.decay.items()}
        self.inverse_symbol = np.linalg.inv(self.mean_symbol())

    def mean_symbol(self):
        """The mean operator, as a matrix for each wave."""
        states = self.study.state_count
        symbol = sum(
            1j * k[..., None, None] * np.kron(component, np.diag(self.mean_speeds))
            for k, component in zip(self.waves, self.streaming)
        )
        squared_wavenumber = sum(k**2 for k in self.waves)
        symbol += self.study.diffusivity * squared_wavenumber[..., None, None] * np.eye(self.per_point)
        for harmonic, order in enumerate(self.orders):
            block = slice(harmonic * states, (harmonic + 1) * states)
            symbol[..., block, block] += self.mean_decay[order]

        # The constant wave is singular until it also pins the total mass.
        constant_wave = (0,) * self.study.dimension
        symbol[constant_wave][:states, :states] += 1 / states
        return symbol

    def solve_mean(self, source, flux=None):
        """The mean operator's inverse, on a source plus the streaming of a flux."""
        spectrum = fft.rfftn(source, axes=self.space_axes)
        if flux is not None:
            flux_spectrum = fft.rfftn(flux, axes=self.space_axes)
            divergence = sum(
                1j * k[..., None, None] * (component @ flux_spectrum)
                for k, component in zip(self.waves, self.streaming)
            )
            spectrum += divergence.reshape(spectrum.shape)
        return fft.irfftn(multiply(self.inverse_symbol, spectrum), self.grid_shape, axes=self.space_axes)

    def varying_decay(self, u):
        by_harmonic = [
            multiply(self.decay[order] - self.mean_decay[order], u[..., harmonic, :])
            for harmonic, order in enumerate(self.orders)
        ]
        return np.stack(by_harmonic, -2).reshape(self.grid_shape + (self.per_point,))

    def varying_flux(self, u):
        if np.allclose(self.speeds, self.mean_speeds, rtol=SPEED_ROUNDING, atol=0):
            return None
        return (self.speeds - self.mean_speeds)[..., None, :] * u

    def preconditioned(self, unknowns):
        """u + mean^-1 varying u, on a flat vector."""
        u = unknowns.reshape(self.grid_shape + (len(self.orders), self.study.state_count))
        return unknowns + self.solve_mean(self.varying_decay(u), self.varying_flux(u)).ravel()

    def stationary(self, tolerance):
        """The density at each point, summed over the states and not normalised."""
        states = self.study.state_count
        load = np.zeros(self.grid_shape + (self.per_point,))
        load[..., :states] = 1 / states
        right_side = self.solve_mean(load).ravel()

        operator = LinearOperator((right_side.size, right_side.size), self.preconditioned)
        unknowns, failed = gmres(operator, right_side, tol=tolerance, atol=0,
                                 restart=GMRES_RESTART, maxiter=GMRES_CYCLES)
        assert not failed
        return unknowns.reshape(load.shape)[..., :states].sum(-1)


def master(study, points, top_order, bins, is_mirrored, tolerance=1e-10):
    """The master equation's stationary density in each bin."""
    equation = Master(study, points, top_order, is_mirrored)
    return binned(study, equation.stationary(tolerance), equation.periods, bins)


def normalised_in_box(study, means):
    return means.ravel() / means.mean() / np.prod(study.size)


def binned(study, values, periods, bins):
    """The exact bin means of the Fourier interpolant. Waves become bins, one axis after another."""
    points = len(values)
    result = fft.fftn(values)
    for axis, period in enumerate(periods):
        k = wavenumbers(period, points)
        width = study.size[axis] / bins[axis]
        first_point = period / points / 2
        centres = (np.arange(bins[axis]) + .5) * width - first_point
        wave_means = np.exp(1j * np.outer(centres, k)) * np.sinc(k * width / 2 / np.pi)
        result = np.moveaxis(np.tensordot(wave_means, result, (1, axis)), 0, axis)
    return normalised_in_box(study, result.real)


def fokker_planck(study, bins):
    """Without a current, D P = exp(integral of chi / D dc) in every dimension."""
    nodes, weights = np.polynomial.legendre.leggauss(NODES_PER_BIN)

    def nodes_in_bins(count, length):
        return ((np.arange(count)[:, None] + (nodes + 1) / 2) * length / count).ravel()

    def potential_slope(field_value, _):
        drift_coefficient, diffusion = study.transport(field_value)
        return [drift_coefficient / diffusion]

    axes = [nodes_in_bins(count, length) for count, length in zip(bins, study.size)]
    c = study.field(*np.meshgrid(*axes, indexing='ij'))
    run = solve_ivp(potential_slope, (c.min(), c.max() + FIELD_MARGIN), [0], 'DOP853', dense_output=True,
                    rtol=POTENTIAL_RELATIVE_TOLERANCE, atol=POTENTIAL_ABSOLUTE_TOLERANCE)
    potential = run.sol(c.ravel())[0].reshape(c.shape)
    _, diffusion = study.transport(c)
    density = np.exp(potential) / diffusion

    for axis, count in enumerate(bins):
        by_bin = density.shape[:axis] + (count, NODES_PER_BIN) + density.shape[axis + 1:]
        density = np.tensordot(density.reshape(by_bin), weights, (axis + 1, 0))
    return normalised_in_box(study, density)


def fourier_derivative(period, points):
    """The matrix that differentiates values on a periodic grid."""
    transform = fft.fft(np.eye(points), axis=0)
    return fft.ifft(1j * wavenumbers(period, points)[:, None] * transform, axis=0).real


def fokker_planck_on_torus(study, points, bins):
    """Several fields give a current and no potential: dense Fourier collocation in 2D, on an odd number of points."""
    velocities, diffusion = study.flux(*np.meshgrid(*grid_axes(study.size, points), indexing='ij'))
    width, height = study.size
    along_x = np.kron(fourier_derivative(width, points), np.eye(points))
    along_y = np.kron(np.eye(points), fourier_derivative(height, points))
    divergence = sum(
        derivative @ (np.diag(velocity.ravel()) - diffusion.reshape(-1, 1) * derivative)
        for derivative, velocity in zip((along_x, along_y), velocities)
    )

    # The first equation follows from the others, so a unit mass takes its place.
    divergence[0] = 1
    unit_mass = np.eye(len(divergence))[0]
    density = np.linalg.solve(divergence, unit_mass).reshape(points, points)
    return binned(study, density, study.size, bins)
