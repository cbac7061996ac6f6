using FsCheck;
using FsCheck.Fluent;

namespace MarkovianRobots.Tests;

/// <summary>A transition by numbers: its rate's shape and size, and its turn.</summary>
public sealed record Arrow(int From, int To, int Shape, int Size, int TurnKind);

/// <summary>A ring of states whose last step has a uniform turn, so that a reduction exists, and some more transitions.</summary>
public sealed record RandomMotif(int Dimension, Arrow[] Ring, Arrow[] Extra, int[] Speeds, int Noise)
{
    public int States => Ring.Length;

    public static Formula RateOf(Arrow arrow) =>
        arrow.Size
        * (
            arrow.Shape switch
            {
                0 => 1,
                1 => 1 + 2 * c,
                2 => 1 / (1 + c * c),
                3 => Exp(-c),
                _ => 1.5 + Sin(3 * c),
            }
        );

    public static RandomMotif Seeded(int seed, int mostStates) =>
        Generators.Motifs(mostStates).Sample(1, new Rnd((ulong)seed), 50)[0];

    public Motif Motif(Func<Arrow, Formula> rate = null, Func<int, string> name = null)
    {
        name ??= state => $"s{state}";
        var arrows = Ring.Select(
                (arrow, i) =>
                    arrow with
                    {
                        From = i,
                        To = (i + 1) % States,
                        TurnKind = i == States - 1 ? 2 : arrow.TurnKind,
                    }
            )
            .Concat(Extra);
        return arrows.Aggregate(MarkovianRobots.Motif.Empty, (motif, arrow) => motif.Transition(
                name(arrow.From % States),
                name(arrow.To % States),
                (rate ?? RateOf)(arrow),
                arrow.TurnKind switch
                {
                    0 => Turn.None,
                    1 => Turn.Reverse,
                    2 => Turn.Uniform,
                    3 => Turn.MeanCosine(0.5),
                    4 => Dimension == 1 ? Turn.MeanCosine(-0.25) : Turn.Angle(60),
                    _ => Dimension == 1 ? Turn.None : Turn.Cone(90),
                }
            ));
    }

    /// <summary>The first state always swims.</summary>
    public Robot Robot(Motif motif = null, double speed = 1, Func<int, string> name = null) =>
        new(
            motif ?? Motif(),
            PerState.Of([
                .. Enumerable
                    .Range(0, States)
                    .Select(i =>
                        ((name ?? (state => $"s{state}"))(i), (Formula)(speed * (i == 0 ? 1 : Speeds[i] / 2.0)))
                    ),
            ]),
            Noise % 2 * speed * speed / 32,
            Noise / 2 * 0.5
        );

    public override string ToString() => $"{Dimension}D\n{Robot()}";
}

public static class Generators
{
    public static Arbitrary<RandomMotif> RandomMotifs() =>
        Arb.From(Motifs(6), motif =>
            [
                .. motif.Extra.Select((_, i) => motif with { Extra = [.. motif.Extra.Where((_, k) => k != i)] }),
                .. motif.States > 1 ? [motif with { Ring = motif.Ring[1..] }] : Array.Empty<RandomMotif>(),
                .. motif.Noise > 0 ? [motif with { Noise = 0 }] : Array.Empty<RandomMotif>(),
            ]
        );

    public static Arbitrary<Formula> Formulas() =>
        Arb.From(Gen.Sized(size => Expression(Math.Min(5, 1 + size / 8))), formula => formula.Arguments);

    internal static Gen<RandomMotif> Motifs(int mostStates)
    {
        var arrow =
            from ends in Gen.Choose(0, 59).Two()
            from shape in Gen.Choose(0, 4)
            from size in Gen.Choose(1, 6)
            from turn in Gen.Choose(0, 5)
            select new Arrow(ends.Item1, ends.Item2, shape, size, turn);
        return from dimension in Gen.Choose(1, 3)
            from states in Gen.Choose(1, mostStates)
            from ring in arrow.ArrayOf(states)
            from count in Gen.Choose(0, 3)
            from extra in arrow.ArrayOf(count)
            from speeds in Gen.Choose(0, 3).ArrayOf(6)
            from noise in Gen.Choose(0, 3)
            select new RandomMotif(dimension, ring, extra, speeds, noise);
    }

    private static Gen<Formula> Expression(int depth) =>
        depth == 0
            ? Gen.Elements<Formula>(c, c, c, 2, -3, 0.25, 1e-7, Pi)
            : from operation in Gen.Choose((int)Operation.Add, (int)Operation.Step).Select(code => (Operation)code)
            from a in Expression(depth - 1)
            from b in Expression(depth / 2)
            select operation is <= Operation.Power or Operation.Min or Operation.Max or Operation.Mod
                ? Formula.Apply(operation, a, b)
                : Formula.Apply(operation, a);
}
