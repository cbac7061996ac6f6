namespace MarkovianRobots;

/// <summary>An equation with a question, reduced to the axes on which the answer depends.</summary>
internal sealed class Problem
{
    private List<double>? stops;

    public Problem(
        Equation equation,
        Question question,
        Binning binning,
        double[] times,
        SolverOptions options,
        CancellationToken cancellation
    )
    {
        (Equation, Question, Times, Options, Cancellation) = (equation, question, times, options, cancellation);
        Warnings = [.. equation.Prepare(question, Horizon)];
        Start = question == Question.Stationary ? Start.Uniform : equation.Start;
        Axes =
        [
            .. Enumerable
                .Range(0, Arena.Dimension)
                .Where(axis =>
                    equation
                        .Shapes.Append(Start.Density)
                        .Any(shape => shape?.DependsOn(SpaceTime.AxisNames[axis]) == true)
                    || equation.Pushes(axis)
                    || Arena.Sides.AsSpan(2 * axis, 2).ToArray().Contains(Wall.Absorbing)
                    || (Start.Point is not null && binning.Counts[axis] > 1)
                )
                .DefaultIfEmpty(0),
        ];
        Bins = new([.. Axes.Select(axis => binning.Size[axis])], [.. Axes.Select(axis => binning.Counts[axis])]);
        Features =
            Horizon == 0 && Start.Density is null && equation.Study is { } study
                ? study.Features
                : new([.. equation.Shapes, Start.Density ?? 0], SpaceTime.Variables, Arena.Domain.Extent(Horizon));
        Scales = equation.Scales();
        Threads = Limits.ThreadCount(options.Threads);
    }

    public Equation Equation { get; }

    public Question Question { get; }

    public double[] Times { get; }

    public SolverOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public string[] Warnings { get; }

    public Start Start { get; }

    /// <summary>The axes along which anything varies.</summary>
    public int[] Axes { get; }

    /// <summary>The bins along <see cref="Axes"/>.</summary>
    public Binning Bins { get; }

    public Features Features { get; }

    public Scales Scales { get; }

    public int Threads { get; }

    public Arena Arena => Equation.Arena;

    public double MemoryLimit => Options.MemoryLimit ?? Machine.Memory / 2;

    public double Horizon => Times.Length > 0 ? Times[^1] : 0;

    /// <summary>Whether the answer is exp Φ(c): a study's reduced, stationary density in a field that stands still.</summary>
    public bool IsEquilibrium =>
        Question == Question.Stationary
        && Equation is StudyEquation { Method: Method.FokkerPlanck }
        && Axes.All(axis => Arena.Velocity[axis] == 0);

    /// <summary>How far a point start has spread by the first time after zero.</summary>
    public double FirstSpread =>
        Times.FirstOrDefault(time => time > 0) is > 0 and double first
            ? Math.Min(Math.Sqrt(Scales.Diffusion * first), Scales.Speed * first)
            : double.PositiveInfinity;

    /// <summary>Times that no step may cross: where a changing field switches, and often enough to see each pulse.</summary>
    public List<double> Stops =>
        stops ??=
            Equation.Changes && Horizon > 0 ? Features.Refine(3, [0, .. Features.Switches(3), Horizon], 0.03) : [];

    /// <summary>The time of a frame; null for a stationary density.</summary>
    public double? TimeOf(int frame) => Question == Question.Stationary ? null : Times[frame];

    public IGrids NewGrids() => Axes.Length == 1 ? new LineGrids(this) : new BoxGrids(this);

    /// <summary>How far the formulas differ across the seam of a periodic axis, relative to their size: in value, and in slope times the length.</summary>
    public (double Jump, double Kink) Seam(int axis)
    {
        double jump = 0,
            kink = 0;
        foreach (
            var tape in Equation
                .Shapes.Where(shape => Arena.Domain.IsPeriodic(axis) && shape.DependsOn(SpaceTime.AxisNames[axis]))
                .Select(shape => new Tape([shape], SpaceTime.Variables))
        )
        {
            for (int line = 0; line < (Axes.Length == 1 && !Equation.Changes ? 1 : 64); line++)
            {
                double At(double share) =>
                    tape.Evaluate([
                        .. Arena
                            .Domain.Extent(Horizon)
                            .Select(
                                (side, i) => side.At(i == axis ? share : (line + 0.5) * Math.Sqrt(2 + i * i * i) % 1)
                            ),
                    ]);
                double size = Math.Abs(At(0)) + Math.Abs(At(1)) + 1e-9 * Math.Abs(At(0.4)) + 1e-300;
                (jump, kink) = (
                    Math.Max(jump, Math.Abs(At(0) - At(1)) / size),
                    Math.Max(kink, 1e5 * Math.Abs(At(1e-5) - At(0) - At(1) + At(1 - 1e-5)) / size)
                );
            }
        }
        return (jump, kink);
    }

    /// <summary>Coordinates for a tape in x, y, z and t, all at the arena's centre until rows are put in.</summary>
    public double[][] Points(double time) =>
        [.. Arena.Domain.Extent(0).Take(3).Select(side => new[] { side.Middle }), [time]];

    /// <summary>The starting density at many points, not normalised.</summary>
    public double[] StartingDensity(int count, double[][] points)
    {
        double[] values = new Tape([Start.Density ?? 1], SpaceTime.Variables).Evaluate(count, points)[0];
        double largest = values.Max();
        if (!(largest > 0 && double.IsFinite(values.Sum())) || values.Min() < -1e-12 * largest)
            throw new StudyException(
                "The start density is too narrow for the grid, or is not valid at one of its points.",
                "Give a start position, or a wider density.",
                "start density"
            );
        return Array.ConvertAll(values, value => Math.Max(0, value));
    }
}
