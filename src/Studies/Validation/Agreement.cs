using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>Tests robots against a solver. See "Validation" in docs/methods.md.</summary>
/// <remarks>
/// Half of the false-alarm rate goes to a joint test on coarse blocks, which sees broad differences, and half to the
/// single bins with Bonferroni's correction, which sees narrow ones. The solver's own error is given its due first.
/// The tests are in <see cref="AverageAgreement"/>, <see cref="CountAgreement"/> and <see cref="ExitAgreement"/>.
/// </remarks>
internal sealed class Agreement(Answer robots, double falseAlarmRate)
{
    /// <summary>The chance that the test finds a difference as large as its sensitivity.</summary>
    private const double Power = 0.9;

    /// <summary>Besides the probability of each side, exits are tested in their mean time and their curve.</summary>
    private const int OtherExitTests = 2;

    private double RobotCount => robots.Run.Robots!.Value;

    private ExitAgreement ExitTest => new(robots.Exits!, RobotCount);

    /// <summary>A bound on the probability that the robots differ so much from this answer by chance.</summary>
    public double PValue(Answer solver)
    {
        if (solver.Exits is { } exits)
            return ExitTest.PValue(exits);
        return Significance.Bonferroni([.. solver.Densities.Select((wanted, frame) => PValueAt(frame, wanted))]);
    }

    /// <summary>Whether the whole test would fail if the solver gave this density at one of the times.</summary>
    public bool Rejects(int frame, Density wanted) => PValueAt(frame, wanted) * robots.Densities.Count < falseAlarmRate;

    /// <summary>Whether the test would fail if the solver gave these exits.</summary>
    public bool Rejects(Exits wanted) => ExitTest.PValue(wanted) < falseAlarmRate;

    /// <inheritdoc cref="ExitAgreement.MissesLongWaits"/>
    public bool MissesLongWaits(Exits wanted) => ExitTest.MissesLongWaits(wanted);

    /// <summary>The p-value of the robots' stationary density against a flat one.</summary>
    public double PValueOfFlat()
    {
        var seen = robots.Densities[0];
        double[] flat = [.. seen.Means.Select(_ => 1.0 / seen.Means.Length)];
        return AverageAgreement.PValue(seen, flat, solverError: 0);
    }

    /// <inheritdoc cref="Validation.Sensitivity"/>
    public double Sensitivity(Answer? solver)
    {
        double solverError = solver?.Run.ErrorEstimate ?? 0;
        return robots.Exits is { } exits ? SensitivityOfExits(exits, solverError) : SensitivityOfBins(solverError);
    }

    private double PValueAt(int frame, Density wanted)
    {
        var seen = robots.Densities[frame];
        double solverError = wanted.ErrorEstimate!.Value;
        double[] wantedShares = Significance.Shares(wanted);
        if (seen.Groups is null)
            return new CountAgreement(RobotCount, solverError).PValue(seen, wantedShares);
        return AverageAgreement.PValue(seen, wantedShares, solverError);
    }

    private double SensitivityOfExits(Exits exits, double solverError)
    {
        double tests = exits.WallProbabilities.Count + OtherExitTests;
        double freedom = Math.Min(Significance.MostDegreesOfFreedom, RobotCount - 1);
        return DetectableErrors(tests, freedom) * exits.Run.Precision!.Value + solverError;
    }

    private double SensitivityOfBins(double solverError)
    {
        var first = robots.Densities[0];
        int bins = first.Means.Length;

        // The single bins have half of the false-alarm rate, so each counts as two tests.
        double tests = 2.0 * bins * robots.Densities.Count;
        double freedom = first.Groups is { } groups ? groups.Length - 1 : Significance.MostDegreesOfFreedom;
        double largestError = robots.Densities.Max(density => density.Errors!.Max());
        double detectableShare = DetectableErrors(tests, freedom) * largestError * first.Binning.BinVolume;

        // A bin's share in a flat density is one over their number.
        return bins * (detectableShare + solverError);
    }

    /// <summary>The difference, in standard errors, that one of so many two-sided tests finds with the power.</summary>
    private double DetectableErrors(double tests, double freedom)
    {
        double threshold = -StudentT.InvCDF(0, 1, freedom, falseAlarmRate / (2 * tests));
        return threshold + Normal.InvCDF(0, 1, Power);
    }
}
