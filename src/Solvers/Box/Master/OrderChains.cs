using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Solves the averaged master equation for a wave along the harmonics' own axis. The cosines of each m, and the sines,
/// then form a chain in the order l, from m up:
/// <code>
/// (s + K_l)·b_l − κ·v·a_{l−1}·b_{l−1} + κ·v·a_l·b_{l+1} = f_l
/// </code>
/// Here b_l and f_l have an entry for each state, v is the diagonal matrix of speeds, a_l is
/// <see cref="Harmonics.Coupling"/>, and s is the shift with the wave's diffusion and travel.
/// </summary>
/// <remarks>
/// This is block tridiagonal. Eliminating from the top order down leaves S_l·b_l = g_l + κ·v·a_{l−1}·b_{l−1}, where
/// <code>
/// S_l = s + K_l + κ²·a_l²·v·S_{l+1}⁻¹·v        g_l = f_l − κ·v·a_l·S_{l+1}⁻¹·g_{l+1}
/// </code>
/// As in the full equation, the last row of order 0 is the sum of all its rows, in which K_0 cancels.
/// </remarks>
internal sealed class OrderChains
{
    private readonly int states;
    private readonly int topOrder;
    private readonly double[] speeds;

    /// <summary>One for each m. In 2D, m = 0 stands for the cosines, and m = 1 for the sines.</summary>
    private readonly Family[] families;

    /// <summary>K_l for each order, row by row.</summary>
    private readonly double[][] decays;

    public OrderChains(Harmonics harmonics, int states)
    {
        this.states = states;
        speeds = new double[states];
        topOrder = harmonics.TopOrder;
        decays = new double[topOrder + 1][];
        families = new Family[harmonics.Dimension == 2 ? 2 : topOrder + 1];
        for (int m = 0; m < families.Length; m++)
            families[m] = FamilyOf(harmonics, m);
    }

    /// <summary>The room that <see cref="Solve"/> needs for the matrices S_l⁻¹.</summary>
    public int InverseEntries => (topOrder + 1) * states * states;

    public void SetDecay(int order, double[] matrix) => decays[order] = matrix;

    public void SetSpeed(int rank, double speed) => speeds[rank] = speed;

    /// <summary>Solves all the chains of one vector of waves.</summary>
    /// <param name="diagonal">s.</param>
    /// <param name="kappa">|κ|.</param>
    /// <param name="amplitudes">f, and then b, by harmonic and state.</param>
    /// <param name="inverses">Room for <see cref="InverseEntries"/>.</param>
    /// <param name="spare">Room for at least an entry for each state.</param>
    [MethodImpl(Lanes.Inline)]
    public void Solve<T>(T diagonal, Vector<double> kappa, RawSpan<T> amplitudes, RawSpan<T> inverses, RawSpan<T> spare)
        where T : unmanaged, IAmplitudes<T>
    {
        foreach (var family in families)
        {
            Factor(family, diagonal, kappa, inverses);
            foreach (int[] chain in family.Chains)
                Substitute(family, chain, kappa, amplitudes, inverses, spare);
        }
    }

    private static Family FamilyOf(Harmonics harmonics, int m)
    {
        var couplings = new double[harmonics.TopOrder + 1];
        for (int order = m; order <= harmonics.TopOrder; order++)
            couplings[order] = Harmonics.Coupling(harmonics.Dimension, order, m);

        bool Belongs(Harmonic harmonic) => harmonics.Dimension == 2 ? harmonic.IsSine == (m == 1) : harmonic.M == m;
        int[] ChainOf(bool sines)
        {
            Harmonic[] all = harmonics.All;
            return [.. Enumerable.Range(0, all.Length).Where(i => Belongs(all[i]) && all[i].IsSine == sines)];
        }

        int[][] chains = [ChainOf(sines: false), ChainOf(sines: true)];
        return new(m, couplings, Array.FindAll(chains, chain => chain.Length > 0));
    }

