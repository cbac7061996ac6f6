namespace MarkovianRobots;

/// <summary>
/// A hidden Markov model of the states, counted from twins, whose states are known. The next state depends on the
/// present one and the cell of the fields. A step's symbol depends on the states at its two ends and at the node
/// before, on the step before, and on how fast robots are in the cell. So transitions within a frame and the noise are
/// allowed for as they occur.
/// </summary>
/// <remarks>See Rabiner, "A tutorial on hidden Markov models" (1989), for the passes forward and backward.</remarks>
internal sealed class StateModel
{
    /// <summary>A rarely seen case borrows so many counts from the coarser one that holds it.</summary>
    private const double BorrowedCounts = 8;

    /// <summary>Every transition and symbol is taken as seen this often, so that none is impossible.</summary>
    private const double LeastCount = 0.02;

    private readonly int states;
    private readonly FieldCells cells;

    /// <summary>By [cell, state].</summary>
    private readonly double[,] occupancy;

    /// <summary>By [cell, state, next state].</summary>
    private readonly double[,,] transitions;

    /// <summary>
    /// By <see cref="CaseOf"/>, the counts of each symbol with their sum at the end; null if never seen.
    /// </summary>
    private readonly double[]?[] symbolCounts;

    /// <summary>The same by <see cref="CoarseCaseOf"/>.</summary>
    private readonly double[][] coarseCounts;

    public StateModel(IEnumerable<FitTrack> twins, StepSizes sizes, int states, FieldCells cells)
    {
        this.states = states;
        this.cells = cells;
        occupancy = new double[cells.Count, states];
        transitions = new double[cells.Count, states, states];
        int coarseCases = cells.SpeedClasses * states * states;
        symbolCounts = new double[coarseCases * states * StepChain.Contexts][];
        coarseCounts = [.. Enumerable.Range(0, coarseCases).Select(_ => new double[StepChain.Alphabet + 1])];
        foreach (var twin in twins)
        {
            foreach (var chain in StepChain.Of(twin, sizes))
                Count(twin, chain);
        }
    }

    /// <summary>The probability of each state at each node of a chain, by [node][state].</summary>
    /// <param name="track">The chain's track.</param>
    /// <param name="chain">The chain.</param>
    /// <param name="trust">The power to which each symbol's probability is raised, from 0 to 1.</param>
    public double[][] Smooth(FitTrack track, StepChain chain, double trust)
    {
        int[] cellAt = Cells(track, chain);
        int nodes = chain.Points.Length;
        var weights = new double[states, states, states];

        // Both passes carry a pair of states, that of the node before and the node's own.
        var forward = new double[nodes][];
        forward[0] = new double[states * states];
        for (int state = 0; state < states; state++)
            forward[0][state * states + state] = occupancy[cellAt[0], state] + LeastCount;
        for (int node = 1; node < nodes; node++)
        {
            Weigh(chain, node - 1, cellAt[node - 1], trust, weights);
            forward[node] = Carry(forward[node - 1], weights, isForward: true);
        }

        var smoothed = new double[nodes][];
        double[] backward = [.. Enumerable.Repeat(1.0, states * states)];
        for (int node = nodes - 1; node >= 0; node--)
        {
            smoothed[node] = new double[states];
            for (int pair = 0; pair < backward.Length; pair++)
                smoothed[node][pair % states] += forward[node][pair] * backward[pair];
            Normalise(smoothed[node]);
            if (node == 0)
                break;

            Weigh(chain, node - 1, cellAt[node - 1], trust, weights);
            backward = Carry(backward, weights, isForward: false);
        }
        return smoothed;
    }

    private static void Normalise(double[] values)
    {
        double sum = values.Sum();
        for (int i = 0; i < values.Length; i++)
            values[i] /= sum;
    }

    /// <summary>The class of speeds, and the states at a step's two ends.</summary>
    private int CoarseCaseOf(int cell, int from, int to) => (cells.SpeedClassOf(cell) * states + from) * states + to;

    /// <summary>A step with none before it does not know the state before, and takes its first in that place.</summary>
    private int CaseOf(int cell, int before, int from, int to, int context) =>
        (CoarseCaseOf(cell, from, to) * states + (context == 0 ? from : before)) * StepChain.Contexts + context;

    /// <summary>The cell at each node. A gap keeps that of the point before it.</summary>
    private int[] Cells(FitTrack track, StepChain chain)
    {
        var found = new int[chain.Points.Length];
        for (int node = 0; node < found.Length; node++)
        {
            int point = chain.Points[node];
            found[node] = point == FitTrack.None ? found[node - 1] : cells.Sort(track, point).Cell;
        }
        return found;
    }

    private void Count(FitTrack twin, StepChain chain)
    {
        int[] cellAt = Cells(twin, chain);
        int StateAt(int node) => twin.States![chain.Points[node]];
        for (int step = 0; step < chain.Symbols.Length; step++)
        {
            int symbol = chain.Symbols[step];
            if (symbol == StepChain.Unseen)
                continue;

            int context = chain.ContextOf(step);
            int from = StateAt(step);
            int to = StateAt(step + 1);
            int before = context == 0 ? from : StateAt(step - 1);
            int cell = cellAt[step];
            occupancy[cell, from]++;
            transitions[cell, from, to]++;

            double[] fine = symbolCounts[CaseOf(cell, before, from, to, context)] ??= new double[
                StepChain.Alphabet + 1
            ];
            foreach (double[] counts in (ReadOnlySpan<double[]>)[fine, coarseCounts[CoarseCaseOf(cell, from, to)]])
            {
                counts[symbol]++;
                counts[^1]++;
            }
        }
    }

    /// <summary>Fills in the probability of a step's end state and symbol, by [before, from, to].</summary>
    private void Weigh(StepChain chain, int step, int cell, double trust, double[,,] weights)
    {
        int symbol = chain.Symbols[step];
        int context = chain.ContextOf(step);
        for (int from = 0; from < states; from++)
        {
            for (int to = 0; to < states; to++)
            {
                double move =
                    (transitions[cell, from, to] + LeastCount) / (occupancy[cell, from] + states * LeastCount);
                for (int before = 0; before < states; before++)
                {
                    double seen = symbol == StepChain.Unseen ? 1 : Emission(symbol, cell, before, from, to, context);
                    weights[before, from, to] = move * Math.Pow(seen, trust);
                }
            }
        }
    }

    private double Emission(int symbol, int cell, int before, int from, int to, int context)
    {
        double[] coarse = coarseCounts[CoarseCaseOf(cell, from, to)];
        double borrowed = (coarse[symbol] + LeastCount) / (coarse[^1] + StepChain.Alphabet * LeastCount);
        if (symbolCounts[CaseOf(cell, before, from, to, context)] is not { } counts)
            return borrowed;
        return (counts[symbol] + BorrowedCounts * borrowed) / (counts[^1] + BorrowedCounts);
    }

    /// <summary>Carries the weights of the pairs of states over one step, in either direction.</summary>
    private double[] Carry(double[] pairs, double[,,] weights, bool isForward)
    {
        var carried = new double[pairs.Length];
        for (int earlier = 0; earlier < pairs.Length; earlier++)
        {
            var (before, from) = Math.DivRem(earlier, states);
            for (int to = 0; to < states; to++)
            {
                int later = from * states + to;
                if (isForward)
                    carried[later] += pairs[earlier] * weights[before, from, to];
                else
                    carried[earlier] += pairs[later] * weights[before, from, to];
            }
        }
        Normalise(carried);
        return carried;
    }
}
