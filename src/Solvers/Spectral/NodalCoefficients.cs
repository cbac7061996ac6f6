namespace MarkovianRobots;

/// <summary>
/// The master equation's coefficients at the nodes of a <see cref="ModeBox"/>, each split into its mean over the box
/// and the rest. States go by their ranks in the <see cref="MasterBoxLayout"/>.
/// </summary>
internal sealed class NodalCoefficients
{
    private readonly ModeBox box;
    private readonly MasterBoxLayout layout;

    public NodalCoefficients(ModeBox box, MasterBoxLayout layout, StudyEquation equation)
    {
        this.box = box;
        this.layout = layout;
        var coefficients = equation.Study.Coefficients;
        var rows = equation.Rows;
        double[][] fields = equation.FieldsAt(box.Length, box.Points());
        double[][] rates = rows.Rates(fields, order: 0);
        var motion = rows.Motion(fields);

        Split Of(Formula formula, double[]? values) => formula.Varies ? SplitOf(values!) : new(formula.Value, null);
        Speeds = [.. coefficients.Speeds.Select((speed, state) => Of(speed, motion?.Speeds[state]))];
        Split[] rotations =
        [
            .. coefficients.RotationalDiffusivities.Select(
                (rotation, state) => Of(rotation, motion?.RotationalDiffusivities[state])
            ),
        ];
        var transitions = coefficients.Chain.Transitions;
        Leaving =
        [
            .. transitions.Select(
                (transition, k) => transition.Rate.Varies ? SplitOf(rates[k]) : new(rates[k][0], null)
            ),
        ];

        double[][] moments = rows.ConstantMoments(layout.Harmonics.TopOrder);
        Decays = new Split[moments.Length][];
        for (int order = 0; order < moments.Length; order++)
        {
            var decay = Decays[order] = new Split[layout.States * layout.States];
            for (int state = 0; state < layout.States; state++)
                Add(decay, state, state, coefficients.DecayPerRotation(order), rotations[state]);

            double[][]? turned = null;
            for (int k = 0; k < transitions.Length; k++)
            {
                var arriving = rows.TurnVaries(k) ? SplitOf((turned ??= rows.Rates(fields, order))[k]) : Leaving[k];
                Add(decay, coefficients.Chain.From[k], coefficients.Chain.From[k], 1, Leaving[k]);
                Add(decay, coefficients.Chain.To[k], coefficients.Chain.From[k], -moments[order][k], arriving);
            }
        }
    }

    /// <summary>The rate of each transition.</summary>
    public Split[] Leaving { get; }

    /// <summary>The speed of each of the motif's states, by its own number.</summary>
    public Split[] Speeds { get; }

    /// <summary>K_l by [order][row·states + column].</summary>
    public Split[][] Decays { get; }

    private Split SplitOf(double[] values)
    {
        double mean = Vectors.Dot(values, box.Weights);
        return new(mean, Array.ConvertAll(values, value => value - mean));
    }

    private void Add(Split[] matrix, int toState, int fromState, double factor, Split term)
    {
        ref var entry = ref matrix[layout.RankOf(toState) * layout.States + layout.RankOf(fromState)];
        double[]? rest = entry.Rest;
        if (term.Rest is not null && factor != 0)
            Vectors.AddScaled(rest ??= new double[box.Length], factor, term.Rest);
        entry = new(entry.Mean + factor * term.Mean, rest);
    }

    /// <summary>A coefficient's mean, and what is left of it at each node; null if it is constant.</summary>
    public readonly record struct Split(double Mean, double[]? Rest);
}
