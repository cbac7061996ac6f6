using System.CommandLine;

namespace MarkovianRobots;

internal sealed class ExitCommand()
    : ToolCommand("exit", "Give the probabilities and mean times of exits and captures.")
{
    public override Option[] Options(Flags flags) => [flags.Method, .. flags.OfQuery, .. flags.OfSolver];

    public override Report Run(Call call)
    {
        var study = call.Study();
        call.WarnAbout(study);
        call.PrepareOutput();

        var (method, obstacle) = call.NamedMethod is { } named
            ? new MethodChoice(named, Obstacle: null)
            : MethodChoice.ForExits(study, call.SolverOptions());
        var query = call.Query(exits: true, method);
        if (obstacle is not null)
            call.Terminal.Complain("note", $"The method is ibm (robots), since {obstacle}.");
        call.Notice([.. IdleFlags.ForMethod(call, method), .. IdleFlags.ForExits(call)]);

        return AnswerReport.Of(query.Ask(study, method, call.Progress, call.Cancellation));
    }
}
