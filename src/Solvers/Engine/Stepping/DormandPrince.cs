namespace MarkovianRobots;

/// <summary>
/// For a changing A that is not stiff: Dormand and Prince's explicit Runge–Kutta method of order 5, with its embedded
/// method of order 4 (Hairer, Nørsett and Wanner, Solving ODEs I, II.5).
/// </summary>
internal sealed class DormandPrince(IExplicitSystem system) : TimeScheme
{
    /// <summary>The method is stable for real hλ down to −3.3.</summary>
    private const double StableReach = 3.2;

    /// <summary>a_ij, a row for each stage. The last stage is the result.</summary>
    private static readonly double[][] Tableau =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    /// <summary>Each stage's time, as a share of the step.</summary>
    private static readonly double[] Nodes = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    /// <summary>The method's weights, less those of the embedded method.</summary>
    private static readonly double[] ErrorWeights =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    private readonly double[][] slopes = Array.ConvertAll(Tableau, _ => system.NewState());

    public override int Order => 5;

    public override double Gamma => 0;

    public override double LongestStep => StableReach / system.SpectralRadius;

    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        system.Problem.Cancellation.ThrowIfCancellationRequested();
        Array.Clear(error);
        for (int stage = 0; stage < Tableau.Length; stage++)
        {
            state.CopyTo(next, 0);
            for (int earlier = 0; earlier < stage; earlier++)
                Vectors.AddScaled(next, step * Tableau[stage][earlier], slopes[earlier]);

            double stageTime = Math.Clamp(time + Nodes[stage] * step, allowed.Low, allowed.High);
            system.Differentiate(stageTime, next, slopes[stage]);
            Vectors.AddScaled(error, step * ErrorWeights[stage], slopes[stage]);
        }
    }
}
