namespace MarkovianRobots.Gallery;

/// <summary>
/// The contrast of the paper's Fig. 2: one bit of memory against two continuous variables, on the same ramp.
/// The paper gives no equations for the bacterium, so these are our reading: dA/dt = c − A, dB/dt = A − B, and
/// reversals at the rate 1 − g·(A − B). Linear response gives it the density exp(2g·c/9).
/// Expect a slope of 4/3 at g = 6, a contrast of 3.8; the adaptive robot cannot pass 1.94.
/// </summary>
internal static class Bacterium
{
    private const double Speed = 0.03;
    private const int Bins = 10;

    // The ratio of the highest rate to the lowest at which adaptive motif 2 gathers most.
    private const double BestRateRatio = 3.32;

    private const double Gain = 6;
    private const double PredictedSlope = 2 * Gain / 9;
    private const int Cells = 64;
    private const double TimeStep = 0.02;

    // Some seven relaxation times.
    private const int BurnInSteps = 80_000;
    private const int CountedSteps = 2_000_000;

    public static Exhibit Run()
    {
        var motif = Catalogue.Adaptive(beta: Pow(BestRateRatio, 1 - c), low: 1, high: BestRateRatio);
        var study = new Study(new Robot(motif, Speed), Arena.Line(length: 1, field: x));
        var robot = MasterEquation.Stationary(study, bins: [Bins]);
        double[] centres = robot.Centres();

        double[][] cellDensities = [.. Enumerable.Range(0, Cells).AsParallel().AsOrdered().Select(Swim)];
        double[] means = [.. Enumerable.Range(0, Bins).Select(bin => cellDensities.Average(cell => cell[bin]))];
        double[] errors = [.. means.Select((mean, bin) => StandardError(cellDensities, bin, mean))];

        var figure = Figure.Of(
            "One bit against two continuous variables, on the ramp c = x",
            "x",
            "stationary density",
            new Curve("adaptive motif 2 at its best", centres, robot.Values),
            new Curve("bacterium, linear response", centres, [.. centres.Select(LinearResponse)]) { Dashed = true },
            new Curve("bacterium, simulated", centres, means, errors) { Colour = 1 }
        );
        return new(figure, "the slope of the bacterium's log-density", LogSlope(means));
    }

    private static double LinearResponse(double position) =>
        PredictedSlope * Math.Exp(PredictedSlope * position) / (Math.Exp(PredictedSlope) - 1);

    private static double StandardError(double[][] cellDensities, int bin, double mean)
    {
        double variance = cellDensities.Sum(cell => Math.Pow(cell[bin] - mean, 2)) / (Cells - 1);
        return Math.Sqrt(variance / Cells);
    }

    // From the second bin to the last but one, away from the walls.
    private static double LogSlope(double[] density)
    {
        const double Distance = (Bins - 3.0) / Bins;
        return Math.Log(density[^2] / density[1]) / Distance;
    }

    // One cell's density over time, by Euler steps. The field is the position; A is the fast memory, and B the slow.
    private static double[] Swim(int seed)
    {
        var random = new Random(seed);
        double position = random.NextDouble();
        double velocity = Speed;
        double fastMemory = position;
        double slowMemory = position;
        var density = new double[Bins];
        for (int step = -BurnInSteps; step < CountedSteps; step++)
        {
            // In this order, each update reads the values from before the step.
            slowMemory += TimeStep * (fastMemory - slowMemory);
            fastMemory += TimeStep * (position - fastMemory);
            position += TimeStep * velocity;
            if (position is < 0 or > 1)
            {
                position = position < 0 ? -position : 2 - position;
                velocity = -velocity;
            }

            double reversalRate = 1 - Gain * (fastMemory - slowMemory);
            if (random.NextDouble() < TimeStep * reversalRate)
                velocity = -velocity;

            if (step >= 0)
            {
                int bin = Math.Min(Bins - 1, (int)(position * Bins));
                density[bin] += (double)Bins / CountedSteps;
            }
        }
        return density;
    }
}
