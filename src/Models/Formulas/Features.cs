namespace MarkovianRobots;

/// <summary>
/// Where formulas jump, kink or curve sharply over a box. Grids and time steps start from this, because refining
/// a grid cannot reveal a feature that every grid steps over.
/// </summary>
internal sealed class Features
{
    private const int MostPoints = 2_000_000;
    private readonly Formula[] formulas;
    private readonly string[] variables;
    private readonly Interval[] box;
    private readonly bool hasLooseCusps;

    // Threads share one study's features, so no cache is a nullable struct, which another thread could read half written. NaN is "not yet known".
    private readonly double[] spans;
    private readonly Lazy<bool> looseJumps;
    private Refined? latest;

    public Features(IEnumerable<Formula> formulas, string[] variables, Interval[] box)
    {
        this.formulas = [.. formulas.Where(formula => formula.Names.Length > 0).Distinct()];
        (this.variables, this.box) = (variables, box);
        var cusps = new Cusps(variables, box);
        Formula[] blunted = Array.ConvertAll(this.formulas, formula => cusps.Blunted(formula, HasLooseKink));
        hasLooseCusps = !blunted.SequenceEqual(this.formulas);
        this.formulas = blunted;
        spans = Array.ConvertAll(this.formulas, _ => double.NaN);
        looseJumps = new(() => Switching().Any(found => found.Jumps && IsLoose(found)));
    }

    /// <summary>Whether a jump lies on a line that follows no axis, or moves, so that no grid can have it on its faces.</summary>
    public bool HasLooseJumps => looseJumps.Value;

    /// <summary>The same for a kink or a cusp.</summary>
    public bool HasLooseKinks => hasLooseCusps || Array.Exists(formulas, HasLooseKink);

    public bool IsSampled => Array.Exists(formulas, formula => formula.IsSampled);

    /// <summary>The places along an axis where a formula jumps (or, unless <paramref name="jumpsOnly"/>, kinks) across the whole box.</summary>
    public List<double> Switches(int axis, bool jumpsOnly = false)
    {
        List<double> found = [];
        foreach (var change in Switching().Where(change => change.Jumps || !jumpsOnly))
        {
            if (change.Argument.IsSampled || !Varying(change.Argument).SequenceEqual([axis]))
                continue;
            BranchChanges(new Tape([change.Branch], variables), axis, found);
        }
        return Merged(found, axis);
    }

    /// <summary>The grid lines of tables along an axis, where their slopes change.</summary>
    public List<double> Knots(int axis) =>
        Merged(
            [
                .. from formula in formulas
                from node in formula.Nodes
                where node.External is FieldTable
                from i in Enumerable.Range(0, node.Arguments.Length)
                where node.Arguments[i].Operation == Operation.Variable && node.Arguments[i].Name == variables[axis]
                from knot in ((FieldTable)node.External!).Axes[i]
                select knot,
            ],
            axis
        );

    /// <summary>
    /// Halves the intervals between sorted points until, over each, no formula leaves its chord by more than
    /// <paramref name="share"/> of its whole range, or the interval is down to the share <paramref name="finest"/> of the axis.
    /// </summary>
    public List<double> Refine(int axis, List<double> points, double share, double finest = 1e-10)
    {
        if (latest is { } known && known.Settings == (axis, share, finest) && known.Given.SequenceEqual(points))
            return [.. known.Found];
        double[] given = [.. points];
        for (int i = 0; i < formulas.Length; i++)
        {
            if (Bends(i, axis, share) is not { } bends)
                continue;
            List<double> finer = [points[0]];
            var pending = new Stack<double>(Enumerable.Reverse(points).SkipLast(1));
            while (pending.TryPeek(out double end))
            {
                var cell = new Interval(finer[^1], end);
                if (cell.Width > finest * box[axis].Width && cell.Width > 1e-13 * cell.Magnitude && bends(cell))
                    pending.Push(cell.Middle);
                else
                    finer.Add(pending.Pop());
                CheckCount(finer.Count, axis);
            }
            points = finer;
        }
        latest = new((axis, share, finest), given, [.. points]);
        return points;
    }

    private Func<Interval, bool>? Bends(int index, int axis, double share)
    {
        var formula = formulas[index];
        if (!Varying(formula).Contains(axis))
            return null;
        var curvature = formula.Has(Operation.External)
            ? null
            : formula.Derivative(variables[axis]).Derivative(variables[axis]);
        if (curvature?.Is(0) == true)
            return null;
        if (double.IsNaN(spans[index]))
        {
            var range = new Extremes(formula, variables).Range(box, 1e-3);
            spans[index] = Math.Max(range.Width, 1e-9 * range.Magnitude);
        }
        double allowed = share * spans[index];
        if (!(allowed > 0))
            return null;
        var tape = new Tape([formula], variables);
        if (curvature is null)
            return cell => SampledSag(tape, formula, axis, cell) > allowed;
        var search = new Extremes(curvature, variables);
        bool across = Varying(formula).Count() > 1;
        return cell =>
        {
            var part = With(axis, cell);
            // The sag is at most h²·max|f''|/8, and at most the range, which matters beside a cusp.
            return tape.Bounds(part).Width > allowed
                && search.Exceeds(part, 8 * allowed / (cell.Width * cell.Width))
                && (!across || cell.Width > 1e-5 * box[axis].Width || SampledSag(tape, formula, axis, cell) > allowed);
        };
    }

