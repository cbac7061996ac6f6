using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>What became of one point of a sweep, and the line of JSON in which that is kept and sent.</summary>
/// <param name="Status"><see cref="Ok"/>, <see cref="Unconverged"/> or <see cref="Failed"/>.</param>
/// <param name="Reason">Why the point failed, or its warnings.</param>
/// <param name="Figures">The values of <see cref="SweepFigures.Columns"/>.</param>
/// <param name="LackedResources">Whether more memory or effort might have given a better result.</param>
internal sealed record PointRecord(string Status, string Reason, double[] Figures, bool LackedResources)
{
    public const string Ok = "ok";
    public const string Unconverged = "unconverged";
    public const string Failed = "failed";

    // The places in a line. Version 1.0 wrote only the first three.
    private const int StatusAt = 0;
    private const int ReasonAt = 1;
    private const int FiguresAt = 2;
    private const int LackedResourcesAt = 3;
    private const int ChecksMeansAt = 4;

    // How version 1.0 said that a point lacked memory or effort.
    private static readonly string[] WordsOfLack =
    [
        "of memory",
        "effort",
        "within the work allowed",
        "angular order above",
        "linear solver stalled",
    ];

    /// <summary>Whether a resumed sweep, which may have more memory or effort, should solve the point again.</summary>
    public bool DeservesRetry => Status != Ok && LackedResources;

    /// <summary>False for a row of an earlier version, whose means put robots at the centres of their bins.</summary>
    public bool ChecksMeans { get; private init; } = true;

    /// <summary>
    /// The file's name is left out, so that the table does not depend on where the sweep was started.
    /// </summary>
    public static string ReasonOf(Exception error) =>
        error is StudyException refusal ? $"{refusal.Cause} {refusal.Remedy}" : error.Message;

    public static bool TellsOfLack(Exception error) =>
        error is StudyException { LackedResources: true } or ConvergenceException { LackedResources: true };

    public static PointRecord Parse(string line)
    {
        using var document = JsonDocument.Parse(line);
        var items = document.RootElement;
        string reason = items[ReasonAt].GetString()!;
        bool isOfVersion1 = items.GetArrayLength() <= LackedResourcesAt;
        bool lackedResources = isOfVersion1 ? TellsOfLack(reason) : items[LackedResourcesAt].GetBoolean();
        return new(items[StatusAt].GetString()!, reason, JsonReading.Numbers(items[FiguresAt]), lackedResources)
        {
            ChecksMeans = items.GetArrayLength() > ChecksMeansAt && items[ChecksMeansAt].GetBoolean(),
        };
    }

    public string ToLine() =>
        new JsonArray(Status, Reason, ResultJson.Numbers(Figures), LackedResources, ChecksMeans).ToJsonString();

    private static bool TellsOfLack(string reason) =>
        WordsOfLack.Any(words => reason.Contains(words, StringComparison.Ordinal));
}
