namespace MarkovianRobots;

/// <summary>Pictures of a study's reduction over a range of c. Sizes are in pixels.</summary>
internal static class ReductionFigures
{
    private const int CoefficientSamples = 150;
    private const double CoefficientWidth = 420;
    private const double SlopeHeight = 280;
    private const double DiffusionHeight = 274;

    /// <summary>A slope that changes D by less than this share over the whole range is rounding noise.</summary>
    private const double NoiseShare = 1e-11;

    private const int RunTimeSteps = 80;
    private const double RunTimeHeight = 270;
    private const int FieldDigits = 3;

    /// <summary>Run times are shown up to this many times the longest mean.</summary>
    private const double MeansShown = 3;

    /// <summary>A larger motif gets no figure of its run times.</summary>
    private const int MostStatesForRunTimes = 30;

    /// <summary>Moves a share of the range off a round value of c.</summary>
    private const double Nudge = 1e-7;

    /// <summary>Run times are shown at these shares of the way through the range.</summary>
    private static readonly double[] RunTimeShares = [0.05, 0.5, 0.95];

    /// <summary>χ and dD/dc on one chart, and D on another.</summary>
    public static Figure Coefficients(Study study, Interval range)
    {
        double Sample(int index) => range.At((index + 0.5) / CoefficientSamples);

        // Rounding noise would otherwise fill the axis of a robot that does not respond.
        double WithoutNoise(double slope, double diffusion) =>
            Math.Abs(slope) * range.Width < NoiseShare * diffusion ? 0 : slope;

        double[] c = [.. Enumerable.Range(0, CoefficientSamples).Select(Sample)];
        var local = Array.ConvertAll(c, new LocalTheory(study.Coefficients).At);
        double[] drift = [.. local.Select(at => WithoutNoise(at.DriftCoefficient, at.Diffusion))];
        double[] diffusionSlope = [.. local.Select(at => WithoutNoise(at.DiffusionSlope, at.Diffusion))];
        double[] diffusion = [.. local.Select(at => at.Diffusion)];

        var slopeChart = new Chart("Robots gather upward where χ exceeds dD/dc", "c", "")
        {
            Width = CoefficientWidth,
            Height = SlopeHeight,
        };
        var diffusionChart = slopeChart with { Title = "Diffusion coefficient D", Height = DiffusionHeight };
        var driftCurve = new Curve("drift coefficient χ", c, drift);
        var slopeCurve = new Curve("dD/dc", c, diffusionSlope) { Dashed = true };
        var diffusionCurve = new Curve("D", c, diffusion);
        return Figure.Grid(columns: 2, slopeChart.Draw(driftCurve, slopeCurve), diffusionChart.Draw(diffusionCurve));
    }

    /// <summary>
    /// The distribution of run times at a low, a middle and a high value of c. Null if runs never end, or if the motif
    /// is large.
    /// </summary>
    public static Figure? RunTimes(Study study, Interval range)
    {
        var theory = new LocalTheory(study.Coefficients);
        double[] values = [.. RunTimeShares.Select(share => range.At(share + Nudge)).Distinct()];
        var distributions = Array.ConvertAll(values, c => new LocalReduction(theory, c).RunTimes);
        double longest = MeansShown * distributions.Max(distribution => distribution.Mean);
        bool runsEnd = longest < Limits.Magnitude;
        if (!runsEnd || study.Coefficients.States > MostStatesForRunTimes)
            return null;

        double[] times = HeatMap.Edges(longest, RunTimeSteps);
        Curve CurveAt(double c, int index)
        {
            double[] densities = [.. times.Select(distributions[index].Density)];
            bool isMiddle = index == 1;
            return new($"c = {c.Text(FieldDigits)}", times, densities) { Dashed = isMiddle };
        }

        var chart = new Chart("Run times in a flat field", "run time", "probability density")
        {
            Height = RunTimeHeight,
        };
        return chart.Draw([.. values.Select(CurveAt)]);
    }
}
