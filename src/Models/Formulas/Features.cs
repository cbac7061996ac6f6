namespace MarkovianRobots;

/// <summary>
/// Where formulas jump, kink or curve sharply over a box. Grids and time steps start from this, because refining
/// a grid cannot reveal a feature that every grid steps over (docs/methods.md, "What a tolerance means").
/// </summary>
/// <remarks>
/// A jump or a kink is loose if it lies on a line that follows no axis, or moves, so that no grid can have it on its
/// faces. <see cref="BranchChanges"/> places the others, and <see cref="SagTest"/> finds sharp curves.
/// </remarks>
internal sealed class Features
{
    /// <summary>The most points along one axis.</summary>
    private const int MostPoints = 2_000_000;

    /// <summary>Each jump or kink counts as so many of those points. Empirical.</summary>
    private const int PointsPerSwitch = 40;

    /// <summary>Places closer than this share of the axis, or of their magnitude, count as one.</summary>
    private const double Resolution = 1e-13;

    /// <summary>A formula's span only sets a scale, so it is found roughly.</summary>
    private const double SpanPrecision = 1e-3;

    /// <summary>A span counts as at least this share of the formula's magnitude, so that noise is no curve.</summary>
    private const double SmallestSpanShare = 1e-9;

    /// <summary>The precision of the range of a switch's argument, which tells whether it switches at all.</summary>
    private const double ArgumentPrecision = 1e-6;

    private readonly Formula[] formulas;
    private readonly VariableBox box;
    private readonly bool hasLooseCusps;

    // Threads share one study's features, so no cache is a nullable struct, which another thread could read half
    // written. A span of NaN is not yet known.
    private readonly double[] spans;
    private readonly Lazy<bool> hasLooseJumps;
    private Refined? latest;

    /// <param name="formulas">The formulas that a grid must resolve.</param>
    /// <param name="variables">Their variables, one for each axis.</param>
    /// <param name="box">The range of each variable.</param>
    public Features(IEnumerable<Formula> formulas, string[] variables, Interval[] box)
    {
        this.box = new VariableBox(variables, box);
        Formula[] given = [.. formulas.Where(formula => formula.Names.Length > 0).Distinct()];
        var cusps = new Cusps(this.box, HasLooseKink);
        this.formulas = Array.ConvertAll(given, cusps.Blunted);
        hasLooseCusps = !this.formulas.SequenceEqual(given);
        spans = Array.ConvertAll(given, _ => double.NaN);
        hasLooseJumps = new(() => SwitchesIn(this.formulas).Any(change => change.Jumps && IsLoose(change)));
    }

    public bool HasLooseJumps => hasLooseJumps.Value;

    /// <summary>For formulas in x, y, z and t: whether any jumps from place to place, not only in time.</summary>
    public bool JumpInSpace => HasLooseJumps || Enumerable.Range(0, SpaceTime.MostAxes).Any(JumpsAcross);

    /// <summary>Whether a kink or a cusp is loose.</summary>
    public bool HasLooseKinks => hasLooseCusps || Array.Exists(formulas, HasLooseKink);

    /// <summary>Whether a formula holds a delegate, in which a feature may go unseen.</summary>
    public bool IsSampled => Array.Exists(formulas, formula => formula.IsSampled);

    /// <summary>Whether a formula jumps across the whole box somewhere along an axis.</summary>
    public bool JumpsAcross(int axis) => Switches(axis, jumpsOnly: true).Count > 0;

    /// <summary>The places inside an axis where a formula jumps or kinks across the whole box, in order.</summary>
    /// <param name="axis">The index of a variable.</param>
    /// <param name="jumpsOnly">Whether kinks are left out.</param>
    public List<double> Switches(int axis, bool jumpsOnly = false)
    {
        List<double> places = [];
        foreach (var change in SwitchesIn(formulas))
        {
            if (jumpsOnly && !change.Jumps)
                continue;
            if (change.Argument.IsSampled || !VariesOnlyAlong(axis, change.Argument))
                continue;
            places.AddRange(new BranchChanges(change, box, axis).Places());
            CheckCount(PointsPerSwitch * places.Count, axis);
        }
        return DistinctInside(places, axis);
    }

    /// <summary>The grid lines of tables inside an axis, where their slopes change, in order.</summary>
    public List<double> Knots(int axis)
    {
        List<double> knots = [];
        foreach (var node in formulas.SelectMany(formula => formula.Nodes))
        {
            if (node.External is not FieldTable table)
                continue;
            for (int tableAxis = 0; tableAxis < node.Arguments.Length; tableAxis++)
            {
                var argument = node.Arguments[tableAxis];
                if (argument.Operation == Operation.Variable && argument.Name == box.Variables[axis])
                    knots.AddRange(table.Axes[tableAxis]);
            }
        }
        return DistinctInside(knots, axis);
    }

