namespace MarkovianRobots;

/// <summary>Draws starting positions, headings and states.</summary>
internal sealed class Launcher
{
    /// <summary>
    /// A point start is spread by this share of its distance from the nearer wall. That shares robots that rest on a
    /// bin's edge equally between its two bins, as the solvers do.
    /// </summary>
    private const double PointSpread = 1e-12;

    private readonly Study study;
    private readonly bool anyState;
    private readonly AxisWalls[] walls;
    private readonly DensitySampler? density;

    /// <summary>The shares of the states, if they are the same wherever a robot starts.</summary>
    private readonly double[]? commonShares;

    /// <param name="study">The study, with its start.</param>
    /// <param name="anyState">
    /// Whether a chain without one equilibrium may start in a random state, because a burn-in follows.
    /// </param>
    public Launcher(Study study, bool anyState = false)
    {
        this.study = study;
        this.anyState = anyState;
        walls = AxisWalls.Of(study.Domain);

        var start = study.Start;
        if (start.Point is { } point)
            commonShares = StateShares(study.Arena.FieldsAt(point));
        else if (start.State is not null || !study.Chain.Transitions.Any(transition => transition.Rate.Varies))
            commonShares = StateShares([.. study.Fields.All.Select(each => each.InitialRange.Low)]);

        if (start.Density is { } formula)
            density = new(formula, study.Domain);
    }

    /// <summary>A state, with the chances given. The last one takes what rounding leaves over.</summary>
    public static int DrawState(double[] shares, ref RandomStream random)
    {
        double left = random.Uniform();
        int last = shares.Length - 1;
        for (int state = 0; state < last; state++)
        {
            left -= shares[state];
            if (!(left >= 0))
                return state;
        }
        return last;
    }

    /// <summary>Fills a position and a heading of three components each, and returns the state.</summary>
    public int Launch(ref RandomStream random, Span<double> position, Span<double> heading)
    {
        Span<double> point = [0, 0, 0, 0];
        for (int axis = 0; axis < walls.Length; axis++)
            point[axis] = Coordinate(walls[axis], random.Uniform());
        density?.Draw(ref random, point);
        point[..SpaceTime.MostAxes].CopyTo(position);

        DrawHeading(ref random, heading);
        double[] shares = commonShares ?? StateShares(study.Fields.At(point));
        return DrawState(shares, ref random);
    }

    /// <summary>A coordinate of a uniform start or of a point start, from a uniform u.</summary>
    private double Coordinate(in AxisWalls along, double u)
    {
        double length = along.Length;
        if (study.Start.Point is not { } point)
            return u * length;

        double centre = point[along.Axis];
        double coordinate = centre + (2 * u - 1) * PointSpread * Math.Min(centre, length - centre);

        // The seam of a periodic axis is the edge between its first bin and its last.
        if (along.JoinsEnds && coordinate % length == 0)
            return u < 0.5 ? 0 : length;
        return coordinate;
    }

    /// <summary>A uniform direction. On a sphere, the height z is uniform too.</summary>
    private void DrawHeading(ref RandomStream random, Span<double> heading)
    {
        int dimension = study.Dimension;
        double height = dimension == 3 ? 2 * random.Uniform() - 1 : 0;
        double azimuth = Math.Tau * random.Uniform();
        heading[2] = height;
        if (dimension == 1)
        {
            heading[0] = azimuth < Math.PI ? 1 : -1;
            heading[1] = 0;
            return;
        }
        double radius = Math.Sqrt(1 - height * height);
        heading[0] = radius * Math.Cos(azimuth);
        heading[1] = radius * Math.Sin(azimuth);
    }

    private double[] StateShares(double[] fields)
    {
        bool startsAtRandom =
            anyState && study.Start.State is null && study.Coefficients.At(fields).Occupancy() is null;
        if (!startsAtRandom)
            return study.StartingStates(fields);

        int states = study.Coefficients.States;
        return [.. Enumerable.Repeat(1.0 / states, states)];
    }
}
