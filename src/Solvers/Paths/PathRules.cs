using System.Runtime.Intrinsics;

namespace MarkovianRobots;

/// <summary>What all paths of a problem with a point start share.</summary>
internal sealed class PathRules
{
    private readonly double[] startingShares;

    /// <param name="problem">A problem that these rules <see cref="Serve"/>.</param>
    /// <param name="mostTurns">Robots are followed until they turn more often than this.</param>
    /// <param name="forwardPower">
    /// The power m in the <see cref="ShareOfTurn"/>; zero follows every turn in full.
    /// </param>
    public PathRules(Problem problem, int mostTurns, int forwardPower = 0)
    {
        var study = problem.Equation.Study!;
        var coefficients = study.Coefficients;
        Problem = problem;
        MostTurns = mostTurns;
        ForwardPower = forwardPower;
        Chain = study.Chain;
        Dimension = study.Dimension;
        Diffusivity = coefficients.Diffusivity;
        Varies = study.Composed.Length > 0;
        MayJump =
            Array.Exists(study.Composed, formula => formula.MayJump)
            || study.Domain.Axes.Any(axis => problem.Seam(axis).Jump > MeshPlan.SeamJump);
        HeadingNoises = coefficients.RotationalDiffusivities.All(rotation => rotation.Is(0)) ? 0 : Dimension - 1;
        Axes = [.. study.Domain.Axes.Select(axis => new UnfoldedAxis(study.Domain, axis))];
        AbsorbingAxes = [.. study.Domain.Axes.Where(study.Domain.AbsorbsAlong)];
        Turns = Array.ConvertAll(Chain.Transitions, transition => !transition.Turn.IsNone);

        var transitions = Enumerable.Range(0, Chain.Count).ToLookup(transition => Chain.From[transition]);
        Leaving = [.. Enumerable.Range(0, Chain.States).Select(state => transitions[state].ToArray())];

        Formula[] formulas =
        [
            .. Chain.Transitions.Select(transition => transition.Rate),
            .. Chain.Transitions.Select(transition => transition.Turn.Parameter),
            .. coefficients.Speeds,
            .. coefficients.RotationalDiffusivities,
        ];
        Tape = new(Array.ConvertAll(formulas, study.Fields.InSpace), SpaceTime.Variables);

        var origin = new double[SpaceTime.Coordinates];
        problem.Start.Point!.CopyTo(origin, 0);
        Origin = Vector256.Create(origin);
        AtStart = new double[formulas.Length];
        Tape.Evaluate(origin, AtStart);
        startingShares = study.StartingStates(study.Fields.At(origin));
    }

    public Problem Problem { get; }

    public int MostTurns { get; }

    public int ForwardPower { get; }

    public Chain Chain { get; }

    public int Dimension { get; }

    public double Diffusivity { get; }

    /// <summary>Whether any coefficient depends on the place or the time.</summary>
    public bool Varies { get; }

    public bool MayJump { get; }

    /// <summary>The Brownian motions that turn the heading.</summary>
    public int HeadingNoises { get; }

    /// <summary>Those, and the ones that move the robot.</summary>
    public int Noises => HeadingNoises + (Diffusivity > 0 ? Dimension : 0);

    public UnfoldedAxis[] Axes { get; }

    public int[] AbsorbingAxes { get; }

    /// <summary>Whether each transition counts as a turn.</summary>
    public bool[] Turns { get; }

    /// <summary>The transitions out of each state.</summary>
    public int[][] Leaving { get; }

    /// <summary>
    /// Gives each transition's rate, and then what <see cref="TurnAt"/>, <see cref="SpeedAt"/> and
    /// <see cref="RotationAt"/> point to, at a point in the field's frame.
    /// </summary>
    public Tape Tape { get; }

    /// <summary>The <see cref="Tape"/>'s values at the start.</summary>
    public double[] AtStart { get; }

    public Vector256<double> Origin { get; }

    /// <summary>Paths need a point start, and would miss the walls that D0 carries them to within a step.</summary>
    public static bool Serve(Problem problem) =>
        problem.Start.Point is not null
        && !(problem.Arena.Domain.Absorbs && problem.Equation.Study!.Coefficients.Diffusivity > 0);

    /// <summary>
    /// ((1 + cos θ)/2)^m: the share of the robots that turn by θ which is followed. Those that turn sharply fall behind
    /// the front, and can be left to a grid.
    /// </summary>
    public double ShareOfTurn(double cosine) => Math.Pow((1 + cosine) / 2, ForwardPower);

    /// <summary>
    /// The weights c_j, by j, for which that share of any turn has the moment Σ c_j·g_j of some order.
    /// </summary>
    public double[] MomentOfShare(int order)
    {
        var weights = new double[order + ForwardPower + 1];
        weights[order] = 1;
        for (int power = 0; power < ForwardPower; power++)
        {
            // cos θ times a harmonic of the order l is a mean of those of the orders l + 1 and l − 1.
            double[] product = Array.ConvertAll(weights, weight => weight / 2);
            for (int l = 0; l <= order + power; l++)
            {
                double upwards = Dimension == 3 ? (l + 1.0) / (2 * l + 1) : 0.5;
                product[l + 1] += upwards * weights[l] / 2;
                product[Math.Abs(l - 1)] += (1 - upwards) * weights[l] / 2;
            }
            weights = product;
        }
        return weights;
    }

    public int TurnAt(int transition) => Chain.Count + transition;

    public int SpeedAt(int state) => 2 * Chain.Count + state;

    public int RotationAt(int state) => SpeedAt(state) + Chain.States;

    /// <summary>The state that has a given share of the starting robots before it.</summary>
    public int StartingState(double share)
    {
        int state = 0;
        while (state < startingShares.Length - 1 && share >= startingShares[state])
            share -= startingShares[state++];
        return state;
    }
}
