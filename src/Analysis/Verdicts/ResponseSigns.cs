namespace MarkovianRobots;

/// <summary>
/// What a field does anywhere. Since χ − D′ = −u·w′/d with w = v·V, the gathering is the sum of a part from the
/// speeds v and a part from the shares V of the states. The default value is a field that does nothing.
/// </summary>
/// <param name="Overall">The way in which robots gather.</param>
/// <param name="BySpeed">The way of the part from the speeds.</param>
/// <param name="ByShares">The way of the part from the shares.</param>
/// <param name="Drifts">Whether χ differs from zero.</param>
/// <param name="ChangesDiffusion">Whether D′ does.</param>
internal readonly record struct ResponseSigns(
    Tendency Overall,
    Tendency BySpeed,
    Tendency ByShares,
    bool Drifts,
    bool ChangesDiffusion
)
{
    public ResponseKind Kind
    {
        get
        {
            if (Overall == Tendency.None)
                return ResponseKind.None;
            if (BySpeed != Tendency.None && ByShares == Tendency.None)
                return ResponseKind.Orthokinetic;
            if (!ChangesDiffusion)
                return ResponseKind.Chemotactic;
            return Drifts ? ResponseKind.Both : ResponseKind.Chemokinetic;
        }
    }

    /// <summary>The signs at one place; none where a slope is not finite.</summary>
    /// <param name="local">The reduction there.</param>
    /// <param name="width">The width of the field's range, over which a slope must change something to count.</param>
    public static ResponseSigns At(ReducedCoefficients local, double width)
    {
        double perDrift = width / local.Diffusion;
        if (!double.IsFinite(perDrift * local.DiffusionSlope))
            return default;

        // Beside large terms, their rounding is no response.
        double terms = Math.Abs(local.DriftCoefficient) + Math.Abs(local.NetDriftBySpeed);
        double noise = Behaviour.Negligible * (1 + perDrift * terms);
        Tendency Way(double drift) => WayOf(perDrift * drift, noise);
        return new(
            Way(local.NetDrift),
            Way(local.NetDriftBySpeed),
            Way(local.NetDrift - local.NetDriftBySpeed),
            Drifts: Way(local.DriftCoefficient) != Tendency.None,
            ChangesDiffusion: Way(local.DiffusionSlope) != Tendency.None
        );
    }

    /// <summary>The signs over a finite step up a field, which may hold a jump of a coefficient.</summary>
    public static ResponseSigns Across(LocalTheory theory, double[] below, double[] above, Rise rise)
    {
        var start = theory.WeightsAt(below);
        var end = theory.WeightsAt(above);
        double change = Math.Log(theory.Transport(end)?.Diffusion / theory.Transport(start)?.Diffusion ?? double.NaN);
        if (!double.IsFinite(change + rise.Value))
            return default;

        var chain = theory.Coefficients.Chain;
        var shares = chain.Occupancy(start.Rates)!.Zip(chain.Occupancy(end.Rates)!);
        bool keepsShares = shares.All(pair => Math.Abs(pair.First - pair.Second) <= Behaviour.Negligible * pair.First);
        bool keepsSpeeds = start.Speeds.SequenceEqual(end.Speeds);

        // Where both change, the step does not tell their parts apart.
        var way = WayOf(rise.Value, rise.Noise);
        var eitherWay = keepsShares || keepsSpeeds ? way : Tendency.Both;
        return new(
            way,
            BySpeed: keepsSpeeds ? Tendency.None : eitherWay,
            ByShares: keepsShares ? Tendency.None : eitherWay,
            Drifts: Math.Abs(rise.Value + change) >= rise.Noise,
            ChangesDiffusion: Math.Abs(change) >= Behaviour.Negligible
        );
    }

    /// <summary>What holds at any of several places.</summary>
    public static ResponseSigns Union(IEnumerable<ResponseSigns> all) =>
        all.Aggregate(default(ResponseSigns), (first, second) =>
            new(
                Either(first.Overall, second.Overall),
                Either(first.BySpeed, second.BySpeed),
                Either(first.ByShares, second.ByShares),
                first.Drifts || second.Drifts,
                first.ChangesDiffusion || second.ChangesDiffusion
            )
        );

    public static Tendency Either(Tendency first, Tendency second)
    {
        if (first == Tendency.None || first == second)
            return second;
        return second == Tendency.None ? first : Tendency.Both;
    }

    private static Tendency WayOf(double change, double noise)
    {
        if (Math.Abs(change) < noise)
            return Tendency.None;
        return change > 0 ? Tendency.Upward : Tendency.Downward;
    }
}
