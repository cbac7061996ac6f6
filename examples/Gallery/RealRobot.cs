namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 7. Its Lego robot left on the bright side in 28 of 40 runs. Under the assumptions of
/// <see cref="StepExperiment.Paper"/>, expect an exact probability of 0.6687 (the paper simulates 0.65 ± 0.01), well
/// inside the posterior 0.69 ± 0.07; even odds have p = 0.017.
/// </summary>
internal static class RealRobot
{
    private const int Runs = 40;
    private const int BrightExits = 28;
    private const double PapersProbability = 0.65;

    private const int OurColour = 0;
    private const int PapersColour = 2;
    private const int ObservedColour = 6;

    public static Exhibit Run()
    {
        double predicted = StepExperiment.Paper.ExitProbability();
        var figure = Figure.Grid(columns: 2, PlotExitCounts(predicted), PlotPosterior(predicted));
        return new(figure, "the exit probability", predicted);
    }

    private static Figure PlotExitCounts(double predicted)
    {
        const double MarkerHeight = 0.14;
        return Figure.Of(
            $"Exits on the bright side in {Runs} runs",
            "exits",
            "probability",
            Binomial("our prediction", predicted),
            Binomial("random walk", probability: 0.5),
            Marker("observed", BrightExits, MarkerHeight, ObservedColour)
        );
    }

    private static Figure PlotPosterior(double predicted)
    {
        const double MarkerHeight = 6;
        const int Intervals = 200;
        var evidence = new BinomialEvidence(BrightExits, Runs);
        double[] probabilities = [.. Enumerable.Range(0, Intervals + 1).Select(point => (double)point / Intervals)];
        double[] posterior = [.. probabilities.Select(evidence.PosteriorDensity)];
        return Figure.Of(
            $"The posterior after {BrightExits} of {Runs}",
            "exit probability",
            "density",
            new Curve("posterior", probabilities, posterior) { Colour = ObservedColour },
            Marker("our prediction", predicted, MarkerHeight, OurColour),
            Marker("the paper's", PapersProbability, MarkerHeight, PapersColour)
        );
    }

    private static Curve Binomial(string name, double probability)
    {
        double[] counts = [.. Enumerable.Range(0, Runs + 1).Select(count => (double)count)];
        double[] chances = [.. counts.Select(count => new BinomialEvidence((int)count, Runs).Likelihood(probability))];
        return new(name, counts, chances);
    }

    // A dashed vertical line.
    private static Curve Marker(string name, double position, double height, int colour) =>
        new(name, [position, position], [0, height]) { Dashed = true, Colour = colour };
}
