using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The transitions and the rotational diffusion of an <see cref="ElementLine"/>, which couple its channels point by
/// point. Some transitions take a robot to the next generation.
/// </summary>
internal sealed class ElementTransitions
{
    /// <summary>A smaller entry of a turn's matrix is the rounding of a zero.</summary>
    private const double NoShare = 1e-15;

    private readonly StudyEquation equation;
    private readonly ElementLayout layout;
    private readonly Chain chain;

    // Rows over the points, which the couplings share: by transition, by state, and by state.
    private readonly double[][] rates;
    private readonly double[][] leavingRates;
    private readonly double[][] rotationalDiffusivities;

    /// <summary>The rows of turns that depend on the fields, one for each pair of ordinates.</summary>
    private readonly List<(int Transition, int To, int From, double[] Row)> varyingTurns = [];

    private readonly List<Coupling> couplings = [];

    public ElementTransitions(StudyEquation equation, ElementLayout layout)
    {
        this.equation = equation;
        this.layout = layout;
        chain = equation.Study.Chain;
        rates = NewRows(chain.Count);
        leavingRates = NewRows(chain.States);
        rotationalDiffusivities = NewRows(chain.States);

        foreach (var (index, channel) in layout.Channels.Index())
            couplings.Add(new(index, index, -1, leavingRates[channel.State]));
        for (int transition = 0; transition < chain.Count; transition++)
            AddTransition(transition);
        if (equation.Study.Dimension > 1)
            AddRotationalDiffusion();
        Couplings = [.. couplings];
    }

    public Coupling[] Couplings { get; }

    /// <summary>Takes the coefficients from the fields at the points, and from any motion that varies.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Update(double[][] fields, MotionRows? motion)
    {
        double[][] found = equation.Rows.Rates(fields, order: 0);
        foreach (double[] row in leavingRates)
            Array.Clear(row);
        for (int transition = 0; transition < found.Length; transition++)
        {
            found[transition].CopyTo(rates[transition], 0);
            Vectors.AddScaled(leavingRates[chain.From[transition]], 1, found[transition]);
        }

        for (int state = 0; state < chain.States; state++)
        {
            if (motion is null)
                Array.Fill(
                    rotationalDiffusivities[state],
                    equation.Study.Coefficients.RotationalDiffusivities[state].Value
                );
            else
                motion.RotationalDiffusivities[state].CopyTo(rotationalDiffusivities[state], 0);
        }
        if (varyingTurns.Count > 0)
            UpdateVaryingTurns(fields);
    }

    /// <summary>Adds the term to <paramref name="change"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(double[] state, double[] change)
    {
        int points = layout.Points;
        var source = new RawSpan<double>(state);
        var target = new RawSpan<double>(change);
        foreach (var (to, from, factor, row) in Couplings)
            Vectors.AddProduct(
                target.Slice(to * points, points),
                factor,
                new(row),
                source.Slice(from * points, points)
            );
    }

    private double[][] NewRows(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[layout.Points])];

    private void AddTransition(int transition)
    {
        var ordinates = layout.Ordinates;
        var turn = equation.Rows.TurnVaries(transition) ? null : ordinates.Of(chain.Transitions[transition].Turn);
        for (int pair = 0; pair < ordinates.Count * ordinates.Count; pair++)
        {
            var (to, from) = Math.DivRem(pair, ordinates.Count);
            double[] row = rates[transition];
            if (turn is null)
            {
                row = new double[layout.Points];
                varyingTurns.Add((transition, to, from, row));
            }

            bool advances =
                layout.LastGeneration > 0 && Fronts.BeginsGeneration(equation.Study, transition, to == from);
            Channel source = new(chain.From[transition], from, Generation: 0);
            Channel target = new(chain.To[transition], to, Generation: advances ? 1 : 0);
            AddForEachGeneration(target, source, turn?[to, from] ?? 1, row);
        }
    }

    private void AddRotationalDiffusion()
    {
        Matrix<double>? diffusion = null;
        foreach (var (state, diffusivity) in equation.Study.Coefficients.RotationalDiffusivities.Index())
        {
            if (diffusivity.Is(0))
                continue;
            diffusion ??= layout.Ordinates.RotationalDiffusion();
            foreach (var (to, from, factor) in diffusion.EnumerateIndexed())
                AddForEachGeneration(new(state, to, 0), new(state, from, 0), factor, rotationalDiffusivities[state]);
        }
    }

    /// <summary>Adds a coupling that is given for the first generation.</summary>
    private void AddForEachGeneration(Channel target, Channel source, double factor, double[] row)
    {
        if (Math.Abs(factor) < NoShare)
            return;

        for (int generation = 0; generation <= layout.LastGeneration; generation++)
        {
            int reached = Math.Min(layout.LastGeneration, generation + target.Generation);
            int to = layout.IndexOf(target with { Generation = reached });
            couplings.Add(new(to, layout.IndexOf(source with { Generation = generation }), factor, row));
        }
    }

    private void UpdateVaryingTurns(double[][] fields)
    {
        foreach (var turn in varyingTurns)
            Array.Clear(turn.Row);
        foreach (var (order, part) in layout.Ordinates.TurnParts.Index())
        {
            double[][] turned = equation.Rows.Rates(fields, order);
            foreach (var (transition, to, from, row) in varyingTurns)
                Vectors.AddScaled(row, part[to, from], turned[transition]);
        }
    }

    /// <summary>At each point, channel To gains Factor·Row times the density of channel From.</summary>
    public readonly record struct Coupling(int To, int From, double Factor, double[] Row);
}
