namespace MarkovianRobots;

/// <summary>
/// A robot's <see cref="Coefficients"/> over a row of points, as a grid needs them. The fields come by
/// [field][point].
/// </summary>
/// <remarks>
/// A transition with the rate k carries angular order l into its new state at the rate k·g_l, where g_l is its turn's
/// moment (see "The model" in docs/theory.md). That product is <see cref="Rates"/> times <see cref="ConstantMoments"/>:
/// g_l is in the first if it depends on the field, and otherwise in the second.
/// </remarks>
/// <param name="study">The study.</param>
/// <param name="exposure">The ranges of its coefficients.</param>
internal readonly struct CoefficientRows(Study study, Exposure exposure)
{
    /// <summary>
    /// In a profile, no speed counts as below this share of its highest value, so that 1/v is finite.
    /// </summary>
    private const double LeastShareOfSpeed = 1e-100;

    private Coefficients Coefficients => study.Coefficients;

    private Chain Chain => study.Chain;

    /// <summary>The value of each field at one point.</summary>
    public static double[] At(double[][] fields, int point)
    {
        var values = new double[fields.Length];
        for (int field = 0; field < values.Length; field++)
            values[field] = fields[field][point];
        return values;
    }

    /// <summary>Whether a transition's turn depends on the field, as only a mean cosine can.</summary>
    public bool TurnVaries(int transition) => TurnOf(transition).Parameter.Varies;

    /// <summary>Whether a state's robots are spread as 1/v. They are not if D0 or the frame carries them too.</summary>
    public bool HasProfile(int state) =>
        Coefficients.Speeds[state].Varies && Coefficients.Diffusivity == 0 && !study.Arena.Travels;

    /// <summary>A row for each transition: its rate k at the field's values, times g_l if its turn varies.</summary>
    /// <exception cref="StudyException">A rate is negative or not finite at one of the values.</exception>
    public double[][] Rates(double[][] fields, int order)
    {
        double[][] rates = Chain.RateTape.Evaluate(fields[0].Length, fields);
        for (int transition = 0; transition < rates.Length; transition++)
        {
            MendRounding(rates[transition], transition, fields);
            if (order > 0 && TurnVaries(transition))
                MultiplyByMoment(rates[transition], transition, fields, order);
        }
        return rates;
    }

    /// <summary>The speeds and the rotational diffusivities; null if none of them varies.</summary>
    /// <exception cref="StudyException">One is negative or not finite at one of the points.</exception>
    public MotionRows? Motion(double[][] fields)
    {
        if (!Coefficients.SpeedsVary && !Coefficients.RotationVaries)
            return null;

        int states = Coefficients.States;
        double[][] rows = Coefficients.MotionTape.Evaluate(fields[0].Length, fields);
        Interval[] ranges = [.. exposure.Speeds, .. exposure.RotationalDiffusivities];
        for (int index = 0; index < rows.Length; index++)
            MendRounding(rows[index], ranges[index], fields);

        var profiles = new double[states][];
        for (int state = 0; state < states; state++)
        {
            double least = LeastShareOfSpeed * exposure.Speeds[state].High;
            if (HasProfile(state) && least > 0)
                profiles[state] = Array.ConvertAll(rows[state], speed => 1 / Math.Max(least, speed));
        }
        return new(rows[..states], rows[states..], profiles);
    }

    /// <summary>g_l by [order][transition], up to the highest order; one for a transition whose turn varies.</summary>
    public double[][] ConstantMoments(int topOrder)
    {
        var moments = new double[topOrder + 1][];
        for (int order = 0; order <= topOrder; order++)
        {
            moments[order] = new double[Chain.Count];
            for (int transition = 0; transition < Chain.Count; transition++)
                moments[order][transition] = TurnVaries(transition) ? 1 : ConstantMoment(transition, order);
        }
        return moments;
    }

    private Turn TurnOf(int transition) => Chain.Transitions[transition].Turn;

    private double ConstantMoment(int transition, int order) =>
        TurnOf(transition).Moment(order, study.Dimension).Number!.Value;

    private void MendRounding(double[] rates, int transition, double[][] fields)
    {
        for (int i = 0; i < rates.Length; i++)
        {
            if (rates[i] < 0 && rates[i] >= -exposure.Undershoot)
                rates[i] = 0;

            // The chain either finds that this too is rounding, or refuses the rate by name.
            if (!(rates[i] >= 0 && rates[i] < double.PositiveInfinity))
                rates[i] = Chain.CheckedRates(At(fields, i))[transition];
        }
    }

    private void MendRounding(double[] motion, Interval range, double[][] fields)
    {
        for (int i = 0; i < motion.Length; i++)
        {
            // The coefficients either find that this is rounding too, or refuse the value by name.
            if (!(motion[i] >= -Chain.RateSlack * range.High && motion[i] < double.PositiveInfinity))
                Coefficients.CheckedAt(At(fields, i));
            motion[i] = Math.Max(0, motion[i]);
        }
    }

    // A turn by a mean cosine g has g_l = g^l.
    private void MultiplyByMoment(double[] rates, int transition, double[][] fields, int order)
    {
        double[] meanCosines = new Tape([TurnOf(transition).Parameter], Chain.FieldNames).Evaluate(
            rates.Length,
            fields
        )[0];
        for (int i = 0; i < rates.Length; i++)
            rates[i] *= Math.Pow(meanCosines[i], order);
    }
}
