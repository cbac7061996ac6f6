namespace MarkovianRobots;

/// <summary>One point of a sweep: its parameters, its figures, and what became of it.</summary>
public sealed class SweepRow
{
    private readonly IReadOnlyList<Variation> variations;
    private readonly string[] figures;

    internal SweepRow(
        IReadOnlyList<Variation> variations,
        string[] figures,
        double[] values,
        string status,
        string reason
    )
    {
        this.variations = variations;
        this.figures = figures;
        Values = values;
        Status = status;
        Reason = reason;
    }

    /// <summary>
    /// "ok"; "unconverged" if the tolerance was not reached, or the means did not settle; or "failed" if there are no
    /// figures.
    /// </summary>
    public string Status { get; }

    /// <summary>Why the point failed, or its warnings; otherwise empty.</summary>
    public string Reason { get; }

    /// <summary>The parameters, then the figures.</summary>
    internal double[] Values { get; }

    /// <summary>Gives a parameter or a figure.</summary>
    /// <param name="column">One of <see cref="SweepResult.Columns"/>.</param>
    /// <returns>Its value at this point; NaN where the point has none.</returns>
    /// <exception cref="StudyException">The sweep has no such column.</exception>
    public double this[string column]
    {
        get
        {
            List<string> names = [.. variations.Select(variation => variation.Name), .. figures];
            int place = names.IndexOf(column);
            if (place >= 0)
                return Values[place];

            throw new StudyException($"The sweep has no column {Words.Quoted(column)}.", Words.Suggest(column, names));
        }
    }
}
