using System.CommandLine;

namespace MarkovianRobots;

internal sealed class AtlasCommand() : ToolCommand("atlas", "List and classify every small motif.")
{
    private const int UsualStates = 3;

    public override Argument[] Inputs(Flags flags) => [];

    public override Option[] Options(Flags flags) => [flags.States, flags.Transitions, flags.Rates, flags.Threads];

    public override Report Run(Call call)
    {
        call.JoinCluster();
        var options = ReadOptions(call);
        call.PrepareOutput();
        return Atlas.Build(options, call.Progress, call.Cancellation).Report();
    }

    private static AtlasOptions ReadOptions(Call call)
    {
        var flags = call.Flags;
        var options = new AtlasOptions
        {
            States = call.Count(flags.States) ?? UsualStates,
            Transitions = call.Count(flags.Transitions),
            Threads = call.Threads,
            Cluster = call.Cluster,
        };
        return call.Numbers(flags.Rates) switch
        {
            null => options,
            [var low, var high, var other] => options with { LowRate = low, HighRate = high, OtherRate = other },
            _ => throw Call.Bad(flags.Rates.Name, call.Text(flags.Rates)!, "three rates: LOW,HIGH,OTHER"),
        };
    }
}
