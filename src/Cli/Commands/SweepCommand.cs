using System.CommandLine;

namespace MarkovianRobots;

internal sealed class SweepCommand()
    : ToolCommand("sweep", "Solve at every combination of some parameters. Run it again to resume.")
{
    public override bool SavesItself => true;

    public override Option[] Options(Flags flags) =>
        [flags.Vary, flags.Method, .. flags.OfQuery, flags.Effort, flags.Memory];

    public override Report Run(Call call)
    {
        // First, so that a rank that cannot read its input can end the others.
        call.JoinCluster();
        var variations = ReadVariations(call);
        var options = ReadOptions(call);
        var file = call.FileWithSettings(varied: [.. variations.Select(variation => variation.Name)]);
        call.Notice(StudyWarnings.BeforeVarying(file));
        call.Notice(IdleFlags.ForMethod(call, options.Method));

        return Sweep.Run(file, variations, options, call.Progress, call.Cancellation).Report();
    }

    private static Variation[] ReadVariations(Call call)
    {
        var flag = call.Flags.Vary;
        Variation[] variations = [.. call.Pairs(flag).Select(pair => Call.Values(flag.Name, pair.Name, pair.Value))];
        if (variations.Length == 0)
            throw new StudyException("The sweep varies no parameter.", "Add --vary NAME=FROM:TO:COUNT.");
        return variations;
    }

    private static SweepOptions ReadOptions(Call call) =>
        new()
        {
            Method = call.NamedMethod ?? Method.Master,
            Time = ReadTime(call),
            Bins = call.Bins,
            Tolerance = call.Number(call.Flags.Tolerance),
            Simulation = call.SimulationOptions(),
            Threads = call.Threads,
            Effort = call.Effort,
            MemoryLimit = call.MemoryLimit,
            Folder = ReadFolder(call),
            Cluster = call.Cluster,
        };

    private static double? ReadTime(Call call) =>
        call.Numbers(call.Flags.Times) switch
        {
            null => null,
            [var time] => time,
            _ => throw new StudyException(
                "A sweep has one row for each point, so it takes one time.",
                "Give --times one value."
            ),
        };

    private static string ReadFolder(Call call) =>
        call.OutFolder ?? throw new StudyException("A sweep needs a folder for its points.", "Add --out DIR.");
}
