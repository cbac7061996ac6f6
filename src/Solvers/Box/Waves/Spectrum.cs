namespace MarkovianRobots;

/// <summary>
/// A vector on its way through a <see cref="WavePreconditioner"/>: values in cells, or the amplitudes of waves, which
/// take the cells' places.
/// </summary>
/// <param name="Real">The vector itself.</param>
/// <param name="Imaginary">The imaginary parts; empty if no axis has complex waves.</param>
internal readonly record struct Spectrum(double[] Real, double[] Imaginary)
{
    public bool IsComplex => Imaginary.Length > 0;
}
