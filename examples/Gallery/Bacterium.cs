namespace MarkovianRobots.Gallery;

/// <summary>
/// The contrast of the paper's Fig. 2: one bit of memory against two continuous variables, on the same ramp. The paper gives no equations
/// for the bacterium, so these are our reading: dA/dt = c − A, dB/dt = A − B, and reversals at the rate 1 − g·(A − B).
/// Linear response gives it the density exp(2g·c/9). Expect a slope of 4/3 at g = 6, a contrast of 3.8; the adaptive robot cannot pass 1.94.
/// </summary>
internal static class Bacterium
{
    private const double Speed = 0.03,
        Gain = 6,
        Step = 0.02;
    private const int Bins = 10;

    public static Exhibit Run()
    {
        var robot = MasterEquation.Stationary(
            new(new Robot(Catalogue.Adaptive(Pow(3.32, 1 - c), 1, 3.32), Speed), Arena.Line(1, x)),
            bins: [Bins]
        );
        double[][] cells = [.. Enumerable.Range(0, 64).AsParallel().AsOrdered().Select(Swim)];
        double[] means = [.. Enumerable.Range(0, Bins).Select(bin => cells.Average(cell => cell[bin]))];
        double[] errors =
        [
            .. means.Select((mean, bin) => Math.Sqrt(cells.Sum(cell => Math.Pow(cell[bin] - mean, 2)) / 63 / 64)),
        ];
        const double Slope = 2 * Gain / 9;
        return new(
            Figure.Of(
                "One bit against two continuous variables, on the ramp c = x",
                "x",
                "stationary density",
                new("adaptive motif 2 at its best", robot.Centres(), robot.Values),
                new(
                    "bacterium, linear response",
                    robot.Centres(),
                    [.. robot.Centres().Select(at => Slope * Math.Exp(Slope * at) / (Math.Exp(Slope) - 1))]
                )
                {
                    Dashed = true,
                },
                new("bacterium, simulated", robot.Centres(), means, errors) { Colour = 1 }
            ),
            "the slope of the bacterium's log-density",
            Math.Log(means[^2] / means[1]) / 0.7
        );
    }

    // One cell's time in each bin, by Euler steps, after a burn-in of some seven relaxation times.
    private static double[] Swim(int seed)
    {
        const int BurnIn = 80_000,
            Counted = 2_000_000;
        var random = new Random(seed);
        double position = random.NextDouble(),
            velocity = Speed,
            a = position,
            b = position;
        var density = new double[Bins];
        for (int step = -BurnIn; step < Counted; step++)
        {
            (a, b, position) = (a + Step * (position - a), b + Step * (a - b), position + Step * velocity);
            if (position is < 0 or > 1)
                (position, velocity) = (position < 0 ? -position : 2 - position, -velocity);
            if (random.NextDouble() < Step * (1 - Gain * (a - b)))
                velocity = -velocity;
            if (step >= 0)
                density[Math.Min(Bins - 1, (int)(position * Bins))] += (double)Bins / Counted;
        }
        return density;
    }
}
