using MathNet.Numerics.Statistics;

namespace MarkovianRobots;

/// <summary>
/// Cells for several fields, or for speeds that vary: the leaves of a k-d tree over the places that the tracks met.
/// Each cut is the one that removes the most variance from a field or a speed. So fields that are functions of each
/// other leave no cell empty, and the cells are narrowest in the speed, to which the probes answer most sharply.
/// </summary>
internal sealed class TreeCells : FieldCells
{
    // The numbers of cells are empirical.
    private const int GentleCells = 6;
    private const int CellsForOneField = 8;
    private const int CellsForSeveralFields = 16;
    private const int CellsByPlace = 20;
    private const int FurtherCellsForSpeeds = 16;

    /// <summary>This share of the mean speed counts as much as a field's standard deviation.</summary>
    private const double SpeedUnit = 0.1;

    /// <summary>But cells get at most so many times narrower in a speed than in a field.</summary>
    private const double MostSpeedWeight = 4;

    /// <summary>A cell's coefficients are the means over so many places, or more if a field has parameters.</summary>
    private const int PlacesInCell = 128;

    private const int PlacesInFittedField = 512;

    /// <summary>A mean speed is known so well that it needs one place in so many points.</summary>
    private const int PointsForKeptPlace = 4;

    private const int MostSpeedClasses = 6;

    /// <summary>Cells whose means differ by less than this in a field's standard deviations are level.</summary>
    private const double LevelWithin = 0.01;

    /// <summary>The fields, then the speeds, then the coordinates, each in the unit in which it is weighed.</summary>
    private readonly Covariate[] covariates;

    private readonly Node root;
    private readonly int placesInCell;
    private readonly int[] speedClasses;

    public TreeCells(IReadOnlyList<Study> studies, FitData data, bool isGentle, bool fieldIsFitted)
        : base(data)
    {
        var fields = Weighed(studies.SelectMany(study => Covariate.Fields(study.Arena)), (_, deviation) => deviation);
        var speeds = Weighed(isGentle ? [] : studies.SelectMany(Covariate.Speeds), UnitOfSpeed);
        var coordinates = fieldIsFitted ? studies.SelectMany(study => Covariate.CoordinatesOfFields(study.Arena)) : [];
        covariates = [.. fields, .. speeds, .. Weighed(coordinates, (_, deviation) => deviation)];
        placesInCell = fieldIsFitted ? PlacesInFittedField : PlacesInCell;
        FeltFields = [.. studies.SelectMany(FieldsFeltIn)];

        int forSpeeds = speeds.Length > 0 ? FurtherCellsForSpeeds : 0;
        root = NodeOf([.. data.SampledPlaces.Select(ValuesAt)]);
        var leaves = Grow(CellsForFields(fields.Length, isGentle, fieldIsFitted) + forSpeeds);
        Count = leaves.Count;

        Ordering Along(Covariate field, int index) =>
            new(field.Name, [.. leaves.Select(leaf => LevelWithin * Math.Round(leaf.Means[index] / LevelWithin))]);

        Orderings = [.. fields.Select(Along)];
        speedClasses = Classes([.. leaves.Select(leaf => leaf.Means.Skip(fields.Length).Take(speeds.Length).Sum())]);
    }

    public override int Count { get; }

    public override IReadOnlyList<Covariate> FeltFields { get; }

    public override IReadOnlyList<Ordering> Orderings { get; }

    public override long KeptPlaces => Math.Max(base.KeptPlaces, Data.Points / PointsForKeptPlace);

    public override int SpeedClasses => MostSpeedClasses;

    public override int SpeedClassOf(int cell) => speedClasses[cell];

    /// <summary>The places are halved again and again, and each last part gives its middle one.</summary>
    public override Place[] Representatives(IEnumerable<SortedPlace> inCell)
    {
        Sample[] samples = [.. inCell.Select(sorted => ValuesAt(sorted.Place))];
        if (samples.Length <= placesInCell || covariates.Length == 0)
            return [.. samples.Take(placesInCell).Select(sample => sample.Place)];

        List<Place> chosen = [];
        Choose(samples, placesInCell, chosen);
        return [.. chosen];
    }

    protected override SortedPlace Sort(Place place)
    {
        Span<double> known = stackalloc double[covariates.Length];
        known.Fill(double.NaN);
        var node = root;
        while (node is { Cut: { } cut, Below: { } below, Above: { } above })
        {
            if (double.IsNaN(known[cut.Covariate]))
                known[cut.Covariate] = covariates[cut.Covariate].At(place);
            node = known[cut.Covariate] < cut.Edge ? below : above;
        }
        return new(place, node.Cell);
    }

    private static double UnitOfSpeed(double mean, double deviation) =>
        Math.Max(SpeedUnit * mean, deviation / MostSpeedWeight);

    private static int CellsForFields(int fields, bool isGentle, bool fieldIsFitted)
    {
        if (fieldIsFitted)
            return CellsByPlace;
        if (isGentle)
            return GentleCells;
        return fields > 1 ? CellsForSeveralFields : CellsForOneField;
    }

