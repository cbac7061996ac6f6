using System.CommandLine;

namespace MarkovianRobots;

internal sealed class DesignCommand()
    : ToolCommand("design", "Design a robot for a wanted density or response, or optimise parameters.")
{
    public override Option[] Options(Flags flags) =>
        [flags.Density, flags.Response, flags.LowRate, flags.Objective, flags.Bounds, flags.Method];

    public override Report Run(Call call)
    {
        var bounds = call.Bounds();
        CheckGoal(call, hasBounds: bounds.Count > 0);
        var file = call.FileWithSettings(varied: bounds.Keys);
        call.PrepareOutput();

        if (call.Text(call.Flags.Objective) is { } objective)
            return Optimise(call, file, bounds, objective).Report();
        return Invert(call, file).Report();
    }

    private static void CheckGoal(Call call, bool hasBounds)
    {
        var flags = call.Flags;
        Option<string>[] goals = [flags.Density, flags.Response, flags.Objective];
        if (goals.Count(call.IsGiven) == 1 && call.IsGiven(flags.Objective) == hasBounds)
            return;

        throw new StudyException(
            "The design has no one goal.",
            "Give --density, or --response, or --objective with --vary NAME=LOW:HIGH."
        );
    }

    private static Optimum Optimise(Call call, StudyFile file, Dictionary<string, Interval> bounds, string goal)
    {
        call.Notice(IdleFlags.Given(call, "it belongs to --density and --response", call.Flags.LowRate));
        call.Notice(StudyWarnings.BeforeVarying(file));

        var objective = ReadObjective(call.Flags.Objective.Name, goal, file);
        var method = call.NamedMethod ?? Method.FokkerPlanck;
        return Optimiser.Run(file, bounds, objective, method, call.Progress, call.Cancellation);
    }

    private static InverseDesign Invert(Call call, StudyFile file)
    {
        const string NoMethod = "an inverse design does not search, and is confirmed by the master equation";
        var flags = call.Flags;
        call.Notice(IdleFlags.Given(call, NoMethod, flags.Method));

        var template = new DesignTemplate(file.Study, call.Number(flags.LowRate));
        if (call.Text(flags.Density) is { } density)
            return template.ForDensity(file.Resolve(density), call.Cancellation);
        return template.ForResponse(file.Resolve(call.Text(flags.Response)!), call.Cancellation);
    }

    private static Objective ReadObjective(string flag, string text, StudyFile file)
    {
        string[] parts = text.Split('=', 2);
        string kind = Call.Choice(flag, parts[0], "contrast", "tracking", "mass", "distance", "exit");
        string? argument = parts.ElementAtOrDefault(1);
        return (kind, argument) switch
        {
            ("contrast", null) => Objective.Contrast,
            ("tracking", null) => Objective.Tracking,
            ("mass", { } region) => Objective.MassIn([.. region.Split(',').Select(range => Call.Range(flag, range))]),
            ("distance", { } target) => Objective.DistanceTo(file.Resolve(target)),
            ("exit", { } side) => Objective.ExitProbability(ReadSide(flag, side)),
            _ => throw Call.Bad(flag, text, "contrast, tracking, mass=LOW:HIGH, distance=FORMULA or exit=SIDE"),
        };
    }

    private static Side ReadSide(string flag, string text)
    {
        var sides = Enum.GetValues<Side>();
        string[] names = Array.ConvertAll(sides, NamedWall.NameOf);
        return sides[Array.IndexOf(names, Call.Choice(flag, text, names))];
    }
}
