namespace MarkovianRobots;

/// <summary>One model's fit. Building it makes every quick check; <see cref="Run"/> does the long work.</summary>
internal sealed class FitRun
{
    private readonly FitOptions options;
    private readonly Workforce workforce;
    private readonly GlobalSearch search;

    /// <exception cref="StudyException">The tracks contradict the model, or are too few.</exception>
    public FitRun(
        FitModel model,
        IReadOnlyList<Track> tracks,
        TrackTable? reading,
        FitOptions options,
        Workforce workforce
    )
    {
        this.options = options;
        this.workforce = workforce;
        if (options.Noise is { } noise)
            Limits.NonNegative(noise, "localisation noise");

        Data = new(tracks, reading, model.Reference.Arena);
        Space = new(model, Data, options.Noise);
        search = new(Space, options.Seed, workforce);
        UnitCheck.Require(Space, Data, search.ScannedPoints);
        FitInput.RequireUsedSteps(Data.UsedSteps);
        FitInput.RequireRoomFor(options.Noise, Data);
    }

    public FitData Data { get; }

    public ParameterSpace Space { get; }

    public FitAnalysis Run(FitProgress progress)
    {
        var estimation = new Estimation(Data, Space, search, options.Seed, workforce, progress);
        var uncertainty = new Uncertainty(estimation, workforce, progress.Begin(FitStage.Profiling));
        var test = Test(estimation, uncertainty);
        var trial = Space.TrialAt(estimation.Best.Point)!;
        return new(Data, options, estimation, trial, uncertainty, test)
        {
            Rates = new(trial.Study, Data, uncertainty),
            Misses = test.Rejects ? Discrepancies.Between(Data, estimation.Twins, workforce) : [],
        };
    }

    private GoodnessOfFit Test(Estimation estimation, Uncertainty uncertainty)
    {
        // A parameter at a bound could not take up its part of the misfit.
        var jacobian = uncertainty.Jacobian.Clone();
        foreach (var (index, share) in estimation.Best.Point.Index())
        {
            if (share is <= 0 or >= 1)
                jacobian.ClearColumn(index);
        }

        var layout = estimation.Mismatch.Measured.Layout;
        var last = new GoodnessOfFit(layout, jacobian, uncertainty.GroupResiduals, Climb.Of(Data, estimation.Twins));
        return estimation.UsesOwnScatter && estimation.FirstTest.PValue < last.PValue ? estimation.FirstTest : last;
    }
}
