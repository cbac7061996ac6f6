namespace MarkovianRobots;

/// <summary>Samples of a speed along straight lines, which the walls fold as they would a flight.</summary>
/// <remarks>
/// The first two lines pass through the speed's extremes, which interval arithmetic finds however narrow they are. The
/// others lie at random, but are the same in every run.
/// </remarks>
internal sealed class SurveyLines
{
    private const long Seed = 0;

    /// <summary>An extreme only has to be roughly met.</summary>
    private const double ExtremePrecision = 1e-2;

    private readonly Tape tape;
    private readonly AxisWalls[] walls;
    private readonly Interval[] extent;
    private readonly double[][] extremes;

    public SurveyLines(Formula speed, Domain domain, double horizon)
    {
        tape = new([speed], SpaceTime.Variables);
        walls = AxisWalls.Of(domain);
        extent = domain.Extent(horizon);
        var search = new Extremes(speed, SpaceTime.Variables);
        extremes = [search.Smallest(extent, ExtremePrecision).Point, search.Largest(extent, ExtremePrecision).Point];
    }

    /// <summary>The speed at evenly spaced points of one line.</summary>
    /// <param name="line">The line's number.</param>
    /// <param name="along">The coordinates of <see cref="SpaceTime"/> that change along it.</param>
    /// <param name="spacing">The distance between two points.</param>
    /// <param name="gaps">One less than the number of points. It is a power of two.</param>
    public double[] Sample(int line, int[] along, double spacing, int gaps)
    {
        var random = new RandomStream(Seed, line);
        double[] centre = line < extremes.Length ? extremes[line] : RandomPoint(ref random);
        double[] direction = RandomDirection(along, ref random);

        // An odd place keeps the centre off every coarser grid, so that a narrow extreme shows as hidden from them.
        int placeOfCentre = gaps / 2 + 1;
        double[][] coordinates = Array.ConvertAll(centre, value => new[] { value });
        foreach (int coordinate in along)
        {
            double step = spacing * direction[coordinate];
            var values = new double[gaps + 1];
            for (int i = 0; i <= gaps; i++)
                values[i] = Folded(coordinate, centre[coordinate] + (i - placeOfCentre) * step);
            coordinates[coordinate] = values;
        }

        // A faulty value is refused where a robot meets it.
        return Array.ConvertAll(tape.Evaluate(gaps + 1, coordinates)[0], speed => double.MaxNumber(0, speed));
    }

    private static double[] RandomDirection(int[] along, ref RandomStream random)
    {
        var direction = new double[SpaceTime.Coordinates];
        foreach (int coordinate in along)
            direction[coordinate] = random.Normal();
        double length = Math.Sqrt(direction.Sum(component => component * component));
        return Array.ConvertAll(direction, component => component / length);
    }

    private double[] RandomPoint(ref RandomStream random)
    {
        var point = new double[SpaceTime.Coordinates];
        for (int coordinate = 0; coordinate < point.Length; coordinate++)
            point[coordinate] = extent[coordinate].At(random.Uniform());
        return point;
    }

    /// <summary>Time is mirrored at zero and at the horizon.</summary>
    private double Folded(int coordinate, double value)
    {
        if (coordinate != SpaceTime.Time)
            return walls[coordinate].Fold(value).Position;
        return Math.Abs(Math.IEEERemainder(value, 2 * extent[coordinate].High));
    }
}
