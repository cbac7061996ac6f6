// A user's program of two sweeps, in which one rank fails. Expect the launcher to end by itself with an error that
// says why; with the moment "never", expect "N ranks, 12 and 13 rows".
//
// Arguments: STYLE RANK MANNER MOMENT
//   STYLE    using|bare: whether the program disposes of its cluster
//   RANK     the rank that fails
//   MANNER   throws|returns|exits
//   MOMENT   unjoined|before|during|between|after|never
using MarkovianRobots;
using static MarkovianRobots.Symbols;

const int FirstPoints = 12;
const int SecondPoints = 13;
const int PlannedExitCode = 3;

// One rank lags, so that another begins the second job while it is still in the first.
const string SlowRank = "2";
const int SlowPointMilliseconds = 500;
const int PointMilliseconds = 50;

string style = args[0];
string failingRank = args[1];
string manner = args[2];
string failingMoment = args[3];

// From the launcher, since a rank may have to fail before it joins.
string? rank = Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_RANK");
rank ??= Environment.GetEnvironmentVariable("PMI_RANK");

try
{
    FailIfPlanned("unjoined");
    var cluster = Cluster.Join()!;
    using var disposed = style == "using" ? cluster : null;
    FailIfPlanned("before");
    var first = RunSweep(FirstPoints);
    FailIfPlanned("between");
    var second = RunSweep(SecondPoints);
    FailIfPlanned("after");
    if (cluster.Rank == 0)
        Console.WriteLine($"{cluster.Size} ranks, {first.Rows.Count} and {second.Rows.Count} rows");
}
catch (InvalidOperationException) when (manner == "returns")
{
    // The exit code is 0, so the launcher sees nothing wrong.
}

void FailIfPlanned(string moment)
{
    if (moment != failingMoment || rank != failingRank)
        return;
    if (manner == "exits")
        Environment.Exit(PlannedExitCode);
    throw new InvalidOperationException("Planned failure");
}

SweepResult RunSweep(int points)
{
    int studiesBuilt = 0;
    Study Build(IReadOnlyDictionary<string, double> values)
    {
        // A sweep looks at each of so few studies once, before its job begins.
        studiesBuilt++;
        bool hasJobBegun = studiesBuilt > points;
        if (hasJobBegun)
        {
            FailIfPlanned("during");
            Thread.Sleep(rank == SlowRank ? SlowPointMilliseconds : PointMilliseconds);
        }

        var motif = Catalogue.Motif1(alpha: values["k"] * c + 1, beta: 5);
        return new(new Robot(motif, speed: 0.1), Arena.Line(length: 1, field: x));
    }

    var variation = Variation.Linear("k", from: 0, to: 9, points);
    return Sweep.Run(Build, [variation], new() { Cluster = Cluster.Join(), Threads = 1 });
}
