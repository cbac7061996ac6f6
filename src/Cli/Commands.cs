namespace MarkovianRobots;

/// <summary>What each command asks of the library.</summary>
internal static class Commands
{
    public static Report Validate(Call call)
    {
        var options = new ValidationOptions
        {
            Times = call.Numbers(call.Flags.Times),
            Bins = call.Bins,
            Tolerance = call.Number(call.Flags.Tolerance),
            FalseAlarmRate = call.Number(call.Flags.FalseAlarm) ?? new ValidationOptions().FalseAlarmRate,
            Solver = call.Solver(),
            Simulation = call.Simulation(),
            OnFinding = call.Findings.Show,
            OnAnswer = call.Findings.Keep,
        };
        var study = call.Study();
        if (options.Times is null && study.Traps.EndsInExits)
            call.Notice(IdleFlags.ForExits(call));
        return study.Validate(options, call.Progress, call.Cancellation).Report();
    }

    public static Report Derive(Call call)
    {
        var reduction = call.Study().Reduce();
        double[] at = call.Numbers(call.Flags.At) ?? [];
        return call.Number(call.Flags.MotionFrameTime) is { } frameTime
            ? ReductionReport.WithMotion(reduction, at, frameTime, call.Cancellation)
            : reduction.Report(at);
    }

    public static Report Solve(Call call)
    {
        var method = call.MethodOr(Method.Master);
        var query = call.Query(exits: false, method);
        var study = call.Study();
        call.Notice(IdleFlags.For(call, method));

        var answer = query.Ask(study, method, call.Progress, call.Cancellation);
        if (query.Times is null && method != Method.Simulation)
            call.Notice(IdleFlags.ForStationary(study));
        return Reports.Of(answer);
    }

    public static Report Exit(Call call)
    {
        var study = call.Study();
        bool isChosen = call.Text(call.Flags.Method) is not null;
        string? obstacle = isChosen ? null : MasterReach.Obstacle(study, exits: true, call.Solver());
        var method = call.MethodOr(obstacle is null ? Method.Master : Method.Simulation);
        var query = call.Query(exits: true, method);
        if (obstacle is not null)
            call.Terminal.Complain("note", $"The method is ibm (robots), since {obstacle}.");
        call.Notice([.. IdleFlags.For(call, method), .. IdleFlags.ForExits(call)]);
        return Reports.Of(query.Ask(study, method, call.Progress, call.Cancellation));
    }

    public static Report RunSweep(Call call)
    {
        // First, so that a rank that cannot read its input can end the others.
        call.JoinCluster();
        var flags = call.Flags;
        Variation[] variations =
        [
            .. call.Pairs(flags.Vary).Select(pair => Call.Values(flags.Vary.Name, pair.Name, pair.Value)),
        ];
        if (variations.Length == 0)
            throw new StudyException("The sweep varies no parameter.", "Add --vary NAME=FROM:TO:COUNT.");
        var options = new SweepOptions
        {
            Method = call.MethodOr(Method.Master),
            Time = call.Numbers(flags.Times) switch
            {
                null => null,
                [var time] => time,
                _ => throw new StudyException(
                    "A sweep has one row for each point, so it takes one time.",
                    "Give --times one value."
                ),
            },
            Bins = call.Bins,
            Tolerance = call.Number(flags.Tolerance),
            Simulation = call.Simulation(),
            Threads = call.Threads,
            MemoryLimit = call.Solver().MemoryLimit,
            Effort = call.Solver().Effort,
            Folder = call.Text(flags.Out)
                ?? throw new StudyException("A sweep needs a folder for its points.", "Add --out DIR."),
        };
        var file = call.Configured(variations.Select(variation => variation.Name));
        call.NoticeSlips(file);
        call.Notice(IdleFlags.For(call, options.Method));
        return Sweep
            .Run(file, variations, options with { Cluster = call.Cluster }, call.Progress, call.Cancellation)
            .Report();
    }

    public static Report BuildAtlas(Call call)
    {
        call.JoinCluster();
        var options = new AtlasOptions
        {
            States = (int)(call.Whole(call.Flags.States, int.MaxValue) ?? 3),
            Transitions = (int?)call.Whole(call.Flags.Transitions, int.MaxValue),
            Threads = call.Threads,
        };
        if (call.Numbers(call.Flags.Rates) is { } rates)
            options = rates is [var low, var high, var other]
                ? options with
                {
                    LowRate = low,
                    HighRate = high,
                    OtherRate = other,
                }
                : throw Call.Bad("--rates", call.Text(call.Flags.Rates)!, "three rates: LOW,HIGH,OTHER");
        call.PrepareOutput();
        return Atlas.Build(options with { Cluster = call.Cluster }, call.Progress, call.Cancellation).Report();
    }

