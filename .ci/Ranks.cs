// A user's program of two sweeps, in which one rank fails.
// Arguments: using|bare  RANK  throws|returns|exits  unjoined|before|during|between|after|never
using MarkovianRobots;
using static MarkovianRobots.Symbols;

var (style, failingRank, manner, moment) = (args[0], args[1], args[2], args[3]);
string? rank = Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_RANK")
    ?? Environment.GetEnvironmentVariable("PMI_RANK");
int studiesBuilt = 0;

try
{
    Reach("unjoined");
    var cluster = Cluster.Join()!;
    using var disposed = style == "using" ? cluster : null;
    Reach("before");
    var first = Run(12);
    Reach("between");
    var second = Run(13);
    Reach("after");
    if (cluster.Rank == 0)
        Console.WriteLine($"{cluster.Size} ranks, {first.Rows.Count} and {second.Rows.Count} rows");
}
catch (InvalidOperationException) when (manner == "returns")
{
    // The exit code is 0, so the launcher sees nothing wrong.
}

void Reach(string now)
{
    if (now != moment || rank != failingRank)
        return;
    if (manner == "exits")
        Environment.Exit(3);
    throw new InvalidOperationException("Planned failure");
}

SweepResult Run(int points)
{
    studiesBuilt = 0;
    Study Build(IReadOnlyDictionary<string, double> values)
    {
        // A sweep looks at each of so few studies once, before its job begins.
        if (++studiesBuilt > points)
        {
            Reach("during");
            Thread.Sleep(rank == "2" ? 500 : 50);
        }
        return new(new Robot(Catalogue.Motif1(values["k"] * c + 1, 5), 0.1), Arena.Line(1, x));
    }

    return Sweep.Run(Build, [Variation.Linear("k", 0, 9, points)], new() { Cluster = Cluster.Join(), Threads = 1 });
}
