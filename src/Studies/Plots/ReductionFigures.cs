namespace MarkovianRobots;

/// <summary>Pictures of a study's reduction over the values of its fields. Sizes are in pixels.</summary>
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

    /// <summary>Against an only field, χ with dD/dc, and D. Several fields are shown over the arena.</summary>
    public static Figure Coefficients(Study study, Behaviour behaviour)
    {
        if (behaviour.Fields is not [var only])
            return study.Dimension == 1 ? AlongLine(study) : OverPlane(study);

        double[] c = [.. Shares().Select(only.Range.At)];
        var local = Array.ConvertAll(c, new LocalTheory(study.Coefficients).At);
        var axis = new Abscissa(only.Name, c);
        var slopes = Slopes(axis, local, $"dD/d{only.Name}", only.Range);
        return Figure.Grid(columns: 2, slopes, Diffusion(axis, local));
    }

    /// <summary>
    /// The distribution of run times at a low, a middle and a high value of an only field; with several, where runs
    /// are short, middling and long. Null if runs never end, or if the motif is large.
    /// </summary>
    public static Figure? RunTimes(Study study, Behaviour behaviour)
    {
        var theory = new LocalTheory(study.Coefficients);
        double[][] values = [.. ValuesForRunTimes(theory, behaviour)];
        var distributions = Array.ConvertAll(values, theory.RunTimesAt);
        double longest = MeansShown * distributions.Max(distribution => distribution.Mean);
        bool runsEnd = longest < Limits.Magnitude;
        if (!runsEnd || study.Coefficients.States > MostStatesForRunTimes)
            return null;

        double[] times = HeatMap.Edges(longest, RunTimeSteps);
        Curve CurveAt(double[] fields, int index)
        {
            double[] densities = [.. times.Select(distributions[index].Density)];
            bool isMiddle = index == 1;
            string name = FieldValues.Describe(study.Fields.Names, fields, FieldDigits);
            return new(name, times, densities) { Dashed = isMiddle };
        }

        string title = study.Fields.Count == 1 ? "Run times in a flat field" : "Run times in flat fields";
        var chart = new Chart(title, "run time", "probability density") { Height = RunTimeHeight };
        return chart.Draw([.. values.Select(CurveAt)]);
    }

    private static IEnumerable<double> Shares() =>
        Enumerable.Range(0, CoefficientSamples).Select(index => (index + 0.5) / CoefficientSamples);

    private static IEnumerable<double[]> ValuesForRunTimes(LocalTheory theory, Behaviour behaviour)
    {
        if (behaviour.Fields is [var only])
            return RunTimeShares.Select(share => only.Range.At(share + Nudge)).Distinct().Select(c => new[] { c });

        double[][] sorted = [.. behaviour.Samples.OrderBy(fields => theory.RunTimesAt(fields).Mean)];
        return RunTimeShares.Select(share => sorted[(int)(share * sorted.Length)]);
    }

    /// <summary>Rounding noise would otherwise fill the axis of a robot that does not respond.</summary>
    private static double WithoutNoise(double slope, double diffusion, Interval range) =>
        Math.Abs(slope) * (range.Width > 0 ? range.Width : 1) < NoiseShare * diffusion ? 0 : slope;

    private static Figure Slopes(Abscissa axis, ReducedCoefficients[] local, string slope, Interval range)
    {
        double[] drifts = [.. local.Select(at => WithoutNoise(at.DriftCoefficient, at.Diffusion, range))];
        double[] slopes = [.. local.Select(at => WithoutNoise(at.DiffusionSlope, at.Diffusion, range))];
        var chart = new Chart($"Robots gather upward where χ exceeds {slope}", axis.Name, "")
        {
            Width = CoefficientWidth,
            Height = SlopeHeight,
        };
        return chart.Draw(
            new Curve("drift coefficient χ", axis.Values, drifts),
            new Curve(slope, axis.Values, slopes) { Dashed = true }
        );
    }

    private static Figure Diffusion(Abscissa axis, ReducedCoefficients[] local)
    {
        var chart = new Chart("Diffusion coefficient D", axis.Name, "")
        {
            Width = CoefficientWidth,
            Height = DiffusionHeight,
        };
        return chart.Draw(new Curve("D", axis.Values, [.. local.Select(at => at.Diffusion)]));
    }

    /// <summary>Against x: χ with the slope of D for each field that is sensed, and then D.</summary>
    private static Figure AlongLine(Study study)
    {
        var theory = new LocalTheory(study.Coefficients);
        var axis = new Abscissa("x", [.. Shares().Select(share => share * study.Domain.Lengths[0])]);
        ReducedCoefficients[] Along(int field) => [.. axis.Values.Select(x => At(theory, study, [x], field))];
        Figure SlopesOf(int index, NamedField field) =>
            Slopes(axis, Along(index), $"∂D/∂{field.Name}", field.InitialRange);

        var slopes = SensedFields(study).Select(each => SlopesOf(each.Index, each.Item));
        return Figure.Grid(columns: 2, [.. slopes, Diffusion(axis, Along(0))]);
    }

    /// <summary>Maps: χ beside the gathering for each field that is sensed, and then D.</summary>
    private static Figure OverPlane(Study study)
    {
        var theory = new LocalTheory(study.Coefficients);
        ReducedCoefficients[,] Over(PlaneCut plane, int field) =>
            ClosedForm.Build(PlaneCut.Cells, (column, row) => At(theory, study, plane.At(column, row), field));

        List<Figure> maps = [];
        foreach (var (index, field) in SensedFields(study))
        {
            var plane = PlaneCut.Showing(field, study.Domain);
            var local = Over(plane, index);
            double Clean(double slope, ReducedCoefficients at) => WithoutNoise(slope, at.Diffusion, field.InitialRange);
            var drift = plane.Frame($"Drift coefficient χ of {field.Name}");
            var gathering = plane.Frame($"Gathering up {field.Name}: (χ − D′)/D");
            maps.Add(AboutZero(drift, local, at => Clean(at.DriftCoefficient, at)));
            maps.Add(AboutZero(gathering, local, at => Clean(at.NetDrift, at) / at.Diffusion));
        }
        var firstPlane = PlaneCut.Showing(study.Fields.All[0], study.Domain);
        var any = Over(firstPlane, field: 0);
        maps.Add(firstPlane.Frame("Diffusion coefficient D").Draw((column, row) => any[column, row].Diffusion));
        return Figure.Grid(columns: 2, [.. maps]);
    }

    private static Figure AboutZero(HeatMap frame, ReducedCoefficients[,] local, Func<ReducedCoefficients, double> part)
    {
        double reach = Chart.Extent(local.Cast<ReducedCoefficients>().Select(part), margin: 0).Magnitude;
        var map = frame with { Scale = new(-reach, reach), Diverging = true };
        return map.Draw((column, row) => part(local[column, row]));
    }

    private static IEnumerable<(int Index, NamedField Item)> SensedFields(Study study) =>
        study.Fields.All.Index().Where(each => IdleKeys.IsSensed(study, each.Item.Name));

    /// <summary>The reduction at a position at t = 0. It is NaN, and left blank, where the chain falls apart.</summary>
    private static ReducedCoefficients At(LocalTheory theory, Study study, double[] position, int field)
    {
        double[] fields = study.Arena.FieldsAt(position);
        bool hasOccupancy = study.Coefficients.At(fields).Occupancy() is not null;
        return hasOccupancy ? theory.At(fields, field) : new([], double.NaN, double.NaN, double.NaN);
    }

    private sealed record Abscissa(string Name, double[] Values);
}
