namespace MarkovianRobots;

/// <summary>
/// More and more modes for a master equation with smooth coefficients: stationary in a <see cref="SpectralBox"/>, or in
/// time on a <see cref="SpectralRing"/>. Its "cells" are modes.
/// </summary>
/// <remarks>The counts are empirical. They decide where refinement starts and is given up.</remarks>
internal sealed class SpectralGrids : IGrids
{
    /// <summary>A mirror image differs from its original by more than rounding if by this share of the value.</summary>
    private const double MirrorSlack = 1e-10;

    private const int MirrorProbes = 16;

    /// <summary>
    /// Where rates vary more, their means make too poor a preconditioner. Along three axes it is dear to find that out.
    /// </summary>
    private const double MostContrastInSpace = 2000;

    /// <summary>Beside GMRES's basis: the state, the last solution, and the operator's own.</summary>
    private const int OtherVectors = 5;

    /// <summary>The size that stands for a grid which is not built.</summary>
    private const double ImpossibleBytes = 1e15;

    /// <summary>The modes along an axis, step by step. Dense transforms make more of them dearer than cells.</summary>
    private static readonly int[] Counts = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192];

    private readonly Problem problem;
    private readonly ModeKind[] kinds;

    /// <summary>For each axis, where level 0 stands among the <see cref="Counts"/>.</summary>
    private readonly int[] firstSteps;

    private readonly Dictionary<int, ModeBox> boxes = [];

    private SpectralGrids(Problem problem, int[] firstSteps)
    {
        this.problem = problem;
        this.firstSteps = firstSteps;
        kinds = Array.ConvertAll(problem.Axes, KindAlong);
    }

    public Smoothness Smoothness => Smoothness.Analytic;

    /// <summary>The solution that was found last.</summary>
    public Solution? Latest { get; set; }

    /// <summary>The grids; null unless they serve the problem.</summary>
    public static SpectralGrids? For(Problem problem)
    {
        bool isMaster = problem is { HasFixedGrid: false, Equation: StudyEquation { Method: Method.Master } };
        if (!isMaster || !(IsStationaryBox(problem) || IsRingInTime(problem)) || !IsSmooth(problem))
            return null;

        if (problem.Axes.Length == BoxGrid.AxisCount && RunContrast(problem) > MostContrastInSpace)
            return null;

        // The first grid has a mode for each of the narrowest features.
        double[] features = FeatureWidths.CountsIn(problem, most: Counts[^1]);
        int[] firstSteps = Array.ConvertAll(features, wanted => Counts.Count(count => count < wanted));
        int lastNeeded = firstSteps.Max() + Extrapolation.FirstEstimatedLevel;
        if (lastNeeded >= Counts.Length)
            return null;
        return problem.StepsInTime && !SpectralRing.IsAffordable(problem, Counts[lastNeeded])
            ? null
            : new(problem, firstSteps);
    }

    public double[] Cells(int level)
    {
        double CountAt(int step) =>
            step < Counts.Length ? Counts[step] : Math.ScaleB(Counts[^1], step + 1 - Counts.Length);
        return Array.ConvertAll(firstSteps, step => CountAt(step + level));
    }

    public double Bytes(int level, int order)
    {
        if (firstSteps.Max() + level >= Counts.Length)
            return ImpossibleBytes;
        if (problem.StepsInTime && !SpectralRing.IsAffordable(problem, (int)Cells(level)[0]))
            return ImpossibleBytes;

        var study = problem.Equation.Study!;
        int harmonics = MasterBoxLayout.HarmonicCount(study.Dimension, problem.Axes.Length, order);
        double modes = Cells(level).Aggregate((a, b) => a * b);
        double arrays = 2.0 * (order + 1) * study.Chain.Count;
        return sizeof(double) * modes * (harmonics * study.Coefficients.States * (Gmres.Kept + OtherVectors) + arrays);
    }

    public Mesh[] Meshes(int level) =>
        [.. problem.Bins.Size.Zip(Cells(level), (length, cells) => Mesh.Even(length, (int)cells))];

    public Discretisation Build(int level, int order)
    {
        problem.Options.Share?.Exchange(Bytes(level, order));
        AxisModes[] modes = [.. kinds.Zip(Cells(level), (kind, count) => AxisModes.Of(kind, (int)count))];
        if (problem.StepsInTime)
            return new SpectralRing(problem, modes.Single());

        if (!boxes.TryGetValue(level, out var box))
            boxes[level] = box = new(problem, modes);
        return new SpectralBox(problem, this, box, order);
    }

    private static bool IsStationaryBox(Problem problem) =>
        problem is { Question: Question.Stationary, IsAlongOneAxis: false, Arena.Travels: false }
        && problem.Equation is StudyEquation { Diagnosis.ConservesHeadings: false };

    /// <summary>The most by which a state's rate of events varies. A crossing of the arena counts as one.</summary>
    private static double RunContrast(Problem problem)
    {
        var equation = (StudyEquation)problem.Equation;
        var exposure = equation.Diagnosis.Exposure;
        double crossingRate = exposure.TopSpeed / problem.Bins.Size.Max();
        double ContrastOf(Interval rotation, int state)
        {
            Interval[] ranges = [rotation, .. exposure.Rates.Where((_, k) => equation.Study.Chain.From[k] == state)];
            return ranges.Sum(range => range.High) / (crossingRate + ranges.Sum(range => range.Low));
        }
        return exposure.RotationalDiffusivities.Select(ContrastOf).Max();
    }

    /// <summary>A pattern of speed that travels is left out: robots may lock on to it, in ever sharper peaks.</summary>
    private static bool IsRingInTime(Problem problem)
    {
        var arena = problem.Arena;
        return problem is { Question: Question.InTime, Horizon: > 0, Equation.Changes: false, Start.Point: null }
            && arena.Dimension == 1
            && arena.Domain.IsPeriodic(0)
            && !(arena.Travels && problem.Equation.Study!.Coefficients.SpeedsVary)
            && SeamMismatch.Of([problem.Start.Density ?? 1], arena.Domain, horizon: 0, axis: 0, lines: 1).IsSmooth;
    }

    /// <summary>No jump, kink, table or delegate, and no pole of the density where a speed vanishes.</summary>
    private static bool IsSmooth(Problem problem)
    {
        var features = problem.Features;
        if (problem.Equation.Shapes.Append(problem.Start.Density ?? 1).Any(shape => shape.Has(Operation.External)))
            return false;
        if (features.HasLooseJumps || features.HasLooseKinks || new MeshPlan(problem, 0).Stalls().Any())
            return false;
        return problem.Axes.All(axis => features.Switches(axis).Count == 0 && problem.Seam(axis).IsSmooth);
    }

    private ModeKind KindAlong(int axis)
    {
        var domain = problem.Arena.Domain;
        if (domain.IsPeriodic(axis))
            return ModeKind.Fourier;

        // The formulas are continued beyond each wall, and set against their mirror images.
        var tape = new Tape(problem.Equation.Shapes, SpaceTime.Variables);
        double[] ValuesAt(double[] point, double coordinate)
        {
            point[axis] = coordinate;
            var values = new double[problem.Equation.Shapes.Length];
            tape.Evaluate(point, values);
            return values;
        }

        bool IsMirrored(int probe)
        {
            double[] point = SpaceTime.ScatteredPoint(domain.Extent(0), probe);
            double wall = probe % 2 * domain.Lengths[axis];
            double inside = point[axis];
            var pairs = ValuesAt(point, inside).Zip(ValuesAt(point, 2 * wall - inside));
            return pairs.All(pair => Math.Abs(pair.First - pair.Second) <= MirrorSlack * Math.Abs(pair.First));
        }

        return Enumerable.Range(0, MirrorProbes).All(IsMirrored) ? ModeKind.Cosine : ModeKind.Legendre;
    }

    /// <summary>A solution's modes, its amplitudes, and its number of components.</summary>
    public sealed record Solution(ModeBox Box, double[] State, int Components);
}
