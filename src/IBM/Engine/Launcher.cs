namespace MarkovianRobots;

/// <summary>Draws starting positions, headings and states.</summary>
internal sealed class Launcher
{
    private readonly Study study;
    private readonly bool anyState;
    private readonly Tape? density;
    private readonly (Interval[] Box, double Bound)[] boxes = [];
    private readonly double[] cumulative = [];
    private readonly double[]? common;

    /// <summary>With <paramref name="anyState"/>, a chain without one equilibrium starts in a random state: a burn-in follows.</summary>
    public Launcher(Study study, bool anyState = false)
    {
        (this.study, this.anyState) = (study, anyState);
        if (study.Start.State is not null || study.Start.Point is not null || !study.Coefficients.FieldDependent.Any())
            common = Shares(
                study.Start.Point is { } point ? study.Arena.FieldAt(point) : study.Fields.Only.InitialRange.Low
            );
        if (study.Start.Density is not { } formula)
            return;
        density = new Tape([formula], SpaceTime.Variables);
        boxes = Cover(formula);
        double sum = 0;
        cumulative = Array.ConvertAll(boxes, box => sum += box.Bound * Volume(box.Box));
    }

    /// <summary>Fills a position and a heading of three components each, and returns the state.</summary>
    public int Launch(ref RandomStream random, Span<double> position, Span<double> heading)
    {
        var arena = study.Arena;
        Span<double> point = [0, 0, 0, 0];
        for (int axis = 0; axis < arena.Dimension; axis++)
        {
            // A hair's spread shares robots that rest on a bin's edge equally between its two bins, as the solvers do.
            double length = arena.Domain.Lengths[axis],
                u = random.Uniform();
            point[axis] = study.Start.Point is not { } start
                ? u * length
                : start[axis] + (2 * u - 1) * 1e-12 * Math.Min(start[axis], length - start[axis]);
            if (study.Start.Point is not null && arena.Domain.IsPeriodic(axis) && point[axis] % length == 0)
                point[axis] = u < 0.5 ? 0 : length;
        }
        if (density is not null)
            FromDensity(ref random, point);
        point[..3].CopyTo(position);

        double polar = arena.Dimension == 3 ? 2 * random.Uniform() - 1 : 0,
            azimuth = Math.Tau * random.Uniform(),
            radius = Math.Sqrt(1 - polar * polar);
        (heading[0], heading[1], heading[2]) =
            arena.Dimension == 1
                ? (azimuth < Math.PI ? 1.0 : -1, 0.0, 0.0)
                : (radius * Math.Cos(azimuth), radius * Math.Sin(azimuth), polar);

        return DrawState(common ?? Shares(arena.Fields.Only.Tape.Evaluate(point)), ref random);
    }

    public static int DrawState(double[] shares, ref RandomStream random)
    {
        int state = 0;
        for (double left = random.Uniform(); state < shares.Length - 1 && (left -= shares[state]) >= 0; )
            state++;
        return state;
    }

    private static double Volume(Interval[] box) =>
        box.Aggregate(1.0, (volume, side) => volume * (side.Width > 0 ? side.Width : 1));

    private double[] Shares(double c) =>
        anyState && study.Start.State is null && study.Chain.Occupancy(study.Chain.Rates(c)) is null
            ? [.. study.Coefficients.ConstantSpeeds.Select(_ => 1.0 / study.Coefficients.States)]
            : study.StartingStates(c);

    // Boxes with bounds on the density, split where they waste most, so that rejection is quick however narrow the density.
    private (Interval[], double)[] Cover(Formula formula)
    {
        var whole = study.Domain.Extent(0);
        double top = new Extremes(formula, SpaceTime.Variables).Largest(whole, 1e-3).Value * 1.25;
        if (formula.IsSampled)
            return [(whole, top)];
        int[] axes =
        [
            .. Enumerable.Range(0, 3).Where(axis => formula.DependsOn(SpaceTime.AxisNames[axis])).DefaultIfEmpty(0),
        ];
        var open = new PriorityQueue<(Interval[] Box, double Bound), double>();
        void Add(Interval[] box)
        {
            var bounds = density!.Bounds(box);
            double bound = Math.Clamp(bounds.High, 0, top);
            open.Enqueue((box, bound), (Math.Max(0, bounds.Low) - bound) * Volume(box));
        }

        Add(whole);
        while (open.Count < 500 * axes.Length * axes.Length)
        {
            var box = open.Dequeue().Box;
            foreach (var half in Extremes.Halves(box, axes.MaxBy(axis => box[axis].Width / whole[axis].Width)))
                Add(half);
        }
        return [.. open.UnorderedItems.Select(item => item.Element)];
    }

    private void FromDensity(ref RandomStream random, Span<double> point)
    {
        for (int attempt = 0; attempt < 10_000_000; attempt++)
        {
            int found = Array.BinarySearch(cumulative, random.Uniform() * cumulative[^1]);
            var (box, bound) = boxes[found < 0 ? ~found : found];
            for (int axis = 0; axis < 3; axis++)
                point[axis] = box[axis].At(random.Uniform());
            double value = density!.Evaluate(point);
            if (!(value <= bound * (1 + 1e-9)))
                break;
            if (random.Uniform() * bound < value)
                return;
        }
        throw new StudyException(
            "The start density is too narrow or too irregular to draw from.",
            "Write it as a formula, or give a start position.",
            "start density"
        );
    }
}
