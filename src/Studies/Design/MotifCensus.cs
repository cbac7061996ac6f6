using System.Globalization;
using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Lists the irreducible motifs on n states, once up to relabelling. A motif is a set of arrows, as bits, with one marked as
/// the rate that depends on the field. The representative of a class is its smallest member.
/// </summary>
internal sealed class MotifCensus
{
    private readonly int states;
    private readonly (int From, int To, bool Reverses)[] arrows;
    private readonly int[][] relabellings;

    public MotifCensus(int states)
    {
        this.states = states;
        var all = Enumerable.Range(0, states);
        arrows =
        [
            .. from i in all
            from j in all
            from kind in Enumerable.Range(0, 2)
            where i != j || kind == 1
            select (i, j, kind == 1),
        ];
        IEnumerable<int[]> orders =
        [
            [],
        ];
        foreach (int _ in all)
            orders = [.. orders.SelectMany(order => all.Except(order).Select(state => order.Append(state).ToArray()))];
        relabellings =
        [
            .. orders.Select(order =>
                Array.ConvertAll(arrows, arrow =>
                    Array.IndexOf(arrows, (order[arrow.From], order[arrow.To], arrow.Reverses))
                )
            ),
        ];
    }

    public IEnumerable<(int Set, int Marked)> Motifs(int mostTransitions)
    {
        for (int size = 1; size <= Math.Min(mostTransitions, arrows.Length); size++)
        {
            // Gosper's step to the next number with as many bits.
            for (
                int set = (1 << size) - 1, carry;
                set < 1 << arrows.Length;
                carry = set + (set & -set), set = carry | ((set ^ carry) >> (2 + BitOperations.TrailingZeroCount(set)))
            )
            {
                if (!IsIrreducible(set) || Array.Exists(relabellings, map => Mapped(set, map) < set))
                    continue;
                var symmetries = Array.FindAll(relabellings, map => Mapped(set, map) == set);
                foreach (int marked in Members(set).Where(arrow => symmetries.All(map => map[arrow] >= arrow)))
                    yield return (set, marked);
            }
        }
    }

    public Motif Build(int set, int marked, Formula sensitive, Formula other)
    {
        static string Name(int state) => (state + 1).ToString(CultureInfo.InvariantCulture);
        return Members(set)
            .Aggregate(
                Enumerable.Range(0, states).Aggregate(Motif.Empty, (motif, state) => motif.State(Name(state))),
                (motif, k) =>
                    motif.Transition(
                        Name(arrows[k].From),
                        Name(arrows[k].To),
                        k == marked ? sensitive : other,
                        arrows[k].Reverses ? Turn.Reverse : null
                    )
            );
    }

    /// <summary>"1>2* 2>1r": r marks a reversal, and * the rate that depends on the field.</summary>
    public string Code(int set, int marked) =>
        string.Join(
            ' ',
            Members(set)
                .Select(k =>
                    $"{arrows[k].From + 1}>{arrows[k].To + 1}{(arrows[k].Reverses ? "r" : "")}{(k == marked ? "*" : "")}"
                )
        );

    private static int Mapped(int set, int[] map)
    {
        int image = 0;
        for (; set != 0; set &= set - 1)
            image |= 1 << map[BitOperations.TrailingZeroCount(set)];
        return image;
    }

    private IEnumerable<int> Members(int set) => Enumerable.Range(0, arrows.Length).Where(k => (set >> k & 1) == 1);

    private bool IsIrreducible(int set)
    {
        int reached = 1,
            reaching = 1;
        for (int pass = 1; pass < states; pass++)
        {
            for (int rest = set; rest != 0; rest &= rest - 1)
            {
                var (from, to, _) = arrows[BitOperations.TrailingZeroCount(rest)];
                (reached, reaching) = (reached | (reached >> from & 1) << to, reaching | (reaching >> to & 1) << from);
            }
        }
        return (reached & reaching) == (1 << states) - 1;
    }
}
