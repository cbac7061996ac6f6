namespace MarkovianRobots;

/// <summary>
/// Finds the <see cref="CurrentKind"/> of a study. Without a current, ∇ ln P = Σ (χ_k − ∂D/∂c_k)/D ∇c_k, so the
/// <see cref="Rise"/> round every closed path is zero. See "Several fields" in docs/theory.md.
/// </summary>
/// <remarks>
/// Unlike a curl at points, integrals round rectangles also see jumps and tables. Their corners are
/// <see cref="ArenaSamples"/>, so their sides cut through narrow features. The numbers are empirical.
/// </remarks>
internal sealed class CurrentSurvey
{
    /// <summary>The rectangles in each plane, and the lines along the fields' travel.</summary>
    private const int Paths = 16;

    /// <summary>An integral with more noise than this does not rule out a current.</summary>
    private const double LargestNoise = 1e-4;

    private readonly Study study;
    private readonly ArenaSamples samples;
    private readonly RiseIntegrals paths;

    private CurrentSurvey(Study study)
    {
        this.study = study;
        samples = new(study);
        paths = new(study);
    }

    /// <summary>The axes along which any coefficient changes.</summary>
    private IEnumerable<int> Axes =>
        study.Domain.Axes.Where(axis => study.Composed.Any(each => each.DependsOn(SpaceTime.AxisNames[axis])));

    /// <param name="study">A study that has a reduction and a stationary state.</param>
    public static CurrentKind Of(Study study)
    {
        bool Acts(NamedField field) => field.InitialRange.Width > 0 && IdleKeys.IsSensed(study, field.Name);
        bool hasPotential = study.Fields.All.Count(Acts) <= 1;
        return hasPotential && !study.Arena.Travels ? CurrentKind.None : new CurrentSurvey(study).Find(hasPotential);
    }

    private static double[] Moved(double[] point, int axis, double coordinate)
    {
        double[] moved = [.. point];
        moved[axis] = coordinate;
        return moved;
    }

    private CurrentKind Find(bool hasPotential)
    {
        (IEnumerable<Rise> Rises, CurrentKind Kind)[] tests =
        [
            (hasPotential ? [] : RoundRectangles(), CurrentKind.Circulates),
            (hasPotential ? [] : Axes.Where(study.Domain.IsPeriodic).Select(RoundLap), CurrentKind.Laps),
            (study.Arena.Travels ? Enumerable.Range(0, Paths).Select(AlongTravel) : [], CurrentKind.Carried),
        ];
        double noise = 0;
        foreach (var (rises, kind) in tests)
        {
            foreach (var rise in rises)
            {
                if (double.IsFinite(rise.Value) && !rise.IsNone)
                    return kind;
                noise = Math.Max(noise, double.IsFinite(rise.Value) ? rise.Noise : double.PositiveInfinity);
            }
        }
        return noise < LargestNoise ? CurrentKind.None : CurrentKind.Undecided;
    }

    private IEnumerable<Rise> RoundRectangles()
    {
        var planes = Axes.SelectMany(across => Axes.Where(up => up > across).Select(up => (across, up))).ToList();
        for (int index = 0; index < Paths; index++)
        {
            double[] corner = samples.Point(index);
            double[] opposite = samples.Point(Paths + 2 * index);
            foreach (var (across, up) in planes)
            {
                double[] second = Moved(corner, across, opposite[across]);
                double[] third = Moved(second, up, opposite[up]);
                double[] fourth = Moved(corner, up, opposite[up]);
                yield return Line(corner, second) + Line(second, third) + Line(third, fourth) + Line(fourth, corner);
            }
        }
    }

    // Where the fields do not meet at the two ends, they jump there.
    private Rise RoundLap(int axis)
    {
        double[] start = Moved(samples.Point(0), axis, 0);
        double[] end = Moved(start, axis, study.Domain.Lengths[axis]);
        return Line(start, end) + paths.OverRamp(study.Fields.At(end), study.Fields.At(start));
    }

    /// <summary>From a point to where the fields' velocity leads out of the box.</summary>
    private Rise AlongTravel(int index)
    {
        double[] velocity = study.Arena.Velocity;
        double[] start = samples.Point(index);
        var moving = study.Domain.Axes.Where(axis => velocity[axis] != 0).ToList();
        double WallAhead(int axis) => velocity[axis] > 0 ? study.Domain.Lengths[axis] : 0;
        double time = moving.Min(axis => (WallAhead(axis) - start[axis]) / velocity[axis]);

        double[] end = [.. start];
        foreach (int axis in moving)
            end[axis] = Math.Clamp(start[axis] + velocity[axis] * time, 0, study.Domain.Lengths[axis]);
        return Line(start, end);
    }

    private Rise Line(double[] from, double[] to) => paths.InArena(from, to, samples.CutsBetween(from, to));
}
