using MathNet.Numerics.Statistics;

namespace MarkovianRobots;

/// <summary>
/// A way through the values of the fields, along which a fit's coefficients are shown and judged. One field leads, over
/// the range that the tracks met. The others stay at their medians, or follow it as they do along the tracks.
/// </summary>
internal sealed class FieldPath
{
    private const int ShownPoints = 61;

    /// <summary>Coefficients are compared at so many values, so that one with a peak shows too.</summary>
    private const int ComparedPoints = 5;

    /// <summary>They are compared between the values that leave out this share of the points at each end.</summary>
    private const double OuterShare = 0.02;

    /// <summary>A field is a function of another if that leaves less than this share of its variance.</summary>
    private const double MostUnexplained = 0.01;

    /// <summary>That is judged at so many places.</summary>
    private const int JudgedPlaces = 2000;

    private readonly string[] names;
    private readonly int[] followers;
    private readonly double[] medians;

    /// <summary>The fields at the sampled places, from the lowest value of the leader up.</summary>
    private readonly double[][] met;

    private FieldPath(string[] names, double[][] values, int leader, int[] followers)
    {
        this.names = names;
        this.followers = followers;
        Leader = leader;
        met = [.. values.OrderBy(fields => fields[leader])];
        medians = [.. names.Select((_, index) => values.Select(at => at[index]).Order().ElementAt(values.Length / 2))];

        int outer = (int)(OuterShare * met.Length);
        Shown = Evenly(new(met[0][leader], met[^1][leader]), ShownPoints);
        Compared = Evenly(new(met[outer][leader], met[^(outer + 1)][leader]), ComparedPoints);
    }

    /// <summary>The place of the leading field among the fields.</summary>
    public int Leader { get; }

    public string Name => names[Leader];

    /// <summary>The fields that follow the leader.</summary>
    public IEnumerable<string> Followers => followers.Select(index => names[index]);

    /// <summary>The leader and its followers.</summary>
    public IEnumerable<string> Moving => Followers.Prepend(Name);

    public bool IsJoint => followers.Length > 0;

    /// <summary>The values of all fields at each point of a curve; one point if the leader does not vary.</summary>
    public double[][] Shown { get; }

    /// <summary>The same at the few points between which a response is judged.</summary>
    public double[][] Compared { get; }

    /// <summary>
    /// A path for each field that varies along the tracks, and then one for each set of fields that are functions of
    /// one. If no field varies, there is one path of one point.
    /// </summary>
    public static List<FieldPath> All(Arena arena, FitData data)
    {
        string[] names = arena.Fields.Names;
        double[][] values = [.. data.SampledPlaces.Select(place => place.FieldsIn(arena))];
        bool Varies(int field) => Array.Exists(values, at => at[field] != values[0][field]);
        int[] varying = [.. Enumerable.Range(0, names.Length).Where(Varies)];
        List<FieldPath> paths = [.. varying.DefaultIfEmpty(0).Select(field => new FieldPath(names, values, field, []))];

        HashSet<int> following = [];
        foreach (int leader in varying.Where(field => !following.Contains(field)))
        {
            int[] followers = Array.FindAll(varying, other => other != leader && IsFunction(other, leader, values));
            following.UnionWith(followers);
            if (followers.Length > 0)
                paths.Add(new(names, values, leader, followers));
        }
        return paths;
    }

    /// <summary>"light = 0.5" for a point, with the followers.</summary>
    public string Describe(double[] point)
    {
        const int Digits = 3;
        int[] moving = [Leader, .. followers];
        return FieldValues.Describe([.. Moving], Array.ConvertAll(moving, index => point[index]), Digits);
    }

    /// <summary>"food = 0.5" for the given fields that stay at their medians; empty if there is none.</summary>
    public string DescribeHeld(Func<string, bool> matters)
    {
        const int Digits = 3;
        int[] held =
        [
            .. Enumerable.Range(0, names.Length).Where(at => matters(names[at]) && !Moving.Contains(names[at])),
        ];
        return FieldValues.Describe([.. held.Select(at => names[at])], [.. held.Select(at => medians[at])], Digits);
    }

    /// <summary>
    /// Von Neumann's ratio: sorted by one field, a function of it hardly changes from one place to the next. The places
    /// are scattered first, since neighbours on a track are alike in every field.
    /// </summary>
    private static bool IsFunction(int field, int of, double[][] values)
    {
        var scattered = values.Index().OrderBy(at => SpaceTime.ScatteredShare(at.Index, coordinate: 0));
        double[] sorted = [.. scattered.Take(JudgedPlaces).OrderBy(at => at.Item[of]).Select(at => at.Item[field])];
        double unexplained = sorted.Zip(sorted.Skip(1), (a, b) => (a - b) * (a - b)).Average() / 2;
        return unexplained < MostUnexplained * sorted.Variance();
    }

    private double[][] Evenly(Interval range, int count) =>
        range.Width > 0
            ? [.. Enumerable.Range(0, count).Select(point => At(range.GridPoint(point, count)))]
            : [At(range.Low)];

    private double[] At(double leading)
    {
        double[] point = ParameterSpace.With(medians, Leader, leading);
        if (!IsJoint)
            return point;

        double[] above = Array.Find(met, fields => fields[Leader] >= leading) ?? met[^1];
        double[] below = Array.FindLast(met, fields => fields[Leader] <= leading) ?? met[0];
        double width = above[Leader] - below[Leader];
        double share = width > 0 ? (leading - below[Leader]) / width : 0;
        foreach (int field in followers)
            point[field] = double.Lerp(below[field], above[field], share);
        return point;
    }
}
