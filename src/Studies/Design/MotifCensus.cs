using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Lists the irreducible motifs on n states, once up to relabelling. A motif is a set of arrows, as the bits of an int,
/// with one marked as the rate that depends on the field.
/// </summary>
/// <remarks>
/// Of the sets that relabelling turns into each other, the smallest stands for all. Of the arrows that its symmetries
/// turn into each other, the first is marked. Four states have 28 arrows; five would have too many for an int.
/// </remarks>
internal sealed class MotifCensus
{
    /// <summary>For each permutation of the states, the arrow that each arrow becomes.</summary>
    private readonly int[][] relabellings;

    public MotifCensus(int states)
    {
        States = states;
        Arrows = [.. PossibleArrows(states)];
        relabellings = [.. Permutations(states).Select(Relabelling)];
    }

    public int States { get; }

    /// <summary>All arrows that a motif may have. Arrow k is bit k of a set.</summary>
    public Arrow[] Arrows { get; }

    /// <summary>The motifs, in order of their number of transitions.</summary>
    public IEnumerable<MarkedMotif> Motifs(int mostTransitions)
    {
        int beyondLastSet = 1 << Arrows.Length;
        for (int size = 1; size <= Math.Min(mostTransitions, Arrows.Length); size++)
        {
            for (int set = FirstBits(size); set < beyondLastSet; set = NextOfSameSize(set))
            {
                if (!IsIrreducible(set) || !IsSmallestOfItsClass(set))
                    continue;
                foreach (int marked in DistinctArrows(set))
                    yield return new(this, set, marked);
            }
        }
    }

    /// <summary>The numbers of the arrows in a set.</summary>
    public IEnumerable<int> Members(int set) => Enumerable.Range(0, Arrows.Length).Where(k => Bit(set, k) == 1);

    private static IEnumerable<Arrow> PossibleArrows(int states)
    {
        for (int from = 0; from < states; from++)
        {
            for (int to = 0; to < states; to++)
            {
                // A plain arrow from a state to itself would do nothing.
                if (from != to)
                    yield return new(from, to, Reverses: false);
                yield return new(from, to, Reverses: true);
            }
        }
    }

    private static List<int[]> Permutations(int states)
    {
        IEnumerable<int[]> Extensions(int[] start) =>
            Enumerable.Range(0, states).Except(start).Select(state => start.Append(state).ToArray());

        List<int[]> starts = [Array.Empty<int>()];
        for (int length = 0; length < states; length++)
            starts = [.. starts.SelectMany(Extensions)];
        return starts;
    }

    private static int FirstBits(int count) => (1 << count) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(int set, int index) => (set >> index) & 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WithoutLowestBit(int set) => set & (set - 1);

    /// <summary>Gosper's step to the next larger number with as many bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextOfSameSize(int set)
    {
        int lowestBit = set & -set;
        int carried = set + lowestBit;
        int changed = set ^ carried;
        int restored = changed >> (2 + BitOperations.TrailingZeroCount(set));
        return carried | restored;
    }

    private static int Image(int set, int[] relabelling)
    {
        int image = 0;
        for (int rest = set; rest != 0; rest = WithoutLowestBit(rest))
            image |= 1 << relabelling[BitOperations.TrailingZeroCount(rest)];
        return image;
    }

    private int[] Relabelling(int[] permutation)
    {
        Arrow Relabelled(Arrow arrow) => arrow with { From = permutation[arrow.From], To = permutation[arrow.To] };
        return Array.ConvertAll(Arrows, arrow => Array.IndexOf(Arrows, Relabelled(arrow)));
    }

    private bool IsSmallestOfItsClass(int set)
    {
        foreach (int[] relabelling in relabellings)
        {
            if (Image(set, relabelling) < set)
                return false;
        }
        return true;
    }

    /// <summary>The arrows of a set that none of its symmetries turns into an earlier one.</summary>
    private IEnumerable<int> DistinctArrows(int set)
    {
        int[][] symmetries = Array.FindAll(relabellings, relabelling => Image(set, relabelling) == set);
        return Members(set).Where(k => symmetries.All(symmetry => symmetry[k] >= k));
    }

    /// <summary>Whether the first state reaches all others, and all others reach it. Sets of states are bits.</summary>
    private bool IsIrreducible(int set)
    {
        int reachedFromFirst = 1;
        int reachingFirst = 1;
        for (int pass = 1; pass < States; pass++)
        {
            for (int rest = set; rest != 0; rest = WithoutLowestBit(rest))
            {
                var arrow = Arrows[BitOperations.TrailingZeroCount(rest)];
                reachedFromFirst |= Bit(reachedFromFirst, arrow.From) << arrow.To;
                reachingFirst |= Bit(reachingFirst, arrow.To) << arrow.From;
            }
        }
        return (reachedFromFirst & reachingFirst) == FirstBits(States);
    }

    /// <summary>A transition without its rate. States count from zero.</summary>
    public readonly record struct Arrow(int From, int To, bool Reverses);
}
