namespace MarkovianRobots;

/// <summary>Whether a solver's stationary density carries a current that stands out from its error, in words.</summary>
/// <remarks>
/// A relative error ε in a density that varies over a length L makes a flux of about ε·D·P/L. The margins are
/// empirical.
/// </remarks>
internal sealed class CurrentFinding
{
    /// <summary>A current must be so many times the flux of the solver's error.</summary>
    private const double ErrorMargin = 10;

    /// <summary>No density is known better than this, for rounding.</summary>
    private const double LeastError = 1e-8;

    /// <summary>A net drift is named if it is this share of the mean speed of the flow.</summary>
    private const double LeastNamedDrift = 0.01;

    private const int Digits = 3;

    private readonly Study study;

    /// <summary>What the reduction says; null if there is none.</summary>
    private readonly bool? isPredicted;

    /// <summary>∫|J| dV: the speed of the mean flow, averaged over the robots.</summary>
    private readonly double flowSpeed;

    private CurrentFinding(Density density, Study study)
    {
        this.study = study;
        Density = density;
        isPredicted = Diagnosis.Of(study).CarriesCurrent;

        double Strength(int bin) => Math.Sqrt(density.Currents.Sum(along => along[bin] * along[bin]));
        flowSpeed = Enumerable.Range(0, density.Means.Length).Sum(Strength) * density.Binning.BinVolume;

        double error = Math.Max(LeastError, density.ErrorEstimate ?? 0);
        bool isRuledOut = IsReduced && isPredicted == false;
        Flows = !isRuledOut && HasRoomForCurrent() && flowSpeed > ErrorMargin * error * SpreadingSpeed();
    }

    public Density Density { get; }

    /// <summary>Whether there is a current to show.</summary>
    public bool Flows { get; }

    private bool IsReduced => Density.Run.Method == Method.FokkerPlanck;

    /// <summary>Null unless the answer is a stationary density that has its current and its study.</summary>
    public static CurrentFinding? Of(Answer answer) =>
        answer.Densities is [{ Time: null, HasCurrent: true, Study: { } study } density] ? new(density, study) : null;

    public string Write()
    {
        if (!Flows)
        {
            return isPredicted == true
                ? "The reduction gives a stationary current, but it is too weak or too fine for this run to show."
                : "The stationary state shows no current beyond the solver's error.";
        }

        string text = $"The stationary state carries a current: {OnFlow()}.";
        return isPredicted == false
            ? $"{text} The reduced equation has none: this one comes from the finite length of runs."
            : text;
    }

    /// <summary>Between walls, a current that varies along one axis only is zero.</summary>
    private bool HasRoomForCurrent()
    {
        int[] axes = [.. study.Domain.Axes.Where(study.Fields.VariesAlong)];
        return axes.Length > 1 || axes.Any(study.Domain.IsPeriodic);
    }

    /// <summary>D/L at the densest bin, but no more than the top speed allows.</summary>
    private double SpreadingSpeed()
    {
        double length = study.Domain.Lengths.Min();
        double fastest = study.Until(0).TopSpeed + study.Coefficients.Diffusivity / length;
        double[] centre = Density.Binning.Centre(Array.IndexOf(Density.Means, Density.Means.Max()));
        var theory = new LocalTheory(study.Coefficients);
        double diffusion = theory.Transport(theory.WeightsAt(study.Arena.FieldsAt(centre)))?.Diffusion ?? double.NaN;
        return double.MinNumber(diffusion / length, fastest);
    }

    private string OnFlow()
    {
        double NetVelocity(int axis) => Density.Currents[axis].Sum() * Density.Binning.BinVolume;
        bool Drifts(int axis) => Math.Abs(NetVelocity(axis)) > LeastNamedDrift * flowSpeed;

        string flow = $"robots flow at a mean speed of {flowSpeed.Text(Digits)}";
        int[] axes = [.. study.Domain.Axes.Where(study.Domain.IsPeriodic).Where(Drifts)];
        if (axes.Length == 0)
            return $"{flow}, in closed loops";

        var parts = axes.Select(axis => $"{NetVelocity(axis).Text(Digits)} along {SpaceTime.AxisNames[axis]}");
        string net = $"a net velocity of {Words.List(parts)}";
        bool isAllDrift = Math.Abs(NetVelocity(axes[0])) > (1 - LeastNamedDrift) * flowSpeed;
        return isAllDrift ? $"robots have {net}" : $"{flow}, with {net}";
    }
}