    /// <summary>Halves the cells between points until every formula is nearly straight over each.</summary>
    /// <param name="axis">The index of a variable.</param>
    /// <param name="points">Places along it, in order.</param>
    /// <param name="share">How far a formula may leave its chord over a cell, as a share of its whole range.</param>
    /// <param name="finest">A cell that is down to this share of the axis is halved no more.</param>
    /// <returns>The given points and the new ones, in order.</returns>
    public List<double> Refine(int axis, List<double> points, double share, double finest = 1e-10)
    {
        if (latest is { } known && known.Answers(axis, points, share, finest))
            return [.. known.Found];

        var refined = points;
        for (int index = 0; index < formulas.Length; index++)
        {
            if (SagTestFor(index, axis, share) is { } test)
                refined = HalvedWhereSagging(refined, test, axis, finest);
        }
        latest = new(axis, share, finest, Given: [.. points], Found: [.. refined]);
        return refined;
    }

    private static IEnumerable<Switch> SwitchesIn(Formula[] formulas)
    {
        var nodes = formulas.SelectMany(formula => formula.Nodes).Distinct();
        return nodes.Where(node => !RoundingGuard.Owns(node)).SelectMany(Switch.Of);
    }

    private bool HasLooseKink(Formula formula) => SwitchesIn([formula]).Any(change => !change.Jumps && IsLoose(change));

    private bool IsLoose(Switch change)
    {
        if (box.VaryingAxes(change.Argument).Length < 2)
            return false;
        var range = new Extremes(change.Argument, box.Variables).Range(box.Ranges, ArgumentPrecision);
        return change.HappensWithin(range);
    }

    private bool VariesOnlyAlong(int axis, Formula formula) => box.VaryingAxes(formula) is [int only] && only == axis;

    // Null if the formula is straight along the axis, and so needs no test.
    private SagTest? SagTestFor(int index, int axis, double share)
    {
        var formula = formulas[index];
        if (!box.Varies(formula, axis))
            return null;

        string variable = box.Variables[axis];
        var curvature = formula.Has(Operation.External) ? null : formula.Derivative(variable).Derivative(variable);
        if (curvature is not null && curvature.Is(0))
            return null;

        double allowedSag = share * Span(index);
        return allowedSag > 0 ? new SagTest(formula, curvature, box, axis, allowedSag) : null;
    }

    // The width of a formula's range over the whole box.
    private double Span(int index)
    {
        if (double.IsNaN(spans[index]))
        {
            var range = new Extremes(formulas[index], box.Variables).Range(box.Ranges, SpanPrecision);
            spans[index] = Math.Max(range.Width, SmallestSpanShare * range.Magnitude);
        }
        return spans[index];
    }

    // From left to right. The stack holds the right ends of the cells that are still to do, the nearest on top.
    private List<double> HalvedWhereSagging(List<double> points, SagTest test, int axis, double finest)
    {
        double narrowest = finest * box[axis].Width;
        List<double> done = [points[0]];
        var rightEnds = new Stack<double>(Enumerable.Reverse(points).SkipLast(1));
        while (rightEnds.TryPeek(out double rightEnd))
        {
            var cell = new Interval(done[^1], rightEnd);
            bool canBeHalved = cell.Width > narrowest && cell.Width > Resolution * cell.Magnitude;
            if (canBeHalved && test.SagsTooFar(cell))
                rightEnds.Push(cell.Middle);
            else
                done.Add(rightEnds.Pop());
            CheckCount(done.Count, axis);
        }
        return done;
    }

    private void CheckCount(int points, int axis)
    {
        if (points <= MostPoints)
            return;
        throw new StudyException(
            $"The study's formulas change too often along {box.Variables[axis]} to be resolved.",
            "Use a shorter range of it, or smoother formulas.",
            "field"
        );
    }

    // In order, without the ends of the axis, and with places that nearly coincide taken once.
    private List<double> DistinctInside(List<double> places, int axis)
    {
        var range = box[axis];
        double gap = Resolution * range.Width;
        double previous = range.Low;
        List<double> kept = [];
        foreach (double place in places.Order())
        {
            if (place > previous + gap && place < range.High - gap)
            {
                kept.Add(place);
                previous = place;
            }
        }
        return kept;
    }

    /// <summary>The last refinement, which repeated solves of one field ask for again.</summary>
    private sealed record Refined(int Axis, double Share, double Finest, double[] Given, double[] Found)
    {
        public bool Answers(int axis, List<double> points, double share, double finest) =>
            Axis == axis && Share == share && Finest == finest && Given.SequenceEqual(points);
    }
}
