namespace MarkovianRobots;

/// <summary>An L-stable step of du/dt = A(t)·u, made of solves with one shift, with an estimate of its local error.</summary>
internal abstract class TimeScheme
{
    /// <summary>The order of the result; the error estimate is of the same order in the step.</summary>
    public abstract int Order { get; }

    /// <summary>Each solve is an implicit step of this share of the whole.</summary>
    public abstract double Gamma { get; }

    public static TimeScheme For(Discretisation grid) =>
        grid.Problem.Equation.Changes ? new Sdirk(grid) : new Laguerre(grid);

    public static int OrderFor(Problem problem) => problem.Equation.Changes ? Sdirk.SchemeOrder : Laguerre.SchemeOrder;

    /// <summary>Stage times are kept inside <paramref name="allowed"/>, so that none falls on the far side of a switch.</summary>
    public abstract void Step(
        double time,
        double step,
        Interval allowed,
        double[] state,
        double[] next,
        double[] error
    );
}

/// <summary>
/// For a constant A: with W = (1 − γhA)⁻¹, exp(hA) = W·Σ L_n(1/γ)·(1 − W)ⁿ, the generating function of the Laguerre polynomials.
/// Eight terms give order 7, and are L-stable for γ from 0.157 to 0.203 (Hairer and Wanner, Solving ODEs II, IV.6).
/// </summary>
internal sealed class Laguerre(Discretisation grid) : TimeScheme
{
    public const int SchemeOrder = 7;

    private readonly double[] term = grid.NewState();

    public override int Order => SchemeOrder;

    public override double Gamma => 0.18;

    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        grid.Solve(0, Gamma * step, state, term);
        term.CopyTo(next, 0);
        double before = 0,
            weight = 1;
        for (int n = 0; n <= Order; n++)
        {
            (before, weight) = (weight, ((2 * n + 1 - 1 / Gamma) * weight - n * before) / (n + 1));
            if (n == Order)
                break;
            grid.Solve(0, Gamma * step, term, error);
            Vectors.AddScaled(term, -1, error);
            Vectors.AddScaled(next, weight, term);
        }
        Vectors.Scale(error, Math.Max(Math.Abs(before), Math.Abs(weight)), term);
    }
}

/// <summary>For a changing A: Hairer and Wanner's five-stage SDIRK method of order 4, with its embedded method of order 3.</summary>
internal sealed class Sdirk(Discretisation grid) : TimeScheme
{
    public const int SchemeOrder = 4;

    private static readonly double[][] Stages =
    [
        [],
        [1.0 / 2],
        [17.0 / 50, -1.0 / 25],
        [371.0 / 1360, -137.0 / 2720, 15.0 / 544],
        [25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12],
    ];

    private static readonly double[] ErrorWeights = [-3.0 / 16, -27.0 / 32, 25.0 / 32, 0, 1.0 / 4];
    private readonly double[][] increments = [.. Stages.Select(_ => grid.NewState())];

    public override int Order => SchemeOrder;

    public override double Gamma => 0.25;

    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        for (int i = 0; i < Stages.Length; i++)
        {
            state.CopyTo(error, 0);
            for (int j = 0; j < i; j++)
                Vectors.AddScaled(error, Stages[i][j] / Gamma, increments[j]);
            grid.Solve(
                Math.Clamp(time + (Gamma + Stages[i].Sum()) * step, allowed.Low, allowed.High),
                Gamma * step,
                error,
                next
            );
            next.CopyTo(increments[i], 0);
            Vectors.AddScaled(increments[i], -1, error);
        }
        Array.Clear(error);
        for (int i = 0; i < Stages.Length; i++)
            Vectors.AddScaled(error, ErrorWeights[i] / Gamma, increments[i]);
    }
}
