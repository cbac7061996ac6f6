using System.CommandLine;

namespace MarkovianRobots;

internal sealed class ValidateCommand()
    : ToolCommand("validate", "Run all three methods side by side, and give the verdict.")
{
    public override Option[] Options(Flags flags) => [.. flags.OfQuery, flags.FalseAlarm, .. flags.OfSolver];

    public override Report Run(Call call)
    {
        var options = new ValidationOptions
        {
            Times = call.Numbers(call.Flags.Times),
            Bins = call.Bins,
            Tolerance = call.Number(call.Flags.Tolerance),
            FalseAlarmRate = call.Number(call.Flags.FalseAlarm) ?? ValidationOptions.UsualFalseAlarmRate,
            Solver = call.SolverOptions(),
            Simulation = call.SimulationOptions(),
            OnFinding = call.Findings.Show,
            OnAnswer = call.Findings.Keep,
        };
        var study = call.Study();
        call.WarnAbout(study);
        call.PrepareOutput();
        if (options.QueryFor(study).Exits)
            call.Notice(IdleFlags.ForExits(call));

        return study.Validate(options, call.Progress, call.Cancellation).Report();
    }
}
