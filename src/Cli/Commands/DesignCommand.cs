using System.CommandLine;

namespace MarkovianRobots;

internal sealed class DesignCommand()
    : ToolCommand("design", "Design a robot or a field for a wanted density, or optimise parameters.")
{
    public override Option[] Options(Flags flags) =>
        [
            flags.Density,
            flags.Response,
            flags.LowRate,
            flags.Paint,
            .. PaintingFlags(flags),
            flags.Objective,
            flags.Bounds,
            flags.Method,
        ];

    public override Report Run(Call call)
    {
        var bounds = call.Bounds();
        CheckGoal(call, hasBounds: bounds.Count > 0);
        var file = call.FileWithSettings(varied: bounds.Keys);
        call.PrepareOutput();
        NoticeIdleFlags(call);

        if (call.Text(call.Flags.Paint) is { } density)
            return Paint(call, file, density).Report();
        if (call.Text(call.Flags.Objective) is { } objective)
            return Optimise(call, file, bounds, objective).Report();
        return Invert(call, file).Report();
    }

    private static Option<string>[] PaintingFlags(Flags flags) =>
        [flags.FieldRange, flags.Pixels, flags.Bins, flags.Tolerance, flags.Effort, flags.Memory];

    private static void CheckGoal(Call call, bool hasBounds)
    {
        var flags = call.Flags;
        Option<string>[] goals = [flags.Density, flags.Response, flags.Paint, flags.Objective];
        if (goals.Count(call.IsGiven) == 1 && call.IsGiven(flags.Objective) == hasBounds)
            return;

        throw new StudyException(
            "The design has no one goal.",
            "Give --density, or --response, or --paint, or --objective with --vary NAME=LOW:HIGH."
        );
    }

    private static void NoticeIdleFlags(Call call)
    {
        const string NoMethod = "an inverse design does not search, and is confirmed by the master equation";
        var flags = call.Flags;
        if (!call.IsGiven(flags.Density) && !call.IsGiven(flags.Response))
            call.Notice(IdleFlags.Given(call, "it belongs to --density and --response", flags.LowRate));
        if (!call.IsGiven(flags.Paint))
            call.Notice(IdleFlags.Given(call, "it belongs to --paint", PaintingFlags(flags)));
        if (!call.IsGiven(flags.Objective))
            call.Notice(IdleFlags.Given(call, NoMethod, flags.Method));
    }

    private static Painting Paint(Call call, StudyFile file, string density)
    {
        var flags = call.Flags;
        var options = new PaintingOptions
        {
            FieldRange = call.Text(flags.FieldRange) is { } range ? Call.Range(flags.FieldRange.Name, range) : null,
            Pixels = call.Pixels,
            Bins = call.Bins,
            Tolerance = call.Number(flags.Tolerance),
            Solver = new() { Effort = call.Effort, MemoryLimit = call.MemoryLimit },
        };
        var wanted = WantedDensity.Read(density, file);
        return Painting.ForDensity(wanted, file.Study, options, call.Progress, call.Cancellation);
    }

    private static Optimum Optimise(Call call, StudyFile file, Dictionary<string, Interval> bounds, string goal)
    {
        call.Notice(StudyWarnings.BeforeVarying(file));

        var objective = ReadObjective(call.Flags.Objective.Name, goal, file);
        var method = call.NamedMethod ?? Method.FokkerPlanck;
        return Optimiser.Run(file, bounds, objective, method, call.Progress, call.Cancellation);
    }

    private static InverseDesign Invert(Call call, StudyFile file)
    {
        var flags = call.Flags;
        var template = new DesignTemplate(file.Study, call.Number(flags.LowRate));
        call.Notice(template.Warnings());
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
            ("tracking", { } field) => Objective.TrackingOf(field.Trim()),
            ("mass", { } region) => Objective.MassIn([.. region.Split(',').Select(range => Call.Range(flag, range))]),
            ("distance", { } target) => Objective.DistanceTo(file.Resolve(target)),
            ("exit", { } side) => Objective.ExitProbability(ReadSide(flag, side)),
            _ => throw Call.Bad(flag, text, "contrast, tracking[=FIELD], mass=LOW:HIGH, distance=FORMULA or exit=SIDE"),
        };
    }

    private static Side ReadSide(string flag, string text)
    {
        var sides = Enum.GetValues<Side>();
        string[] names = Array.ConvertAll(sides, NamedWall.NameOf);
        return sides[Array.IndexOf(names, Call.Choice(flag, text, names))];
    }
}
