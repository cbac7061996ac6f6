namespace MarkovianRobots;

/// <summary>The cells into which a fit sorts the steps. Within one, the theory takes the fields as flat.</summary>
internal abstract class FieldCells(FitData data)
{
    /// <summary>A cell needs so many points.</summary>
    private const int FewestPoints = 150;

    /// <summary>About so many places are kept, from which those that stand for a cell are chosen.</summary>
    private const int UsuallyKeptPlaces = 100_000;

    public abstract int Count { get; }

    /// <summary>The fields whose change along a step the theory would miss.</summary>
    public abstract IReadOnlyList<Covariate> FeltFields { get; }

    /// <summary>For each field, how the cells lie along it.</summary>
    public abstract IReadOnlyList<Ordering> Orderings { get; }

    /// <summary>How many places of some tracks to keep for <see cref="Representatives"/>.</summary>
    public virtual long KeptPlaces => UsuallyKeptPlaces;

    /// <summary>The number of different values of <see cref="SpeedClassOf"/>.</summary>
    public virtual int SpeedClasses => 1;

    protected FitData Data => data;

    /// <summary>A cell needs so many of the sampled places.</summary>
    protected int FewestPlaces => (int)Math.Ceiling((double)FewestPoints * data.SampledPlaces.Count / data.Points);

    /// <summary>Cells that serve one study, or several for the same tracks.</summary>
    /// <param name="studies">The studies. Plain ranges are those of the first one's field.</param>
    /// <param name="data">The tracks.</param>
    /// <param name="isGentle">Whether few cells will do, for a search from afar.</param>
    /// <param name="fieldIsFitted">Whether a field has parameters, so that its values are not known yet.</param>
    public static FieldCells For(IReadOnlyList<Study> studies, FitData data, bool isGentle, bool fieldIsFitted) =>
        studies.All(RangeCells.Serve)
            ? new RangeCells(studies[0].Arena, data, isGentle, fieldIsFitted)
            : new TreeCells(studies, data, isGentle, fieldIsFitted);

    /// <summary>A track's point, sorted.</summary>
    public SortedPlace Sort(FitTrack track, int point) => Sort(Place.Of(track, point, data.Domain));

    /// <summary>A few places of one cell, over which a coefficient has the mean that it has over many.</summary>
    public abstract Place[] Representatives(IEnumerable<SortedPlace> inCell);

    /// <summary>The same for cells in which robots are about as fast.</summary>
    public virtual int SpeedClassOf(int cell) => 0;

    protected abstract SortedPlace Sort(Place place);

    /// <summary>A field's name, and for each cell a number that rises with that field.</summary>
    internal sealed record Ordering(string Field, double[] Positions);
}

/// <summary>A place and its cell.</summary>
/// <param name="Place">The place.</param>
/// <param name="Cell">Its cell.</param>
/// <param name="Field">The field there, if the cells are ranges of one.</param>
internal readonly record struct SortedPlace(Place Place, int Cell, double Field = 0);
