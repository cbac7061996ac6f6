namespace MarkovianRobots;

/// <summary>
/// A robot's <see cref="Coefficients"/> over a row of values of the field, as a grid needs them.
/// </summary>
/// <remarks>
/// A transition with the rate k carries angular order l into its new state at the rate k·g_l, where g_l is its turn's
/// moment (see "The model" in docs/theory.md). That product is <see cref="Rates"/> times <see cref="ConstantMoments"/>:
/// g_l is in the first if it depends on the field, and otherwise in the second.
/// </remarks>
/// <param name="coefficients">The coefficients.</param>
/// <param name="undershoot">A rate may round this far below zero, and counts as zero.</param>
internal readonly struct CoefficientRows(Coefficients coefficients, double undershoot)
{
    private Chain Chain => coefficients.Chain;

    /// <summary>Whether a transition's turn depends on the field, as only a mean cosine can.</summary>
    public bool TurnVaries(int transition) => TurnOf(transition).Parameter.DependsOn(FieldSet.UsualName);

    /// <summary>A row for each transition: its rate k at the field's values, times g_l if its turn varies.</summary>
    /// <exception cref="StudyException">A rate is negative or not finite at one of the values.</exception>
    public double[][] Rates(double[] field, int order)
    {
        double[][] rates = Chain.RateTape.Evaluate(field.Length, field);
        for (int transition = 0; transition < rates.Length; transition++)
        {
            MendRounding(rates[transition], transition, field);
            if (order > 0 && TurnVaries(transition))
                MultiplyByMoment(rates[transition], transition, field, order);
        }
        return rates;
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
        TurnOf(transition).Moment(order, coefficients.Dimension).Number!.Value;

    private void MendRounding(double[] rates, int transition, double[] field)
    {
        for (int i = 0; i < rates.Length; i++)
        {
            if (rates[i] < 0 && rates[i] >= -undershoot)
                rates[i] = 0;

            // The chain either finds that this too is rounding, or refuses the rate by name.
            if (!(rates[i] >= 0 && rates[i] < double.PositiveInfinity))
                rates[i] = Chain.CheckedRates(field[i])[transition];
        }
    }

    // A turn by a mean cosine g has g_l = g^l.
    private void MultiplyByMoment(double[] rates, int transition, double[] field, int order)
    {
        double[] meanCosines = TurnOf(transition).Parameter.Evaluate(FieldSet.UsualName, field);
        for (int i = 0; i < rates.Length; i++)
            rates[i] *= Math.Pow(meanCosines[i], order);
    }
}
