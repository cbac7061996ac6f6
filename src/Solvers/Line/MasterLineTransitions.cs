using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Assembles the term −K_l·u_l of a <see cref="MasterLine"/>. A transition at the rate k takes k·u_l from one state,
/// and gives k·g_l·u_l to another, where g_l is its turn's moment. Rotational diffusion damps u_l besides.
/// </summary>
internal sealed class MasterLineTransitions(
    StudyEquation equation,
    MasterLineLayout layout,
    HalfCellMeans means,
    LineOperator matrix
)
{
    private readonly Coefficients coefficients = equation.Study.Coefficients;
    private readonly bool turnsVary = Enumerable.Range(0, equation.Study.Chain.Count).Any(equation.Rows.TurnVaries);

    /// <summary>g_l by [order][transition]; one where the turn depends on the field, and the rates carry g_l.</summary>
    private readonly double[][] turnMoments = equation.Rows.ConstantMoments(layout.TopOrder);

    /// <param name="points">The <see cref="Problem.Points"/> at the <see cref="HalfCellMeans.Points"/>.</param>
    public Samples Sample(double[][] points)
    {
        double[][] fields = equation.FieldsAt(means.Points.Length, points);
        return new(fields, equation.Rows.Rates(fields, order: 0), equation.Rows.Motion(fields));
    }

    /// <summary>Adds the rows of one order.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(int order, Samples samples)
    {
        double[][]? turnedRates = turnsVary && order > 0 ? equation.Rows.Rates(samples.Fields, order) : null;
        bool onFaces = MasterLineLayout.LivesOnFaces(order);
        int positions = onFaces ? layout.Faces : layout.Cells;
        for (int position = 0; position < positions; position++)
        {
            if (onFaces && !layout.IsOpen(position))
                continue;
            var halves = means.At(position, onFaces);
            int moment = layout.MomentAt(order, position);
            for (int transition = 0; transition < samples.Rates.Length; transition++)
            {
                double[]? profile = samples.Motion?.Profiles[coefficients.Chain.From[transition]];
                double leaving = means.Integral(samples.Rates[transition], profile, halves);
                double turned = turnedRates is null
                    ? leaving
                    : means.Integral(turnedRates[transition], profile, halves);
                AddTransition(order, moment, transition, leaving, turnMoments[order][transition] * turned);
            }
            if (order > 0)
                AddRotationalDiffusion(order, moment, samples.Motion, halves);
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
    private void AddRotationalDiffusion(int order, int moment, MotionRows? motion, HalfCellMeans.Halves halves)
    {
        for (int motifState = 0; motifState < layout.Densities; motifState++)
        {
            int row = moment + motifState;
            double rotation = motion is null
                ? coefficients.RotationalDiffusivities[motifState].Value
                : means.Mean(motion.RotationalDiffusivities[motifState], motion.Profiles[motifState], halves);
            matrix.Add(row, row, -rotation * coefficients.DecayPerRotation(order) * layout.Weights[row]);
        }
    }

    /// <summary>The fields, each transition's rate, and any motion that varies, at all the sample points.</summary>
    public readonly record struct Samples(double[][] Fields, double[][] Rates, MotionRows? Motion);
}
