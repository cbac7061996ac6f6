namespace MarkovianRobots.Benchmarks;

/// <summary>Prints the Markdown tables of docs/performance.md.</summary>
internal static class Table
{
    public const string NoGoal = "none";

    public static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row([.. columns]);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void RaceHeader() => Header("Work", "Ours", "Peer", "Its time", "Speed-up", "Goal");

    /// <summary>A row of ours against a peer. The goal is the least speed-up wanted.</summary>
    public static void RaceRow(string work, Timing ours, string peer, Timing theirs, double? goal)
    {
        double speedUp = theirs.Seconds / ours.Seconds;
        string verdict = goal is { } least ? AtLeast(least, speedUp) : NoGoal;
        Row(work, ours, peer, theirs, Round(speedUp), verdict);
    }

    /// <summary>The cell of a goal, marked if it was missed.</summary>
    public static string Goal(string goal, bool isMet) => isMet ? goal : $"{goal}: **missed**";

    /// <summary>The cell of a goal that is a least ratio.</summary>
    public static string AtLeast(double goal, double ratio) => Goal(Round(goal), ratio >= goal);

    /// <summary>Three significant digits, without an exponent.</summary>
    public static string Round(double value)
    {
        double rounded = double.Parse($"{value:E2}", null);
        return rounded.ToString("#,0.###", null);
    }
}
