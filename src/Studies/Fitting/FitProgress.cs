namespace MarkovianRobots;

/// <summary>The stages of a fit, in order.</summary>
internal enum FitStage
{
    Searching,
    Polishing,
    Weighing,
    Correcting,
    Profiling,
}

/// <summary>Gives each stage of a fit its name and an equal part of the whole.</summary>
/// <param name="whole">Receives the share of the fit that is done.</param>
/// <param name="prefix">What the stages' names begin with.</param>
internal sealed class FitProgress(IProgress<double>? whole, string prefix)
{
    private static readonly int Stages = Enum.GetValues<FitStage>().Length;

    private readonly HashSet<FitStage> begun = [];

    /// <summary>Begins a stage, and returns what takes its share done. A repeated stage does not step back.</summary>
    public IProgress<double>? Begin(FitStage stage)
    {
        bool isFirst = begun.Add(stage);
        double end = ((int)begun.Max() + 1.0) / Stages;
        double start = isFirst ? (double)stage / Stages : end;
        string name = prefix + NameOf(stage) + (isFirst ? "" : ", again");
        return ProgressRelay.Stage(ProgressRelay.Part(whole, start, end), name);
    }

    private static string NameOf(FitStage stage) =>
        stage switch
        {
            FitStage.Searching => "Searching the bounds",
            FitStage.Polishing => "Refining the best values",
            FitStage.Weighing => "Simulating the fitted motif, for the weights",
            FitStage.Correcting => "Simulating the fitted motif, against bias",
            FitStage.Profiling => "Finding the errors",
        };
}
