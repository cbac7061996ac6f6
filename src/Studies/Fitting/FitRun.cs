namespace MarkovianRobots;

/// <summary>One model's fit. Building it makes every quick check; <see cref="Run"/> does the long work.</summary>
internal sealed class FitRun
{
    /// <summary>A smaller spread of speeds changes no value by much, whatever its cause.</summary>
    private const double SlightSpread = 0.03;

    private readonly FitModel model;
    private readonly FitData data;
    private readonly FitOptions options;
    private readonly Workforce workforce;

    /// <exception cref="StudyException">The tracks contradict the model, or are too few.</exception>
    public FitRun(FitModel model, FitData data, FitOptions options, Workforce workforce)
    {
        this.model = model;
        this.data = data;
        this.options = options;
        this.workforce = workforce;
        UnitCheck.Require(Space(allowsSpread: false), data);
        FitInput.RequireUsedSteps(data.UsedSteps);
        FitInput.RequireRoomFor(options.Noise, data);
    }

    /// <summary>
    /// Where the motif misfits, the fit is done again with a speed for each individual. Nearly all real swimmers differ
    /// so, and the rates would otherwise be bent to mimic it. That fit is dropped if its spread only stands in for a
    /// speed that changes from place to place.
    /// </summary>
    public FitAnalysis Run(FitProgress progress)
    {
        Estimation Begin(bool allowsSpread) => new(data, Space(allowsSpread), options.Seed, workforce, progress);
        var ofMotif = Begin(allowsSpread: false);
        var estimation = ofMotif.FirstTest.IsMisfit ? Begin(allowsSpread: true) : ofMotif;
        if (HasFalseSpread(estimation))
            estimation = ofMotif;
        estimation.Finish();

        var uncertainty = new Uncertainty(estimation, workforce, progress.Begin(FitStage.Profiling));
        var test = Test(estimation, uncertainty);
        var trial = estimation.Space.TrialAt(estimation.Best.Point)!;
        var rounded = model.TryBuildFrom(uncertainty.Parameters.Select(parameter => parameter.Value));
        trial = trial with { Study = rounded ?? trial.Study };
        return new(data, options, estimation, trial, uncertainty)
        {
            Test = test,
            PValue = estimation == ofMotif ? test.PValue : ofMotif.FirstTest.PValue,
            Curves = new(trial.Study, model, data, uncertainty),
            SpeedMisfit = test.Rejects ? SpeedMisfit.Of(data, estimation.Twins, workforce) : null,
            Discrepancies = test.Rejects ? Discrepancies.Between(data, estimation.Twins, workforce) : [],
        };
    }

    private ParameterSpace Space(bool allowsSpread) => new(model, data, options.Noise, allowsSpread);

    private bool HasFalseSpread(Estimation estimation)
    {
        double spread = Math.Sqrt(estimation.Space.TrialAt(estimation.Best.Point)!.SpreadVariance);
        return spread > SlightSpread && SpeedMisfit.Of(data, estimation.Twins, workforce)?.Explains(spread) == true;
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
        var last = new GoodnessOfFit(layout, jacobian, uncertainty.GroupResiduals, Climb.Of(data, estimation.Twins));

        // The blunter weights of a misfit must not hide it.
        return estimation.FirstTest.IsMisfit && !last.Rejects ? estimation.FirstTest : last;
    }
}
