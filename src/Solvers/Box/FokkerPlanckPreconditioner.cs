using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Inverts the Fokker–Planck equation with its diffusion D and its drift f averaged over the box, axis by axis. Each
/// wave is divided by shift + Σ D·κ² + i·Σ f·κ′, where κ and κ′ are the staggered and the central wave numbers of
/// <see cref="IAxisWaves"/>. Drift counts only along axes whose waves are complex.
/// </summary>
internal sealed class FokkerPlanckPreconditioner(BoxGrid grid, int threads)
    : WavePreconditioner(grid, [Parity.Even], threads)
{
    /// <summary>However far D falls below its mean, a solve's goal tightens by no more than this. Empirical.</summary>
    private const double MostConditioning = 1e3;

    // For each wave: Σ D·κ², and Σ f·κ′.
    private double[] decayRates = [];
    private double[] frequencies = [];

    /// <summary>Takes the coefficients from the hops along each grid axis.</summary>
    public void Average(HopRates[] hops)
    {
        var means = new MeanTransport[BoxGrid.AxisCount];
        foreach (int gridAxis in Grid.UsedAxes)
            means[gridAxis] = MeanAlong(gridAxis, hops[gridAxis]);

        decayRates = SumOverAxes(gridAxis =>
            Array.ConvertAll(Waves[gridAxis].StaggeredNumbers, kappa => means[gridAxis].Diffusion * Math.Pow(kappa, 2))
        );
        frequencies = SumOverAxes(gridAxis =>
            Array.ConvertAll(Waves[gridAxis].CentralNumbers, kappa => means[gridAxis].Drift * kappa)
        );
        var inner = means[BoxGrid.InnerAxis];
        Conditioning = Math.Clamp(inner.Diffusion / inner.LeastDiffusion, 1, MostConditioning);
    }

    [MethodImpl(Lanes.Hot)]
    protected override void SolveWaves(double shift, Spectrum spectrum)
    {
        var real = new RawSpan<double>(spectrum.Real);
        if (!spectrum.IsComplex)
        {
            for (int wave = 0; wave < Grid.Cells; wave++)
                real[wave] /= shift + decayRates[wave];
            return;
        }

        var imaginary = new RawSpan<double>(spectrum.Imaginary);
        for (int wave = 0; wave < Grid.Cells; wave++)
        {
            var solved =
                new Complex(real[wave], imaginary[wave]) / new Complex(shift + decayRates[wave], frequencies[wave]);
            real[wave] = solved.Real;
            imaginary[wave] = solved.Imaginary;
        }
    }

    /// <summary>
    /// From hops back to coefficients. As speeds over a cell's width, their difference is a drift, and their mean times
    /// the width a diffusion.
    /// </summary>
    private MeanTransport MeanAlong(int gridAxis, HopRates hops)
    {
        double[] widths = Grid.InEveryCell(gridAxis, Grid.Meshes[gridAxis].Widths);
        var upSpeeds = new double[Grid.Cells];
        var downSpeeds = new double[Grid.Cells];
        var diffusions = new double[Grid.Cells];
        for (int cell = 0; cell < Grid.Cells; cell++)
        {
            upSpeeds[cell] = hops.Up[cell] * widths[cell] / Grid.Volumes[cell];
            downSpeeds[cell] = hops.Down[cell] * widths[cell] / Grid.Volumes[cell];
            diffusions[cell] = (upSpeeds[cell] + downSpeeds[cell]) / 2 * widths[cell];
        }
        double drift = Waves[gridAxis].AreComplex ? Grid.Mean(upSpeeds) - Grid.Mean(downSpeeds) : 0;
        return new(Grid.Mean(diffusions), diffusions.Min(), drift);
    }

    private readonly record struct MeanTransport(double Diffusion, double LeastDiffusion, double Drift);
}
