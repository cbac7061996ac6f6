namespace MarkovianRobots;

/// <summary>A robot in a flat field whose rates, speeds and Dr are the means of its own over some places.</summary>
internal sealed class MeanMotion
{
    /// <summary>By [order, from, to].</summary>
    private readonly double[,,] flows;

    private MeanMotion(int dimension, double[] speeds, double[] occupancy, double[,,] flows)
    {
        this.flows = flows;
        Dimension = dimension;
        Speeds = speeds;
        Occupancy = occupancy;
    }

    public int Dimension { get; }

    public double[] Speeds { get; }

    /// <summary>V, the share of time in each state.</summary>
    public double[] Occupancy { get; }

    /// <summary>−K_l: how the amplitude of one state feeds that of another, in the harmonic of an order.</summary>
    public double Flow(int order, int from, int to) => flows[order, from, to];

    /// <summary>Makes the mean motions of one study.</summary>
    internal sealed class Averager
    {
        private readonly Arena arena;
        private readonly Chain chain;
        private readonly int orders;

        /// <summary>The mean cosine of each transition's turn if it depends on a field, and otherwise null.</summary>
        private readonly Tape?[] varyingTurns;

        /// <summary>g_l by [transition][order], for the turns that do not depend on a field.</summary>
        private readonly double[][] constantMoments;

        private readonly Rotation rotation;
        private readonly Means speeds;
        private readonly Means rotationRates;

        /// <param name="study">The study.</param>
        /// <param name="topOrder">The highest harmonic that is needed.</param>
        /// <param name="rotation">How headings wander between turns.</param>
        public Averager(Study study, int topOrder, Rotation rotation)
        {
            this.rotation = rotation;
            arena = study.Arena;
            chain = study.Chain;
            speeds = new(study.Coefficients.Speeds, chain.FieldNames);
            rotationRates = new(rotation.Rates, chain.FieldNames);
            orders = topOrder + 1;
            varyingTurns = Array.ConvertAll(chain.Transitions, transition => TapeOf(transition.Turn));
            constantMoments = Array.ConvertAll(chain.Transitions, transition => Moments(transition.Turn));
        }

        /// <summary>The mean over some places; null if the chain then has no one equilibrium.</summary>
        public MeanMotion? Over(Place[] places)
        {
            double[][] fieldValues = Array.ConvertAll(places, place => place.FieldsIn(arena));
            var meanRates = new double[chain.Count];
            var flows = new double[orders, chain.States, chain.States];
            var rates = new double[chain.Count];
            foreach (double[] fields in fieldValues)
            {
                chain.RateTape.Evaluate(fields, rates);
                for (int k = 0; k < rates.Length; k++)
                {
                    double share = Math.Max(0, rates[k]) / fieldValues.Length;
                    meanRates[k] += share;
                    if (varyingTurns[k] is { } turn)
                        AddVaryingTurn(flows, k, share, turn.Evaluate(fields));
                }
            }

            double[] meanRotation = rotationRates.Over(fieldValues);
            for (int order = 0; order < orders; order++)
                AddConstantParts(flows, order, meanRates, meanRotation);
            if (chain.Occupancy(meanRates) is not { } occupancy)
                return null;
            return new(arena.Dimension, speeds.Over(fieldValues), occupancy, flows);
        }

        private Tape? TapeOf(Turn turn) => turn.Parameter.Varies ? new([turn.Parameter], chain.FieldNames) : null;

        private double[] Moments(Turn turn)
        {
            double Moment(int order) => turn.Parameter.Varies ? 0 : turn.Moment(order, arena.Dimension).Number!.Value;
            return [.. Enumerable.Range(0, orders).Select(Moment)];
        }

        /// <summary>Only a turn by a mean cosine g can vary, and its moments are g^l.</summary>
        private void AddVaryingTurn(double[,,] flows, int transition, double rate, double meanCosine)
        {
            double flow = rate;
            for (int order = 0; order < orders; order++)
            {
                flows[order, chain.From[transition], chain.To[transition]] += flow;
                flow *= meanCosine;
            }
        }

        private void AddConstantParts(double[,,] flows, int order, double[] rates, double[] meanRotation)
        {
            for (int k = 0; k < rates.Length; k++)
            {
                flows[order, chain.From[k], chain.To[k]] += rates[k] * constantMoments[k][order];
                flows[order, chain.From[k], chain.From[k]] -= rates[k];
            }
            for (int state = 0; state < chain.States; state++)
                flows[order, state, state] -= rotation.Decay(state, order, meanRotation[state]);
        }
    }

    /// <summary>Averages some formulas in the fields, none of which is below zero but by rounding.</summary>
    private sealed class Means(Formula[] formulas, string[] fieldNames)
    {
        private readonly Tape? tape = Array.Exists(formulas, formula => formula.Varies)
            ? new(formulas, fieldNames)
            : null;

        public double[] Over(double[][] fieldValues)
        {
            if (tape is null)
                return Array.ConvertAll(formulas, formula => formula.Value);

            var means = new double[formulas.Length];
            var values = new double[formulas.Length];
            foreach (double[] fields in fieldValues)
            {
                tape.Evaluate(fields, values);
                for (int i = 0; i < means.Length; i++)
                    means[i] += Math.Max(0, values[i]) / fieldValues.Length;
            }
            return means;
        }
    }
}
