using System.Numerics;
using static MarkovianRobots.Bezier;

namespace MarkovianRobots;

/// <summary>
/// The geometry of a motif's diagram: equal nodes on a ring about the origin, and the curves between them. A point is
/// x + iy in pixels, with y downward. The measures were chosen by eye.
/// </summary>
internal sealed class MotifLayout
{
    public const int NameSize = 13;

    private const double LeastNodeRadius = 18;
    private const double RoomBesideName = 6;

    /// <param name="names">The states' names, as they will be shown.</param>
    public MotifLayout(string[] names)
    {
        var radiiNeeded = names.Select(name => FigureFont.Width(name, NameSize) / 2 + RoomBesideName);
        NodeRadius = Math.Max(LeastNodeRadius, radiiNeeded.DefaultIfEmpty().Max());

        int states = names.Length;
        double ringRadius = states < 2 ? 0 : (NodeRadius + HalfGap(states)) / Math.Sin(Math.PI / states);
        Centres = new Complex[states];
        for (int state = 0; state < states; state++)
            Centres[state] = Complex.FromPolarCoordinates(ringRadius, Angle(state, states));
    }

    public double NodeRadius { get; }

    public Complex[] Centres { get; }

    /// <summary>The curve of a transition, from the rim of one node to the rim of another or of the same.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The state that it enters.</param>
    /// <param name="rank">1 for the first transition from the one to the other, 2 for the second, and so on.</param>
    public Bezier Route(int from, int to, int rank) =>
        from == to ? Loop(Centres[from], rank) : Arc(Centres[from], Centres[to], rank);

    /// <summary>Half the free distance between neighbouring nodes. Few nodes leave room for longer labels.</summary>
    private static double HalfGap(int states) =>
        states switch
        {
            2 => 85,
            < 9 => 62,
            _ => 24,
        };

    /// <summary>The first of two states is on the left, and the first of more at the top.</summary>
    private static double Angle(int state, int states)
    {
        double quarterTurn = states > 2 ? Math.PI / 2 : 0;
        return Math.PI + Math.Tau * state / states + quarterTurn;
    }

    // Each arc bows to its own left, so opposite transitions part; each further one bows more.
    private Bezier Arc(Complex from, Complex to, int rank)
    {
        const double BowOfPair = 36;
        const double BowOnRing = 26;
        const double BowPerRank = 40;
        const double ChordOverHandle = 3.5;

        double firstBow = Centres.Length == 2 ? BowOfPair : BowOnRing;
        var leftward = Unit(to - from) * -Complex.ImaginaryOne;
        var bow = leftward * (firstBow + BowPerRank * (rank - 1));
        var firstControl = from + (to - from) / ChordOverHandle + bow;
        var secondControl = to + (from - to) / ChordOverHandle + bow;
        var start = from + NodeRadius * Unit(firstControl - from);
        var end = to + NodeRadius * Unit(secondControl - to);
        return new(start, firstControl, secondControl, end);
    }

    // A loop points away from the ring, or up from a lone node; each further one is wider and longer.
    private Bezier Loop(Complex centre, int rank)
    {
        const double LeastHalfAngle = 0.4;
        const double HalfAnglePerRank = 0.12;
        const int WidestRank = 4;
        const double LeastReach = 25;
        const double ReachPerRank = 48;

        var outward = Centres.Length == 1 ? -Complex.ImaginaryOne : Unit(centre);
        double halfAngle = LeastHalfAngle + HalfAnglePerRank * Math.Min(rank, WidestRank);
        var rotation = Complex.FromPolarCoordinates(1, halfAngle);
        var leaving = outward / rotation;
        var entering = outward * rotation;
        double reach = NodeRadius + LeastReach + ReachPerRank * rank;
        return new(
            Start: centre + NodeRadius * leaving,
            FirstControl: centre + reach * leaving,
            SecondControl: centre + reach * entering,
            End: centre + NodeRadius * entering
        );
    }
}
