namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 7. Its Lego robot left on the bright side in 28 of 40 runs. Under the assumptions of <see cref="StepExperiment.Paper"/>,
/// expect an exact probability of 0.6687 (the paper simulates 0.65 ± 0.01), well inside the posterior 0.69 ± 0.07; even odds have p = 0.017.
/// </summary>
internal static class RealRobot
{
    public static Exhibit Run()
    {
        double predicted = StepExperiment.Paper.ExitProbability();
        double[] counts = [.. Enumerable.Range(0, 41).Select(count => (double)count)],
            chances = [.. Enumerable.Range(0, 201).Select(i => i / 200.0)];
        Curve Counts(string name, double chance) =>
            new(name, counts, [.. counts.Select(count => new BinomialEvidence((int)count, 40).Likelihood(chance))]);
        return new(
            Figure.Grid(
                2,
                Figure.Of(
                    "Exits on the bright side in 40 runs",
                    "exits",
                    "probability",
                    Counts("our prediction", predicted),
                    Counts("random walk", 0.5),
                    new("observed", [28, 28], [0, 0.14]) { Dashed = true, Colour = 6 }
                ),
                Figure.Of(
                    "The posterior after 28 of 40",
                    "exit probability",
                    "density",
                    new("posterior", chances, [.. chances.Select(new BinomialEvidence(28, 40).PosteriorDensity)])
                    {
                        Colour = 6,
                    },
                    new("our prediction", [predicted, predicted], [0, 6]) { Dashed = true, Colour = 0 },
                    new("the paper's", [0.65, 0.65], [0, 6]) { Dashed = true, Colour = 2 }
                )
            ),
            "the exit probability",
            predicted
        );
    }
}
