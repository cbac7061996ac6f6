using FsCheck;
using FsCheck.Fluent;

namespace MarkovianRobots.Tests;

/// <summary>A transition by numbers: its rate's shape and size, and its turn.</summary>
public sealed record Arrow(int From, int To, int Shape, int Size, int TurnKind);

/// <summary>A ring of states whose last step has a uniform turn, so that a reduction exists, and more arrows.</summary>
/// <param name="Dimension">1, 2 or 3.</param>
/// <param name="Ring">The steps of the ring. Their ends are replaced.</param>
/// <param name="Extra">Further transitions, whose ends count round the ring.</param>
/// <param name="Speeds">Each state's speed, in halves of the robot's.</param>
/// <param name="Noise">Two bits: the lower gives D0, and the upper Dr.</param>
public sealed record RandomMotif(int Dimension, Arrow[] Ring, Arrow[] Extra, int[] Speeds, int Noise)
{
    private const int UniformTurn = 2;

    public int States => Ring.Length;

    public static Formula RateOf(Arrow arrow)
    {
        Formula shape = arrow.Shape switch
        {
            0 => 1,
            1 => 1 + 2 * c,
            2 => 1 / (1 + c * c),
            3 => Exp(-c),
            _ => 1.5 + Sin(3 * c),
        };
        return arrow.Size * shape;
    }

    public static RandomMotif Seeded(int seed, int mostStates) =>
        Generators.Motifs(mostStates).Sample(1, new Rnd((ulong)seed), 50)[0];

    public Motif Motif(Func<Arrow, Formula> rate = null, Func<int, string> name = null)
    {
        rate ??= RateOf;
        name ??= UsualName;
        var motif = MarkovianRobots.Motif.Empty;
        foreach (var arrow in Ring.Select(StepOfRing).Concat(Extra))
            motif = motif.Transition(name(arrow.From % States), name(arrow.To % States), rate(arrow), TurnOf(arrow));
        return motif;
    }

    /// <summary>The first state always swims.</summary>
    public Robot Robot(Motif motif = null, double speed = 1, Func<int, string> name = null)
    {
        name ??= UsualName;
        Formula SpeedOf(int state) => speed * (state == 0 ? 1 : Speeds[state] / 2.0);
        var speeds = PerState.Of([.. Enumerable.Range(0, States).Select(state => (name(state), SpeedOf(state)))]);
        double diffusivity = Noise % 2 * speed * speed / 32;
        double rotationalDiffusivity = Noise / 2 * 0.5;
        return new(motif ?? Motif(), speeds, diffusivity, rotationalDiffusivity);
    }

    public override string ToString() => $"{Dimension}D\n{Robot()}";

    private static string UsualName(int state) => $"s{state}";

    private Arrow StepOfRing(Arrow arrow, int state) =>
        arrow with
        {
            From = state,
            To = (state + 1) % States,
            TurnKind = state == States - 1 ? UniformTurn : arrow.TurnKind,
        };

    private Turn TurnOf(Arrow arrow) =>
        arrow.TurnKind switch
        {
            0 => Turn.None,
            1 => Turn.Reverse,
            UniformTurn => Turn.Uniform,
            3 => Turn.MeanCosine(0.5),
            4 => Dimension == 1 ? Turn.MeanCosine(-0.25) : Turn.Angle(60),
            _ => Dimension == 1 ? Turn.None : Turn.Cone(90),
        };
}