    /// <summary>Finds each S_l⁻¹ of a family, from the top order down.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Factor<T>(Family family, T diagonal, Vector<double> kappa, RawSpan<T> inverses)
        where T : unmanaged, IAmplitudes<T>
    {
        int states = this.states;
        int entries = states * states;
        for (int order = topOrder; order >= family.M; order--)
        {
            var block = inverses.Slice(order * entries, entries);
            if (order == topOrder)
            {
                for (int entry = 0; entry < entries; entry++)
                    block[entry] = default;
            }
            else
            {
                var squaredCoupling = kappa * kappa * (family.Couplings[order] * family.Couplings[order]);
                SetFromOrderAbove(block, inverses.Slice((order + 1) * entries, entries), squaredCoupling);
            }
            for (int i = 0; i < states; i++)
                block[i * states + i] += diagonal;

            // In order 0, the last row takes the sum of the others in place of its part of K_0.
            int entriesWithDecay = order == 0 ? entries - states : entries;
            if (order == 0)
            {
                var massRow = block.Slice(entriesWithDecay, states);
                for (int entry = 0; entry < entriesWithDecay; entry++)
                    massRow[entry % states] += block[entry];
            }
            double[] decay = decays[order];
            for (int entry = 0; entry < entriesWithDecay; entry++)
                block[entry] += T.Of(new(decay[entry]));
            SmallMatrix.Invert(block, states);
        }
    }

    /// <summary>block = κ²·a_l²·v·S_{l+1}⁻¹·v.</summary>
    [MethodImpl(Lanes.Inline)]
    private void SetFromOrderAbove<T>(RawSpan<T> block, RawSpan<T> inverseAbove, Vector<double> squaredCoupling)
        where T : unmanaged, IAmplitudes<T>
    {
        int entry = 0;
        foreach (double rowSpeed in speeds)
        {
            foreach (double columnSpeed in speeds)
            {
                block[entry] = inverseAbove[entry] * (squaredCoupling * (rowSpeed * columnSpeed));
                entry++;
            }
        }
    }

    /// <summary>Turns one chain's f into g, from the top order down, and then g into b, from the bottom up.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Substitute<T>(
        Family family,
        int[] chain,
        Vector<double> kappa,
        RawSpan<T> amplitudes,
        RawSpan<T> inverses,
        RawSpan<T> spare
    )
        where T : unmanaged, IAmplitudes<T>
    {
        int states = this.states;
        int entries = states * states;
        int m = family.M;
        double[] speeds = this.speeds;

        var solved = spare.Slice(0, states);
        for (int order = topOrder; order > m; order--)
        {
            var own = amplitudes.Slice(chain[order - m] * states, states);
            var below = amplitudes.Slice(chain[order - m - 1] * states, states);
            double coupling = family.Couplings[order - 1];
            SmallMatrix.Multiply(inverses.Slice(order * entries, entries), own, solved);
            for (int i = 0; i < states; i++)
            {
                T flux = solved[i] * (kappa * (coupling * speeds[i]));
                below[i] -= flux;

                // The last row of order 0 is the sum of all.
                if (order == 1 && i < states - 1)
                    below[states - 1] -= flux;
            }
        }

        var right = spare.Slice(0, states);
        for (int order = m; order <= topOrder; order++)
        {
            var own = amplitudes.Slice(chain[order - m] * states, states);
            if (order == m)
            {
                for (int i = 0; i < states; i++)
                    right[i] = own[i];
            }
            else
            {
                var below = amplitudes.Slice(chain[order - m - 1] * states, states);
                double coupling = family.Couplings[order - 1];
                for (int i = 0; i < states; i++)
                    right[i] = own[i] + below[i] * (kappa * (coupling * speeds[i]));
            }
            SmallMatrix.Multiply(inverses.Slice(order * entries, entries), right, own);
        }
    }

    /// <summary>The chains of one m, which share their matrices.</summary>
    /// <param name="M">m, which is also the chains' lowest order.</param>
    /// <param name="Couplings">a_l for each order.</param>
    /// <param name="Chains">One or two chains, each with its harmonics from the order m up.</param>
    private sealed record Family(int M, double[] Couplings, int[][] Chains);
}
