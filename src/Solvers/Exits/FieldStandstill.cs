namespace MarkovianRobots;

/// <summary>Proves that a changing equation stops changing: interval arithmetic bounds each ∂/∂t by zero.</summary>
internal static class FieldStandstill
{
    /// <summary>The end of "all later times".</summary>
    private const double Eternity = Limits.Magnitude;

    /// <summary>A time times this lies just after it, clear of a switch there.</summary>
    private const double JustAfter = 1 + 1e-9;

    /// <summary>
    /// A time from which the equation stays as it is: just after its last switch if possible, and otherwise the
    /// horizon. Null if there is no proof that it stays so from the horizon on.
    /// </summary>
    public static double? Start(Equation equation, double horizon)
    {
        // Samples of a delegate prove nothing.
        if (Array.Exists(equation.Shapes, shape => shape.IsSampled))
            return null;

        var domain = equation.Arena.Domain;
        Formula[] slopes = Array.ConvertAll(equation.Shapes, shape => Derivatives.Of(shape, "t", impulses: true));
        var slopeTape = new Tape(slopes, SpaceTime.Variables);
        bool IsStaticFrom(double time)
        {
            Interval[] laterOn = domain.Extent(Eternity);
            laterOn[SpaceTime.Time] = new(time, Eternity);
            var bounds = new Interval[slopes.Length];
            slopeTape.Bounds(laterOn, bounds);
            return Array.TrueForAll(bounds, slope => slope.Magnitude == 0);
        }

        if (!IsStaticFrom(horizon))
            return null;

        var features = new Features(equation.Shapes, SpaceTime.Variables, domain.Extent(horizon));
        List<double> switches = features.Switches(SpaceTime.Time);
        if (switches.Count == 0)
            return horizon;

        double afterLastSwitch = JustAfter * switches[^1];
        return IsStaticFrom(afterLastSwitch) ? afterLastSwitch : horizon;
    }
}
