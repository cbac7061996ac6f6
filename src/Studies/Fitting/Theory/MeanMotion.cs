namespace MarkovianRobots;

/// <summary>A robot in a flat field whose rates are the means of its own over some places.</summary>
internal sealed class MeanMotion
{
    /// <summary>By [order, from, to].</summary>
    private readonly double[,,] flows;

    private MeanMotion(Coefficients coefficients, double[] occupancy, double[,,] flows)
    {
        this.flows = flows;
        Dimension = coefficients.Dimension;
        Speeds = coefficients.ConstantSpeeds;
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
        private readonly Coefficients coefficients;
        private readonly Chain chain;
        private readonly int orders;

        /// <summary>The mean cosine of each transition's turn if it depends on c, and otherwise null.</summary>
        private readonly Tape?[] varyingTurns;

        /// <summary>g_l by [transition][order], for the turns that do not depend on c.</summary>
        private readonly double[][] constantMoments;

        private readonly Func<int, int, double> rotationalDecay;

        /// <param name="coefficients">The study's coefficients.</param>
        /// <param name="topOrder">The highest harmonic that is needed.</param>
        /// <param name="rotationalDecay">The rate at which rotation damps a harmonic, by state and order.</param>
        public Averager(Coefficients coefficients, int topOrder, Func<int, int, double> rotationalDecay)
        {
            this.coefficients = coefficients;
            this.rotationalDecay = rotationalDecay;
            chain = coefficients.Chain;
            orders = topOrder + 1;
            varyingTurns = Array.ConvertAll(chain.Transitions, transition => TapeOf(transition.Turn));
            constantMoments = Array.ConvertAll(chain.Transitions, transition => Moments(transition.Turn));
        }

        /// <summary>The mean over some values of c; null if the chain then has no one equilibrium.</summary>
        public MeanMotion? Over(double[] fieldValues)
        {
            var meanRates = new double[chain.Count];
            var flows = new double[orders, chain.States, chain.States];
            var rates = new double[chain.Count];
            foreach (double c in fieldValues)
            {
                chain.RateTape.Evaluate([c], rates);
                for (int k = 0; k < rates.Length; k++)
                {
                    double share = Math.Max(0, rates[k]) / fieldValues.Length;
                    meanRates[k] += share;
                    if (varyingTurns[k] is { } turn)
                        AddVaryingTurn(flows, k, share, turn.Evaluate(c));
                }
            }

            for (int order = 0; order < orders; order++)
                AddConstantParts(flows, order, meanRates);
            return chain.Occupancy(meanRates) is { } occupancy ? new(coefficients, occupancy, flows) : null;
        }

        private static bool Varies(Turn turn) => turn.Parameter.DependsOn(FieldSet.UsualName);

        private static Tape? TapeOf(Turn turn) => Varies(turn) ? new([turn.Parameter], FieldSet.UsualName) : null;

        private double[] Moments(Turn turn)
        {
            double Moment(int order) => Varies(turn) ? 0 : turn.Moment(order, coefficients.Dimension).Number!.Value;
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

        private void AddConstantParts(double[,,] flows, int order, double[] rates)
        {
            for (int k = 0; k < rates.Length; k++)
            {
                flows[order, chain.From[k], chain.To[k]] += rates[k] * constantMoments[k][order];
                flows[order, chain.From[k], chain.From[k]] -= rates[k];
            }
            for (int state = 0; state < chain.States; state++)
                flows[order, state, state] -= rotationalDecay(state, order);
        }
    }
}
