namespace MarkovianRobots;

/// <summary>
/// Formulas over an arena at one time, with the places along each axis between which they are all nearly straight. A
/// <see cref="Quadrature"/> that keeps to those pieces sees every feature, whatever the bins.
/// </summary>
internal sealed class Landscape
{
    /// <summary>Over a piece, a formula leaves its chord by at most this share of its range.</summary>
    private const double MostSag = 0.01;

    /// <summary>A piece may be so many times narrower than the most pieces are on average.</summary>
    private const int Grading = 8;

    /// <summary>The most pieces along an axis, by the number of axes that vary. They take a million nodes.</summary>
    private static readonly int[] MostPieces = [1, 1 << 16, 384, 48];

    private readonly Formula[] formulas;
    private readonly Arena arena;
    private readonly double time;
    private readonly Tape tape;

    /// <summary>By axis, the ends of the pieces as seen from the arena; none if nothing varies along it.</summary>
    private readonly double[][] ends;

    /// <param name="arena">The arena.</param>
    /// <param name="time">The time.</param>
    /// <param name="formulas">Formulas in x, y, z and t, in the frame of the arena's fields.</param>
    public Landscape(Arena arena, double time, params Formula[] formulas)
    {
        this.arena = arena;
        this.time = time;
        this.formulas = Array.ConvertAll(formulas, formula => formula.Substitute("t", time));
        tape = new(this.formulas, SpaceTime.Variables);
        VaryingAxes = [.. arena.Domain.Axes.Where(VariesAlong)];

        var features = new Features(this.formulas, SpaceTime.Variables, arena.Domain.Extent(0));
        ends = [.. arena.Domain.Axes.Select(axis => VariesAlong(axis) ? EndsAlong(axis, features) : [])];
    }

    public int[] VaryingAxes { get; }

    /// <summary>A coordinate of the arena, which does not travel with the fields.</summary>
    public static Landscape Coordinate(Arena arena, int axis) =>
        new(arena, time: 0, Formula.Variable(SpaceTime.AxisNames[axis]));

    /// <summary>The formulas at nodes that integrate them over each bin.</summary>
    public Quadrature On(Binning bins)
    {
        AxisNodes[] axes = [.. ends.Select((places, axis) => new AxisNodes(bins, axis, places))];
        int count = axes.Aggregate(1, (product, nodes) => product * nodes.Count);
        double[][] coordinates = [.. SpaceTime.Variables.Select(_ => new double[1])];
        foreach (int axis in VaryingAxes)
        {
            double[] inFrame = Array.ConvertAll(axes[axis].Places, place => arena.InFieldFrame(axis, place, time));
            coordinates[axis] = Quadrature.AtAllNodes(axes, axis, inFrame);
        }
        return new(bins, axes, tape.Evaluate(count, coordinates));
    }

    private bool VariesAlong(int axis) =>
        Array.Exists(formulas, formula => formula.DependsOn(SpaceTime.AxisNames[axis]));

    // Going back in time takes a place from the fields' frame to the arena's.
    private double[] EndsAlong(int axis, Features features) =>
        [.. EndsInFrame(axis, features).Select(place => arena.InFieldFrame(axis, place, -time))];

    /// <summary>Even pieces serve where no others can follow the features, or there would be too many.</summary>
    private IEnumerable<double> EndsInFrame(int axis, Features features)
    {
        int most = MostPieces[VaryingAxes.Length];
        double length = arena.Domain.Lengths[axis];
        var even = Enumerable.Range(0, most + 1).Select(end => length * end / most);
        if (features.HasLooseJumps)
            return even;

        List<double> known = [0, .. features.Switches(axis).Union(features.Knots(axis)).Order(), length];
        if (known.Count > most)
            return even;

        var refined = features.Refine(axis, known, MostSag, finest: 1.0 / (Grading * most));
        return refined.Count > most ? even : refined;
    }
}