    // Probes are spaced by the whole axis, not by the cell, so that a wide cell is searched as closely as a narrow one.
    private double SampledSag(Tape tape, Formula formula, int axis, Interval cell)
    {
        int[] others = [.. Varying(formula).Where(other => other != axis)];
        int each = others.Length switch
        {
            0 => 1,
            1 => 129,
            2 => 25,
            _ => 9,
        };
        int count = 9 + (int)((others.Length == 0 ? 16384 : 256) * cell.Width / box[axis].Width);
        double[][] coordinates = Array.ConvertAll(box, side => new[] { side.Middle }),
            values = [new double[count]];
        coordinates[axis] =
        [
            .. Enumerable.Range(0, count).Select(i => cell.At(Math.Clamp(i / (count - 1.0), 1e-9, 1 - 1e-9))),
        ];
        double sag = 0;
        for (int line = 0; line < Math.Pow(each, others.Length); line++)
        {
            for (int i = 0, rest = line; i < others.Length; i++, rest /= each)
                coordinates[others[i]][0] = box[others[i]].At(rest % each / (each - 1.0));
            tape.Evaluate(count, coordinates, values);
            double[] along = values[0];
            for (int i = 1; i < count - 1; i++)
                sag = Math.Max(sag, Math.Abs(along[i] - along[0] - (along[^1] - along[0]) * i / (count - 1)));
        }
        return sag;
    }

    private bool HasLooseKink(Formula formula) => Switching(formula).Any(found => !found.Jumps && IsLoose(found));

    private bool IsLoose(Switch change) =>
        Varying(change.Argument).Count() > 1
        && change.HappensWithin(new Extremes(change.Argument, variables).Range(box, 1e-6));

    private IEnumerable<Switch> Switching(Formula? part = null) =>
        (part is null ? formulas : [part])
            .SelectMany(formula => formula.Nodes)
            .Distinct()
            .Where(node => !RoundingGuard.Owns(node))
            .SelectMany(Switch.Of);

    private IEnumerable<int> Varying(Formula formula) =>
        Enumerable.Range(0, variables.Length).Where(axis => box[axis].Width > 0 && formula.DependsOn(variables[axis]));

    private void BranchChanges(Tape branch, int axis, List<double> found)
    {
        double[] point = Array.ConvertAll(box, side => side.Middle);
        double BranchAt(double at)
        {
            point[axis] = at;
            double value = branch.Evaluate(point);
            // Where the argument has no value, a step counts as on.
            return double.IsNaN(value) ? 1 : value;
        }

        // Level by level. Where the bounds stay undecided over a stretch, as for x − x, the depth is cut short and signs decide.
        List<Interval> open = [box[axis]];
        for (int depth = 0; depth < 44 && open.Count < 200_000; depth++)
        {
            open =
            [
                .. from cell in open
                where branch.Bounds(With(axis, cell)).Width > 0
                from half in new Interval[] { new(cell.Low, cell.Middle), new(cell.Middle, cell.High) }
                select half,
            ];
        }
        foreach (var cell in open.Where(cell => BranchAt(cell.Low) != BranchAt(cell.High)))
        {
            var root = cell;
            double before = BranchAt(cell.Low);
            for (int i = 0; i < 60; i++)
            {
                root = BranchAt(root.Middle) == before ? new(root.Middle, root.High) : new(root.Low, root.Middle);
            }
            found.Add(root.High);
        }
        CheckCount(40 * found.Count, axis);
    }

    private void CheckCount(int points, int axis)
    {
        if (points > MostPoints)
            throw new StudyException(
                $"The study's formulas change too often along {variables[axis]} to be resolved.",
                "Use a shorter range of it, or smoother formulas.",
                "field"
            );
    }

    private Interval[] With(int axis, Interval cell)
    {
        Interval[] part = [.. box];
        part[axis] = cell;
        return part;
    }

    private List<double> Merged(List<double> points, int axis)
    {
        double gap = 1e-13 * box[axis].Width;
        List<double> kept = [];
        foreach (double point in points.Order())
        {
            if (point > (kept.Count > 0 ? kept[^1] : box[axis].Low) + gap && point < box[axis].High - gap)
                kept.Add(point);
        }
        return kept;
    }

    // The last refinement, which repeated solves of one field ask for again.
    private sealed record Refined((int Axis, double Share, double Finest) Settings, double[] Given, double[] Found);
}
