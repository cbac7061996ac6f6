using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Where the paths of one replicate begin, with what weights, and in which states. Places in a density are spread
/// evenly over its support and weighted. Several paths share each, since its states are dear to find.
/// </summary>
internal sealed class PathStarts
{
    /// <summary>A multiple of the lanes. Empirical.</summary>
    private const int PathsPerPlace = 16;

    /// <summary>A density whose mean over its support is a smaller share of its peak would waste most places.</summary>
    private const double LeastFill = 0.02;

    private const int PlacesForFill = 4096;

    private readonly PathRules rules;
    private readonly SobolPoints points;
    private readonly Study study;
    private readonly Tape? density;
    private readonly double[] place = new double[SpaceTime.Coordinates];
    private double[] shares = [];
    private double weight = 1;
    private uint placesTried;

    public PathStarts(PathRules rules, SobolPoints points)
    {
        this.rules = rules;
        this.points = points;
        study = rules.Problem.Equation.Study!;
        if (study.Start.Point is { } point)
        {
            point.CopyTo(place, 0);
            shares = study.StartingStates(study.Arena.FieldsAt(point));
        }
        else
        {
            density = new([study.Start.Density!], SpaceTime.Variables);
        }
    }

    /// <summary>The sum of the weights of all paths so far.</summary>
    public double Weight { get; private set; }

    /// <summary>Whether the start is a point, or a density that even places cannot miss a part of.</summary>
    public static bool Serve(PathRules rules)
    {
        if (rules.Problem.Start.Point is not null)
            return true;
        if (rules.Problem.Start.Density is not { IsSampled: false } formula)
            return false;

        const double PeakPrecision = 0.1;
        var starts = new PathStarts(rules, new(replicate: 0));
        double mean = Enumerable.Range(0, PlacesForFill).Average(_ => starts.TryPlace());
        var extent = rules.Problem.Arena.Domain.Extent(0);
        return mean > LeastFill * new Extremes(formula, SpaceTime.Variables).Largest(extent, PeakPrecision).Value;
    }

    /// <summary>Puts a batch's paths at their starts, with uniform headings.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Launch<T>(Span<PathBundle<T>> bundles)
        where T : struct, ILanes<T>
    {
        bundles.Clear();
        for (int index = 0; index < bundles.Length; index++)
        {
            if (density is not null && index * T.Count % PathsPerPlace == 0)
                NextPlace();

            ref var bundle = ref bundles[index];
            for (int axis = 0; axis < rules.Dimension; axis++)
                bundle.Position[axis] = place[axis];
            T rest = Draw<T>(PathCoordinates.StartState, index);
            for (int state = 0; state < shares.Length - 1; state++)
            {
                rest -= shares[state];
                bundle.State += T.IfLess(rest, 0, 0, 1);
            }
            bundle.Wait = Variates<T>.Exponential(Draw<T>(PathCoordinates.StartWait, index));
            bundle.Weight = weight;
            Weight += weight * T.Count;
        }
        Aim(bundles);
    }

    [MethodImpl(Lanes.Inline)]
    private T Draw<T>(int coordinate, int bundle)
        where T : struct, ILanes<T> =>
        rules.SharesWaits
            ? points.Shared(coordinate, bundle * T.Count, PathRules.Team)
            : points[coordinate].Of<T>(bundle);

    [MethodImpl(Lanes.Hot)]
    private void Aim<T>(Span<PathBundle<T>> bundles)
        where T : struct, ILanes<T>
    {
        var angles = points[PathCoordinates.StartAngle];
        var azimuths = points[PathCoordinates.StartAzimuth];
        var twists = points[PathCoordinates.StartTwist];
        for (int index = 0; index < bundles.Length; index++)
        {
            ref var bearing = ref bundles[index].Bearing;
            T share = angles.Of<T>(index);
            if (rules.Dimension == 3)
            {
                // The twist is taken off the azimuth, so that the heading does not depend on it.
                T twist = twists.Of<T>(index);
                bearing.Reset(Angle<T>.OfShare(twist));
                bearing.Turn(Angle<T>.OfCosine(1 - 2 * share), Angle<T>.OfShare(azimuths.Of<T>(index) - twist));
            }
            else
            {
                bearing.Reset(new(1, 0));
                bearing.Turn(Angle<T>.OfShare(share));
            }
        }
    }

    private void NextPlace()
    {
        do weight = TryPlace();
        while (weight == 0);

        bool sharesVary = rules.Varies && study.Start.State is null;
        if (sharesVary || shares.Length == 0)
            shares = study.StartingStates(study.Fields.At(place));
    }

    /// <summary>Goes to the next place in the support, and gives the density there.</summary>
    private double TryPlace()
    {
        for (int axis = 0; axis < rules.Dimension; axis++)
        {
            var support = rules.Support![axis];
            place[axis] = support.Low + support.Width * points.At(PathCoordinates.FirstOfPlace + axis, placesTried);
        }
        placesTried++;
        return Math.Max(0, density!.Evaluate(place));
    }
}
