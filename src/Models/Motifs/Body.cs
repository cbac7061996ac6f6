namespace MarkovianRobots;

/// <summary>A robot in numbers, in a given dimension.</summary>
internal sealed class Body
{
    /// <summary>With an arena, the rates are guarded against rounding in its field.</summary>
    public Body(Robot robot, int dimension, Arena? arena = null)
    {
        foreach (var (k, transition) in robot.Motif.Transitions.Index())
        {
            string name = $"{transition.From} → {transition.To}", subject = $"transition {k}";
            Names.Require(transition.Rate, ["c"], $"the rate of {name}", subject);
            Names.Require(transition.Turn.Parameter, ["c"], $"the turn of {name}", subject);
        }
        CheckTurns(robot.Motif, dimension);
        Dimension = dimension;
        Chain = new Chain(robot.Motif, arena);
        Speeds = [.. robot.Speeds.Select(speed => Number(speed, "speed"))];
        Diffusivity = Number(robot.Diffusivity, "diffusivity");
        Rotation = [.. robot.RotationalDiffusivities.Select(value => Number(value, "rotational_diffusivity") * Math.Min(1, dimension - 1))];
    }

    public int Dimension { get; }

    public Chain Chain { get; }

    public int States => Chain.States;

    public double[] Speeds { get; }

    public double Diffusivity { get; }

    /// <summary>Dr by state; zero in 1D.</summary>
    public double[] Rotation { get; }

    public static void CheckTurns(Motif motif, int dimension)
    {
        if (dimension is < 1 or > 3) throw new StudyException($"The dimension is {dimension}.", "Give 1, 2 or 3.");
        foreach (var (k, transition) in motif.Transitions.Index().Where(item => dimension == 1 && item.Item.Turn.Kind != TurnKind.MeanCosine))
        {
            throw new StudyException($"The turn of {transition.From} → {transition.To} ({transition.Turn}) needs two or three dimensions.",
                "In 1D use reverse, uniform or a mean cosine.", $"transition {k}");
        }
    }

    /// <summary>The decay of angular order l by rotational diffusion: Dr·l(l + d − 2).</summary>
    public double Decay(int state, int order) => Rotation[state] * order * (order + Dimension - 2);

    private static double Number(Formula value, string subject)
    {
        Names.Require(value, [], $"the {subject.Replace('_', ' ')}", subject);
        return value.Number!.Value;
    }
}
