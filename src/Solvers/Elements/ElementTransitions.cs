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

    // The couplings that are applied one by one, and those that are the entries of the mixings.
    private readonly List<Coupling> singles = [];
    private readonly List<Coupling> entries = [];

    /// <summary>Full matrices over a slab's ordinates, with the first channels that they couple.</summary>
    private readonly List<(OrdinateMixing Matrix, int To, int From, double[] Row)> mixings = [];

    public ElementTransitions(StudyEquation equation, ElementLayout layout)
    {
        this.equation = equation;
        this.layout = layout;
        chain = equation.Study.Chain;
        rates = NewRows(chain.Count);
        leavingRates = NewRows(chain.States);
        rotationalDiffusivities = NewRows(chain.States);

        foreach (var (index, channel) in layout.Channels.Index())
            singles.Add(new(index, index, -1, leavingRates[channel.State]));
        for (int transition = 0; transition < chain.Count; transition++)
            AddTransition(transition);
        if (equation.Study.Dimension > 1)
            AddRotationalDiffusion();
        WakeSource = layout.Generations.Wake is null ? null : new(layout, singles);
        singles.AddRange(WakeSource?.Couplings ?? []);
        Couplings = [.. singles, .. entries];
    }

    public Coupling[] Couplings { get; }

    public WakeSource? WakeSource { get; }

    /// <summary>So many couplings take as long as <see cref="Apply"/>.</summary>
    public double Cost => singles.Count + mixings.Sum(mixing => mixing.Matrix.Cost);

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
        foreach (var (to, from, factor, row) in singles)
            Vectors.AddProduct(
                target.Slice(to * points, points),
                factor,
                new(row),
                source.Slice(from * points, points)
            );

        int block = points * layout.Ordinates.Count;
        foreach (var (matrix, to, from, row) in mixings)
            matrix.Apply(source.Slice(from * points, block), row, target.Slice(to * points, block));
    }

    private double[][] NewRows(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[layout.Points])];

    private void AddTransition(int transition)
    {
        var ordinates = layout.Ordinates;
        var (source, target) = (chain.From[transition], chain.To[transition]);
        bool Advances(bool keepsOrdinate) => layout.Generations.BeginAt(equation.Study, transition, keepsOrdinate);

        var turn = equation.Rows.TurnVaries(transition) ? null : ordinates.Of(chain.Transitions[transition].Turn);
        if (turn is not null && equation.Study.Dimension > 1 && turn.Column(0).Count(share => share != 0) > 1)
        {
            AddMixing(target, source, Advances(keepsOrdinate: false), turn, rates[transition]);
            return;
        }

        for (int pair = 0; pair < ordinates.Count * ordinates.Count; pair++)
        {
            var (to, from) = Math.DivRem(pair, ordinates.Count);
            double[] row = rates[transition];
            if (turn is null)
            {
                row = new double[layout.Points];
                varyingTurns.Add((transition, to, from, row));
            }

            double factor = turn?[to, from] ?? 1;
            if (Math.Abs(factor) < NoShare)
                continue;
            foreach (var (firstTo, firstFrom) in FirstChannels(target, source, Advances(to == from)))
                singles.Add(new(firstTo + to, firstFrom + from, factor, row));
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
            AddMixing(state, state, advances: false, diffusion, rotationalDiffusivities[state]);
        }
    }

    private void AddMixing(int target, int source, bool advances, Matrix<double> matrix, double[] row)
    {
        var mixing = new OrdinateMixing(matrix, layout.Points);
        foreach (var (firstTo, firstFrom) in FirstChannels(target, source, advances))
        {
            mixings.Add((mixing, firstTo, firstFrom, row));
            foreach (var (to, from, factor) in matrix.EnumerateIndexed())
                entries.Add(new(firstTo + to, firstFrom + from, factor, row));
        }
    }

    /// <summary>
    /// The first channels of two states, for each generation. What leaves a wake's pattern is dropped.
    /// </summary>
    private IEnumerable<(int To, int From)> FirstChannels(int target, int source, bool advances)
    {
        var generations = layout.Generations;
        for (int generation = 0; generation <= generations.Last; generation++)
        {
            int reached = advances ? generations.After(generation) : generation;
            if (!advances || generation != generations.Pattern)
                yield return (layout.IndexOf(new(target, 0, reached)), layout.IndexOf(new(source, 0, generation)));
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
