using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Follows rays from face to face of a mesh, and from stop to stop in time, between which the coefficients are smooth.
/// Positions take a Runge–Kutta step, and weights a commutator-free Magnus step (Blanes and Moan), both of order 4.
/// A ray that has left the arena flies on, with its weights as they were.
/// </summary>
/// <param name="rules">The coefficients.</param>
/// <param name="mesh">The cells across the arena.</param>
/// <param name="stops">Times that no step may cross, in order; none in a static field.</param>
internal sealed class RayTracer(RayRules rules, Mesh mesh, double[] stops)
{
    /// <summary>Places and times closer than this share of their range differ by rounding.</summary>
    public const double Rounding = 1e-12;

    /// <summary>A ray with less mass is not worth its coefficients.</summary>
    public const double NoMass = 1e-16;

    /// <summary>The empirical cost of a step, in the units of <see cref="Discretisation.Work"/>.</summary>
    private const double WorkPerStep = 30;

    /// <summary>Gauss's two nodes lie this share of a step from its middle.</summary>
    private static readonly double GaussOffset = Math.Sqrt(3) / 6;

    private readonly bool isRing = GridEdges.Of(rules.Study.Domain, rules.Problem.Axes[0]).IsRing;
    private readonly bool changes = rules.Problem.Equation.Changes;

    // The cells between the absorbing walls, or their images; without end if there are none.
    private readonly double firstCell = Math.Round(rules.Axis.Low.Position / mesh.Length) * mesh.Cells;
    private readonly double endCell = Math.Round(rules.Axis.High.Position / mesh.Length) * mesh.Cells;

    /// <summary>
    /// In a static field in 1D, all rays of a convoy cross a cell alike. By convoy, by whether they are of a wake,
    /// and by image of a cell.
    /// </summary>
    private readonly Passage?[,,] passages = new Passage?[rules.Convoys.Length, 2, 2 * mesh.Cells];

    public RayRules Rules => rules;

    public Ray Launch(Convoy convoy, double[] weights, double place) =>
        new(convoy, weights) { Position = place, Cell = mesh.CellHolding(place) };

    public bool HasLeft(Ray ray) => ray.Cell < firstCell || ray.Cell >= endCell;

    /// <summary>Sets the rules to where a ray is.</summary>
    public void Visit(Ray ray) => MoveTo(ray.Cell, ray.Position, ray.Time);

    public void Advance(Ray ray, double time)
    {
        while (ray.Time < time)
            Step(ray, time);
    }

    /// <summary>The robots that join a convoy from a ray at a later time, per unit of that time.</summary>
    public Ray Offspring(Ray earlier, Convoy convoy, double time)
    {
        var parent = earlier.Copy();
        Advance(parent, time);
        var weights = new double[convoy.Members.Length];
        if (!HasLeft(parent))
        {
            int columns = parent.Weights.Length;
            Span<double> rates = stackalloc double[weights.Length * columns];
            Visit(parent);
            rules.AddRates(convoy, parent.Convoy, 1, rates, columns);
            for (int member = 0; member < weights.Length; member++)
                weights[member] = Vectors.Dot(parent.Weights, rates[(member * columns)..]);
        }
        return parent with { Convoy = convoy, Weights = weights };
    }

    /// <summary>Goes on to the next face or stop, or to a time if that comes first.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Step(Ray ray, double time)
    {
        rules.Work += WorkPerStep;
        double? steady = SteadyVelocity(ray);
        if (HasLeft(ray) || (steady is not null && ray.Mass < NoMass))
        {
            ray.Position += (steady ?? Velocity(ray, ray.Position, ray.Time)) * (time - ray.Time);
            ray.Time = time;
            return;
        }

        int direction = steady is { } known ? Math.Sign(known) : DirectionOf(ray);
        double entry = Face(direction > 0 ? ray.Cell : ray.Cell + 1);
        double exit = Face(direction > 0 ? ray.Cell + 1 : ray.Cell);
        bool isShared = !changes && ray.Cosine == 1 && direction != 0 && ray.Position == entry;
        if (isShared && PassageOf(ray, steady, exit) is var passage && ray.Time + passage.Duration <= time)
        {
            RayExponential.Multiply(passage.Matrix, ray.Weights);
            rules.Work += passage.Matrix.Length;
            Arrive(ray, ray.Time + passage.Duration, exit, direction);
            return;
        }

        double end = Math.Min(time, NextStop(ray.Time));
        double arrival = direction == 0 ? double.PositiveInfinity : Arrival(ray, steady, exit, end);
        bool arrives = arrival <= end;
        double reached = arrives ? exit : PositionAt(ray, steady, end);
        end = Math.Min(end, arrival);
        Transmit(ray, steady, end, reached, [ray.Weights]);
        Arrive(ray, end, reached, arrives ? direction : 0);
    }

    private static void Arrive(Ray ray, double time, double position, int cellsOn)
    {
        ray.Time = time;
        ray.Position = position;
        ray.Cell += cellsOn;
    }

    private double NextStop(double time)
    {
        int found = Array.BinarySearch(stops, time);
        int next = found >= 0 ? found + 1 : ~found;
        return next < stops.Length ? stops[next] : double.PositiveInfinity;
    }

    /// <summary>
    /// The image of the arena that holds a cell, the cell's place in that, and whether it is mirrored.
    /// </summary>
    private (long Image, int Within, bool IsMirrored) Locate(long cell)
    {
        long image = cell >= 0 ? cell / mesh.Cells : (cell + 1) / mesh.Cells - 1;
        return (image, (int)(cell - image * mesh.Cells), !isRing && long.IsOddInteger(image));
    }