    public static Report Tracks(Call call)
    {
        var study = call.Study();
        var table = TrackInput.ReadTracks(call);
        var options = new TrackOptions
        {
            Lag = call.Number(call.Flags.Lag),
            Bins = call.Bins,
            Noise = call.Number(call.Flags.Noise),
            Seed = call.Whole(call.Flags.Seed) ?? 1,
            Threads = call.Threads,
        };
        return TrackEstimate.Compare(table, study, options, call.Progress, call.Cancellation).Report();
    }

    public static Report Design(Call call)
    {
        var flags = call.Flags;
        string? density = call.Text(flags.Density),
            response = call.Text(flags.Response),
            goal = call.Text(flags.Objective);
        var bounds = call.Pairs(flags.Bounds)
            .ToDictionary(pair => pair.Name, pair => Call.Range(flags.Bounds.Name, pair.Value));
        if (
            new[] { density, response, goal }.Count(text => text is not null) != 1
            || (goal is null) != (bounds.Count == 0)
        )
            throw new StudyException(
                "The design has no one goal.",
                "Give --density, or --response, or --objective with --vary NAME=LOW:HIGH."
            );
        var file = call.Configured(bounds.Keys);
        call.PrepareOutput();
        call.Notice(
            goal is null
                ? IdleFlags.Given(
                    call,
                    "an inverse design does not search, and is confirmed by the master equation",
                    flags.Method
                )
                : IdleFlags.Given(call, "it belongs to --density and --response", flags.LowRate)
        );
        if (goal is not null)
            call.NoticeSlips(file);
        if (goal is not null)
            return Optimiser
                .Run(
                    file,
                    bounds,
                    Goal(goal, file),
                    call.MethodOr(Method.FokkerPlanck),
                    call.Progress,
                    call.Cancellation
                )
                .Report();

        // The study lends its arena, its speed and noise, its first turn, and the pace of its turns.
        var study = file.Study;
        var turning = study.Chain.Transitions.Index().Where(item => !item.Item.Turn.IsNone).ToList();
        var options = new DesignOptions
        {
            LowRate = call.Number(flags.LowRate)
                ?? turning
                    .Select(item => study.Until(0).Rates[item.Index].Middle)
                    .DefaultIfEmpty(1)
                    .Average()
                    .Rounded(3),
            Turn = turning.Select(item => item.Item.Turn).FirstOrDefault(),
            Diffusivity = study.Coefficients.Diffusivity,
            RotationalDiffusivity = study.Coefficients.ConstantRotationalDiffusivities.Max(),
        };
        return (
            density is not null
                ? InverseDesign.ForDensity(
                    file.Resolve(density),
                    study.Arena,
                    study.Coefficients.TopSpeed,
                    options,
                    call.Cancellation
                )
                : InverseDesign.ForResponse(
                    file.Resolve(response!),
                    study.Arena,
                    study.Coefficients.TopSpeed,
                    options,
                    call.Cancellation
                )
        ).Report();
    }

    private static Objective Goal(string text, StudyFile file)
    {
        const string Flag = "--objective";
        string[] parts = text.Split('=', 2),
            sides = [.. Enum.GetValues<Side>().Select(NamedWall.NameOf)];
        return (
            Call.Choice(Flag, parts[0], "contrast", "tracking", "mass", "distance", "exit"),
            parts.ElementAtOrDefault(1)
        ) switch
        {
            ("contrast", null) => Objective.Contrast,
            ("tracking", null) => Objective.Tracking,
            ("mass", { } region) => Objective.MassIn([.. region.Split(',').Select(range => Call.Range(Flag, range))]),
            ("distance", { } target) => Objective.DistanceTo(file.Resolve(target)),
            ("exit", { } side) => Objective.ExitProbability((Side)Array.IndexOf(sides, Call.Choice(Flag, side, sides))),
            _ => throw Call.Bad(Flag, text, "contrast, tracking, mass=LOW:HIGH, distance=FORMULA or exit=SIDE"),
        };
    }
}
