namespace MarkovianRobots;

/// <summary>A study's master equation, or its reduction.</summary>
internal sealed class StudyEquation(Study study, Method method) : Equation(study.Arena, study.Start, method)
{
    private Diagnosis? diagnosis;

    public override Study Study => study;

    public override Formula[] Shapes => study.Composed;

    public override double OwnError => Method == Method.FokkerPlanck ? 2 * Diagnosis.Potential.Error : 0;

    public override int[] CaptureStates => study.Traps.CaptureStates;

    public override double FirstHorizon => ExitOutlook.CrossingTime(study);

    public Diagnosis Diagnosis => diagnosis ??= Diagnosis.Of(study);

    private Technique Technique => Method == Method.Master ? Technique.Master : Technique.FokkerPlanck;

    public override IEnumerable<string> Prepare(Question question, double horizon)
    {
        diagnosis = Diagnosis.Of(study, horizon);
        if (question == Question.Stationary)
            Diagnosis.RequireSteadyArena(Arena);
        if (Method == Method.FokkerPlanck)
            diagnosis.RequireReduction();
        if (question == Question.Stationary)
            diagnosis.RequireStationary();
        Capabilities.Require(study, Technique, question);
        if (Method == Method.Master)
            return diagnosis.Warnings;

        List<string> warnings = [.. diagnosis.Warnings];
        if (diagnosis.Potential.HasJumps || FieldJumps(horizon))
        {
            warnings.Add(
                "The field or a rate jumps. The reduction takes a jump as the limit of a gentle ramp, "
                    + "so it differs from the master equation however short the runs."
            );
        }
        if (question != Question.Stationary && Start.State is not null && study.Coefficients.States > 1)
            warnings.Add(
                "The start state has no effect on the reduced equation, which takes states as in equilibrium."
            );
        return warnings;
    }

    public override Scales Scales()
    {
        var (coefficients, rates) = (study.Coefficients, Diagnosis.Exposure.Rates);
        double length = Arena.Domain.Lengths.Max(),
            fastest = coefficients.TopSpeed,
            layer = double.PositiveInfinity,
            busiest = 0,
            rarest = double.PositiveInfinity;
        for (int state = 0; state < coefficients.States; state++)
        {
            double decay = coefficients.ConstantDecay(state, 1);
            for (int k = 0; k < rates.Length; k++)
                decay += coefficients.Chain.From[k] == state ? rates[k].High : 0;
            if (coefficients.ConstantSpeeds[state] > 0)
                layer = Math.Min(layer, coefficients.ConstantSpeeds[state] / decay);
            busiest = Math.Max(busiest, decay);
            if (decay > 0)
                rarest = Math.Min(rarest, decay);
        }
        // Without any transition, crossing the arena sets the pace.
        if (busiest == 0)
            busiest = rarest = Math.Max(
                1 / Limits.Magnitude,
                fastest / length + coefficients.Diffusivity / (length * length)
            );
        double jump = Math.Max(fastest > 0 ? layer : 0, Math.Sqrt(coefficients.Diffusivity / busiest));
        if (coefficients.Diffusivity > 0)
            layer = Math.Min(
                layer,
                Math.Min(coefficients.Diffusivity / fastest, Math.Sqrt(coefficients.Diffusivity / busiest))
            );
        double diffusion =
            coefficients.Diffusivity
            + (fastest == 0 ? 0 : fastest * Math.Min(length, fastest / rarest) / study.Dimension);
        if (Method == Method.Master)
            return new(
                layer,
                jump,
                diffusion,
                coefficients.Diffusivity > 0 ? double.PositiveInfinity : fastest,
                (diffusion > 0 ? length * length / diffusion : 0) + 1 / rarest
            );
        var potential = Diagnosis.Potential;
        diffusion = Math.Exp(potential.Samples.Min(potential.LogDiffusion));
        return new(
            diffusion / Arena.Velocity.Max(Math.Abs),
            double.PositiveInfinity,
            diffusion,
            double.PositiveInfinity,
            length * length / diffusion
        );
    }

    public override TransportSamples Transport(int axis, int count, double[][] points)
    {
        double[] field = FieldAt(count, points);
        var (potential, samples) = (
            Diagnosis.Potential,
            new TransportSamples(field, new double[count], new double[count])
        );
        for (int i = 0; i < count; i++)
        {
            samples.LogDiffusion[i] = potential.LogDiffusion(field[i]);
            samples.Level[i] = potential.Level(field[i]);
            if (Arena.Velocity[axis] != 0)
                samples.Push[i] = -Arena.Velocity[axis] * Math.Exp(-samples.LogDiffusion[i]);
        }
        return samples;
    }

    /// <summary>The field at many points. A delegate that leaves the range which was checked is an error.</summary>
    public double[] FieldAt(int count, double[][] points)
    {
        double[] field = Arena.Fields.Only.Tape.Evaluate(count, points)[0];
        var range = Diagnosis.Exposure.Range;
        double slack = 1e-4 * range.Width + 1e-12 * range.Magnitude;
        foreach (double c in field)
        {
            if (
                !(c >= range.Low - slack && c <= range.High + slack)
                && (Method == Method.FokkerPlanck || !double.IsFinite(c))
            )
                throw new StudyException(
                    $"The field takes the value {c.Text()}, outside the range {range} that a search of it found.",
                    "Write the field as a formula, so that no narrow feature is missed.",
                    "field"
                );
        }
        return field;
    }

    /// <summary>Each transition's rate k at the field's values, times g_l if the turn depends on c.</summary>
    public double[][] Rates(double[] field, int order = 0)
    {
        var chain = study.Chain;
        double[][] rates = chain.RateTape.Evaluate(field.Length, field);
        for (int k = 0; k < rates.Length; k++)
        {
            double[]? cosines =
                order > 0 && VariesItsTurn(k) ? chain.Transitions[k].Turn.Parameter.Evaluate("c", field) : null;
            double[] row = rates[k];
            for (int i = 0; i < row.Length; i++)
            {
                if (row[i] < 0 && row[i] >= -Diagnosis.Exposure.Undershoot)
                    row[i] = 0;
                if (!(row[i] >= 0 && row[i] < double.PositiveInfinity))
                    row[i] = chain.CheckedRates(field[i])[k];
                if (cosines is not null)
                    row[i] *= Math.Pow(cosines[i], order);
            }
        }
        return rates;
    }

    public bool VariesItsTurn(int transition) => study.Chain.Transitions[transition].Turn.Parameter.DependsOn("c");

    /// <summary>What multiplies <see cref="Rates"/> to give k·g_l, by [order][transition].</summary>
    public double[][] Moments(int top) =>
        [
            .. Enumerable
                .Range(0, top + 1)
                .Select(order =>
                    study
                        .Chain.Transitions.Select(
                            (transition, k) =>
                                VariesItsTurn(k) ? 1 : transition.Turn.Moment(order, study.Dimension).Number!.Value
                        )
                        .ToArray()
                ),
        ];

    private bool FieldJumps(double horizon) =>
        Arena.Fields.MayJump
        && study.Coefficients.FieldDependent.Any()
        && new Features([Arena.Field], SpaceTime.Variables, Arena.Domain.Extent(horizon)) is var features
        && (
            features.HasLooseJumps
            || Enumerable.Range(0, 3).Any(axis => features.Switches(axis, jumpsOnly: true).Count > 0)
        );
}
