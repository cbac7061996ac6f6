using FsCheck;
using FsCheck.Fluent;

namespace MarkovianRobots.Tests;

/// <summary>Random motifs and formulas for FsCheck, and how each is shrunk.</summary>
public static class Generators
{
    public static Arbitrary<RandomMotif> RandomMotifs() => Arb.From(Motifs(6), Simpler);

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
        var motifs =
            from dimension in Gen.Choose(1, 3)
            from states in Gen.Choose(1, mostStates)
            from ring in arrow.ArrayOf(states)
            from count in Gen.Choose(0, 3)
            from extra in arrow.ArrayOf(count)
            from speeds in Gen.Choose(0, 3).ArrayOf(6)
            from noise in Gen.Choose(0, 3)
            select new RandomMotif(dimension, ring, extra, speeds, noise);
        return motifs;
    }

    private static IEnumerable<RandomMotif> Simpler(RandomMotif motif)
    {
        for (int dropped = 0; dropped < motif.Extra.Length; dropped++)
            yield return motif with
            {
                Extra = [.. motif.Extra[..dropped], .. motif.Extra[(dropped + 1)..]],
            };
        if (motif.States > 1)
            yield return motif with
            {
                Ring = motif.Ring[1..],
            };
        if (motif.Noise > 0)
            yield return motif with
            {
                Noise = 0,
            };
    }

    private static Gen<Formula> Expression(int depth)
    {
        if (depth == 0)
            return Gen.Elements<Formula>(c, c, c, 2, -3, 0.25, 1e-7, Pi);

        var formulas =
            from code in Gen.Choose((int)Operation.Add, (int)Operation.Step)
            from a in Expression(depth - 1)
            from b in Expression(depth / 2)
            select Applied((Operation)code, a, b);
        return formulas;
    }

    private static Formula Applied(Operation operation, Formula a, Formula b)
    {
        bool takesTwo = operation is <= Operation.Power or Operation.Min or Operation.Max or Operation.Mod;
        return takesTwo ? Formula.Apply(operation, a, b) : Formula.Apply(operation, a);
    }
}