    /// <summary>The position of a cell's lower face.</summary>
    private double Face(long cell)
    {
        var (image, within, isMirrored) = Locate(cell);
        return image * mesh.Length + (isMirrored ? mesh.Length - mesh.Faces[mesh.Cells - within] : mesh.Faces[within]);
    }

    /// <summary>Coefficients are read just inside the cell, since they may jump at its faces.</summary>
    private void MoveTo(long cell, double position, double time)
    {
        var (image, within, isMirrored) = Locate(cell);
        double offset = position - image * mesh.Length;
        int own = isMirrored ? mesh.Cells - 1 - within : within;
        double margin = Math.Min(Rounding * mesh.Length, mesh.Widths[own] / 4);
        double place = isMirrored ? mesh.Length - offset : offset;
        rules.MoveTo(Math.Clamp(place, mesh.Faces[own] + margin, mesh.Faces[own + 1] - margin), time);
    }

    /// <summary>Null if the speed varies.</summary>
    private double? SteadyVelocity(Ray ray)
    {
        var (state, heading) = ray.Convoy.Leader;
        return rules.Study.Coefficients.Speeds[state].Number * heading * ray.Cosine - rules.FrameVelocity;
    }

    private int DirectionOf(Ray ray) =>
        rules.FrameVelocity == 0 ? ray.Convoy.Leader.Heading : Math.Sign(Velocity(ray, ray.Position, ray.Time));

    private double Velocity(Ray ray, double position, double time)
    {
        MoveTo(ray.Cell, position, time);
        return ray.Convoy.Leader.Heading * ray.Cosine * rules.Speed(ray.Convoy) - rules.FrameVelocity;
    }

    /// <summary>The same within a step, at whose ends the field may switch.</summary>
    private double Velocity(Ray ray, double position, double time, double end)
    {
        double margin = Math.Min(Rounding * rules.Problem.Horizon, (end - ray.Time) / 4);
        return Velocity(ray, position, Math.Min(Math.Max(time, ray.Time + margin), end - margin));
    }

    private double Arrival(Ray ray, double? steady, double exit, double end)
    {
        double distance = exit - ray.Position;
        double duration =
            distance / steady
            ?? Rise((position, time) => 1 / Velocity(ray, position, time, end), ray.Position, ray.Time, distance);
        return ray.Time + Math.Max(0, duration);
    }

    private double PositionAt(Ray ray, double? steady, double end)
    {
        double duration = end - ray.Time;
        double Slope(double time, double position) => Velocity(ray, position, time, end);
        return ray.Position + (steady * duration ?? Rise(Slope, ray.Time, ray.Position, duration));
    }

    /// <summary>What the classical Runge–Kutta step adds to y, where dy/dx = slope(x, y).</summary>
    private static double Rise(Func<double, double, double> slope, double x, double y, double step)
    {
        double first = slope(x, y);
        double second = slope(x + step / 2, y + step / 2 * first);
        double third = slope(x + step / 2, y + step / 2 * second);
        return step / 6 * (first + 2 * second + 2 * third + slope(x + step, y + step * third));
    }

    private Passage PassageOf(Ray ray, double? steady, double exit)
    {
        var (_, within, isMirrored) = Locate(ray.Cell);
        int image = isMirrored ? mesh.Cells + within : within;
        return passages[ray.Convoy.Index, ray.IsOfWake ? 1 : 0, image] ??= NewPassage(ray, steady, exit);
    }

    private Passage NewPassage(Ray ray, double? steady, double exit)
    {
        var fromZero = ray with { Time = 0 };
        double duration = Arrival(fromZero, steady, exit, rules.Problem.Horizon);
        double[][] columns = Matrix<double>.Build.DenseIdentity(ray.Weights.Length).ToColumnArrays();
        Transmit(fromZero, steady, duration, exit, columns);
        return new(duration, Matrix<double>.Build.DenseOfColumnArrays(columns).ToRowMajorArray());
    }

    /// <summary>Takes some vectors of weights along a ray's step to a time and a position.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Transmit(Ray ray, double? steady, double end, double reached, ReadOnlySpan<double[]> vectors)
    {
        double duration = end - ray.Time;
        if (duration <= 0)
            return;

        // Between the ends, the position is Hermite's cubic.
        double distance = reached - ray.Position;
        double leadAtStart = steady is null ? duration * Velocity(ray, ray.Position, ray.Time, end) - distance : 0;
        double leadAtEnd = steady is null ? duration * Velocity(ray, reached, end, end) - distance : 0;
        var first = new double[ray.Weights.Length * ray.Weights.Length];
        var second = new double[first.Length];
        foreach (double offset in (ReadOnlySpan<double>)[-GaussOffset, GaussOffset])
        {
            double share = 0.5 + offset;
            double lead = share * (1 - share) * ((1 - share) * leadAtStart - share * leadAtEnd);
            MoveTo(ray.Cell, ray.Position + share * distance + lead, ray.Time + share * duration);
            rules.AddChanges(ray, duration * (0.25 - offset), first);
            rules.AddChanges(ray, duration * (0.25 + offset), second);
        }
        rules.Work += RayExponential.Apply(first, vectors);
        rules.Work += RayExponential.Apply(second, vectors);
    }

    /// <summary>The time to cross a cell, and what becomes of the weights, by [to][from].</summary>
    private sealed record Passage(double Duration, double[] Matrix);
}