    private static IEnumerable<Covariate> FieldsFeltIn(Study study) =>
        Covariate
            .Fields(study.Arena)
            .Where(field => study.Coefficients.FieldDependent.Any(f => f.DependsOn(field.Name)));

    /// <summary>Equal parts of the range from zero to the top speed.</summary>
    private static int[] Classes(double[] speeds)
    {
        double top = speeds.Max();
        int ClassOf(double speed) => (int)Math.Clamp(MostSpeedClasses * speed / top, 0, MostSpeedClasses - 1);
        return top > 0 ? Array.ConvertAll(speeds, ClassOf) : new int[speeds.Length];
    }

    /// <summary>The sum of the squared deviations of one covariate from its mean.</summary>
    private static double Scatter(ReadOnlySpan<Sample> samples, int covariate)
    {
        double first = samples[0].Values[covariate];
        double sum = 0;
        double squares = 0;
        foreach (var sample in samples)
        {
            double deviation = sample.Values[covariate] - first;
            sum += deviation;
            squares += deviation * deviation;
        }
        return squares - sum * sum / samples.Length;
    }

    /// <summary>Those that vary along the tracks, each over a unit that follows from its mean and deviation.</summary>
    private Covariate[] Weighed(IEnumerable<Covariate> candidates, Func<double, double, double> unitOf)
    {
        List<Covariate> weighed = [];
        foreach (var covariate in candidates)
        {
            double[] values = [.. Data.SampledPlaces.Select(covariate.At)];
            double unit = unitOf(values.Mean(), values.StandardDeviation());
            if (values.Max() > values.Min() && unit > 0)
                weighed.Add(covariate with { At = place => covariate.At(place) / unit });
        }
        return [.. weighed];
    }

    private Sample ValuesAt(Place place) => new(place, Array.ConvertAll(covariates, covariate => covariate.At(place)));

    private Node NodeOf(Sample[] samples)
    {
        int[] indices = [.. Enumerable.Range(0, covariates.Length)];
        double[] means = Array.ConvertAll(indices, index => samples.Average(sample => sample.Values[index]));
        var cuts = indices.Select(index => CutAlong(samples, index)).OfType<Cut>();
        return new(samples, means, cuts.MaxBy(cut => cut.Gain));
    }

    /// <summary>Null if the values are all alike, or a side would have too few.</summary>
    private Cut? CutAlong(Sample[] samples, int covariate)
    {
        double[] values = Array.ConvertAll(samples, sample => sample.Values[covariate]);
        if (Covariate.Edges(values, parts: 2, FewestPlaces) is not [double edge])
            return null;

        double[] below = Array.FindAll(values, value => value < edge);
        double[] above = Array.FindAll(values, value => value >= edge);
        double gain = Math.Pow(above.Mean() - below.Mean(), 2) * below.Length * above.Length / values.Length;
        return new(covariate, edge, gain);
    }

    /// <summary>Makes the best cuts until there are so many leaves, and numbers those.</summary>
    private List<Node> Grow(int mostLeaves)
    {
        List<Node> leaves = [root];
        while (leaves.Count < mostLeaves && leaves.MaxBy(leaf => leaf.Cut?.Gain ?? 0) is { Cut: { } cut } node)
        {
            node.Below = NodeOf(Array.FindAll(node.Samples, sample => sample.Values[cut.Covariate] < cut.Edge));
            node.Above = NodeOf(Array.FindAll(node.Samples, sample => sample.Values[cut.Covariate] >= cut.Edge));
            int index = leaves.IndexOf(node);
            leaves[index] = node.Below;
            leaves.Insert(index + 1, node.Above);
        }

        foreach (var (cell, leaf) in leaves.Index())
            leaf.Cell = cell;
        return leaves;
    }

    /// <summary>Adds so many places, a power of two, from equal parts of at least as many samples.</summary>
    private void Choose(Span<Sample> samples, int count, List<Place> chosen)
    {
        var scatters = new double[covariates.Length];
        for (int index = 0; index < scatters.Length; index++)
            scatters[index] = Scatter(samples, index);
        int widest = Array.IndexOf(scatters, scatters.Max());
        var keys = new double[samples.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = samples[i].Values[widest];
        keys.AsSpan().Sort(samples);

        // Ties go up and down in turn, or the places would lean to one side.
        int lean = chosen.Count / count % 2;
        if (count == 1)
        {
            chosen.Add(samples[(samples.Length - lean) / 2].Place);
            return;
        }

        int half = (samples.Length + lean) / 2;
        Choose(samples[..half], count / 2, chosen);
        Choose(samples[half..], count / 2, chosen);
    }

    /// <summary>A place, and each covariate there.</summary>
    private sealed record Sample(Place Place, double[] Values);

    /// <summary>A cut at a value of a covariate, and the sum of squares that it removes.</summary>
    private sealed record Cut(int Covariate, double Edge, double Gain);

    /// <summary>Some samples, each covariate's mean over them, and their best cut, which a leaf has not made.</summary>
    private sealed class Node(Sample[] samples, double[] means, Cut? cut)
    {
        public Sample[] Samples => samples;

        public double[] Means => means;

        public Cut? Cut => cut;

        public Node? Below { get; set; }

        public Node? Above { get; set; }

        public int Cell { get; set; }
    }
}
