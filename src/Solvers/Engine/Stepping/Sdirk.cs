namespace MarkovianRobots;

/// <summary>
/// For a changing A: the five-stage, singly diagonally implicit Runge–Kutta method of order 4, with its embedded method
/// of order 3 (Hairer and Wanner, Solving ODEs II, IV.6).
/// </summary>
/// <remarks>
/// Stage i solves (1 − γh·A(t + c_i·h))·U_i = u + Σ_{j&lt;i} (a_ij/γ)·K_j for U_i. Its increment K_i = γh·A·U_i is U_i
/// less that right-hand side, so A is never applied. The last stage is the result.
/// </remarks>
internal sealed class Sdirk(Discretisation grid) : TimeScheme
{
    public const int SchemeOrder = 4;

    private const double SchemeGamma = 0.25;

    /// <summary>a_ij below the diagonal, a row for each stage. The diagonal is γ.</summary>
    private static readonly double[][] Tableau =
    [
        [],
        [1.0 / 2],
        [17.0 / 50, -1.0 / 25],
        [371.0 / 1360, -137.0 / 2720, 15.0 / 544],
        [25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12],
    ];

    /// <summary>c_i = Σ_j a_ij: each stage's time, as a share of the step.</summary>
    private static readonly double[] Nodes = Array.ConvertAll(Tableau, row => SchemeGamma + row.Sum());

    /// <summary>The method's weights, less those of the embedded method.</summary>
    private static readonly double[] ErrorWeights = [-3.0 / 16, -27.0 / 32, 25.0 / 32, 0, 1.0 / 4];

    /// <summary>K_i for each stage.</summary>
    private readonly double[][] increments = Array.ConvertAll(Tableau, _ => grid.NewState());

    public override int Order => SchemeOrder;

    public override double Gamma => SchemeGamma;

    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        // The right-hand side borrows the error's storage, and U_i that of the result, which the last of them is.
        double[] rightSide = error;
        double[] stageValue = next;
        for (int stage = 0; stage < Tableau.Length; stage++)
        {
            state.CopyTo(rightSide, 0);
            for (int earlier = 0; earlier < stage; earlier++)
                Vectors.AddScaled(rightSide, Tableau[stage][earlier] / Gamma, increments[earlier]);

            double stageTime = Math.Clamp(time + Nodes[stage] * step, allowed.Low, allowed.High);
            grid.Solve(stageTime, Gamma * step, rightSide, stageValue);
            stageValue.CopyTo(increments[stage], 0);
            Vectors.AddScaled(increments[stage], -1, rightSide);
        }

        Array.Clear(error);
        for (int stage = 0; stage < Tableau.Length; stage++)
            Vectors.AddScaled(error, ErrorWeights[stage] / Gamma, increments[stage]);
    }
}
