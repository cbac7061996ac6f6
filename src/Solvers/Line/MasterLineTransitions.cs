using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Assembles the term −K_l·u_l of a <see cref="MasterLine"/>. A transition at the rate k takes k·u_l from one state,
/// and gives k·g_l·u_l to another, where g_l is its turn's moment. Rotational diffusion damps u_l besides.
/// </summary>
/// <remarks>
/// A rate is integrated over the two half cells that an unknown stands for. Half cell 2j is the left half of cell j.
/// </remarks>
internal sealed class MasterLineTransitions
{
    private readonly Problem problem;
    private readonly StudyEquation equation;
    private readonly Coefficients coefficients;
    private readonly MasterLineLayout layout;
    private readonly LineOperator matrix;
    private readonly int samplesPerHalf;
    private readonly double[] samplePoints;
    private readonly bool turnsVary;

    /// <summary>g_l by [order][transition]; one where the turn depends on the field, and the rates carry g_l.</summary>
    private readonly double[][] turnMoments;

    public MasterLineTransitions(Problem problem, MasterLineLayout layout, LineOperator matrix, int samplesPerHalf)
    {
        this.problem = problem;
        this.layout = layout;
        this.matrix = matrix;
        this.samplesPerHalf = samplesPerHalf;
        equation = (StudyEquation)problem.Equation;
        coefficients = equation.Study.Coefficients;
        turnMoments = equation.Rows.ConstantMoments(layout.TopOrder);
        turnsVary = Enumerable.Range(0, coefficients.Chain.Count).Any(equation.Rows.TurnVaries);

        var shares = new double[2 * samplesPerHalf];
        for (int i = 0; i < shares.Length; i++)
            shares[i] = (i + 0.5) / shares.Length;
        samplePoints = layout.Mesh.Points(shares);
    }

    public Samples Sample(double time)
    {
        double[][] points = problem.Points(time);
        points[problem.Axes[0]] = samplePoints;
        double[] field = equation.FieldAt(samplePoints.Length, points);
        return new(field, equation.Rows.Rates(field, order: 0));
    }

    /// <summary>Adds the rows of one order.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(int order, Samples samples)
    {
        double[][]? turnedRates = turnsVary && order > 0 ? equation.Rows.Rates(samples.Field, order) : null;
        bool onFaces = MasterLineLayout.LivesOnFaces(order);
        int positions = onFaces ? layout.Faces : layout.Cells;
        for (int position = 0; position < positions; position++)
        {
            if (onFaces && !layout.IsOpen(position))
                continue;
            var halves = onFaces ? BesideFace(position) : new HalfCells(2 * position, 2 * position + 1);
            int moment = layout.MomentAt(order, position);
            for (int transition = 0; transition < samples.Rates.Length; transition++)
            {
                double leaving = Integral(samples.Rates[transition], halves);
                double turned = turnedRates is null ? leaving : Integral(turnedRates[transition], halves);
                AddTransition(order, moment, transition, leaving, turnMoments[order][transition] * turned);
            }
            if (order > 0)
                AddRotationalDiffusion(order, moment);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void AddTransition(int order, int moment, int transition, double leaving, double arriving)
    {
        // The last density's row balances the whole mass, in which transitions cancel.
        int massState = order == 0 ? layout.Densities - 1 : LineLayout.None;
        int from = coefficients.Chain.From[transition];
        int to = coefficients.Chain.To[transition];
        if (from != massState)
            matrix.Add(moment + from, moment + from, from == to ? arriving - leaving : -leaving);
        if (from != to && to != massState)
            matrix.Add(moment + to, moment + from, arriving);
    }

    [MethodImpl(Lanes.Inline)]
    private void AddRotationalDiffusion(int order, int moment)
    {
        for (int motifState = 0; motifState < layout.Densities; motifState++)
        {
            int row = moment + motifState;
            matrix.Add(row, row, -coefficients.ConstantDecay(motifState, order) * layout.Weights[row]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private HalfCells BesideFace(int face)
    {
        int before = layout.CellBefore(face);
        int after = layout.CellAfter(face);
        int left = before == LineLayout.None ? LineLayout.None : 2 * before + 1;
        int right = after == LineLayout.None ? LineLayout.None : 2 * after;
        return new(left, right);
    }

    [MethodImpl(Lanes.Inline)]
    private double Integral(double[] values, HalfCells halves) =>
        Integral(values, halves.Left) + Integral(values, halves.Right);

    [MethodImpl(Lanes.Inline)]
    private double Integral(double[] values, int half)
    {
        if (half == LineLayout.None)
            return 0;
        double sum = 0;
        for (int i = 0; i < samplesPerHalf; i++)
            sum += values[half * samplesPerHalf + i];
        return sum * layout.Mesh.Widths[half / 2] / (2 * samplesPerHalf);
    }

    /// <summary>The field, and each transition's rate, at all the sample points.</summary>
    public readonly record struct Samples(double[] Field, double[][] Rates);

    private readonly record struct HalfCells(int Left, int Right);
}
