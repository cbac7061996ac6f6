using System.CommandLine;

namespace MarkovianRobots;

internal sealed class SolveCommand() : ToolCommand("solve", "Give the density, stationary or at times, by one method.")
{
    public override Option[] Options(Flags flags) => [flags.Method, .. flags.OfQuery, .. flags.OfSolver];

    public override Report Run(Call call)
    {
        var method = call.NamedMethod ?? Method.Master;
        var query = call.Query(exits: false, method);
        var study = call.Study();
        call.WarnAbout(study);
        call.PrepareOutput();
        call.Notice(IdleFlags.ForMethod(call, method));

        var answer = query.Ask(study, method, call.Progress, call.Cancellation);
        call.Notice(StudyWarnings.OnIdleStart(study, query, method));
        return AnswerReport.Of(answer);
    }
}
