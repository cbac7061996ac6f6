namespace MarkovianRobots;

/// <summary>Any turn as three numbers, so that lanes with different kinds of turn run the same instructions.</summary>
/// <param name="MeanCosine">g, towards which the draw is skewed. Zero leaves the draw as it is.</param>
/// <param name="Centre">The middle of the draw's range.</param>
/// <param name="Spread">Half the width of that range.</param>
/// <remarks>
/// A turn by the angle θ starts from the draw Centre + Spread·u, with u uniform from −1 to 1. In 2D the draw is θ/2,
/// and the centre takes the sign of u, which picks the side. In 3D it is cos θ. In 1D only g is used: it is 1 or −1.
/// </remarks>
internal readonly record struct TurnShape(double MeanCosine, double Centre, double Spread)
{
    public static TurnShape Of(Turn turn, int dimension)
    {
        bool inPlane = dimension == 2;
        return turn.Kind switch
        {
            // The draw is a uniform turn. A g that depends on the field has no number, and is put in at each tick.
            TurnKind.MeanCosine => new(turn.Parameter.Number ?? 0, Centre: 0, Spread: inPlane ? Math.PI / 2 : 1),
            TurnKind.Angle => new(0, Centre: inPlane ? turn.Radians / 2 : Math.Cos(turn.Radians), Spread: 0),
            TurnKind.Cone => inPlane ? new(0, Centre: 0, Spread: turn.Radians / 2) : CosinesAbove(turn.Radians),
            // The draw is u itself, which is then put through the distribution's inverse.
            TurnKind.Distribution => new(0, Centre: 0, Spread: 1),
        };
    }

    private static TurnShape CosinesAbove(double angle)
    {
        double lowest = Math.Cos(angle);
        return new(0, Centre: (1 + lowest) / 2, Spread: (1 - lowest) / 2);
    }
}
