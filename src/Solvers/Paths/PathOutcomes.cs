using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Sums how and when the paths of one replicate end. An outcome is a side, or a state that captures.</summary>
/// <param name="captureStates">The <see cref="Equation.CaptureStates"/>.</param>
internal sealed class PathOutcomes(int[] captureStates)
{
    private const int Sides = Discretisation.Sides;

    // By outcome.
    private readonly double[] masses = new double[Sides + captureStates.Length];
    private readonly double[] moments = new double[Sides + captureStates.Length];

    private double unfinished;

    /// <summary>As shares of the weight that has started. Paths that have not ended count as stuck.</summary>
    public ExitTotals Totals(double startedWeight)
    {
        double[] Shares(double[] sums) => Array.ConvertAll(sums, sum => sum / startedWeight);
        return new(
            Walls: Shares(masses[..Sides]),
            Stuck: unfinished / startedWeight,
            Captured: Shares(masses[Sides..]),
            WallMoment: Shares(moments[..Sides]).Sum(),
            CaptureMoments: Shares(moments[Sides..])
        );
    }

    /// <summary>Ends those paths of the listed bundles that are in a state that captures.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Capture<T>(Span<PathBundle<T>> bundles, ReadOnlySpan<int> listed)
        where T : struct, ILanes<T>
    {
        for (int captor = 0; captor < captureStates.Length; captor++)
        {
            foreach (int index in listed)
            {
                ref var bundle = ref bundles[index];
                bundle.Leave(T.IfEqual(bundle.State, captureStates[captor], bundle.Weight, 0), Sides + captor);
            }
        }
    }

    /// <summary>Adds a batch that has been followed. The clock of a path stops when it ends.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add<T>(Span<PathBundle<T>> bundles)
        where T : struct, ILanes<T>
    {
        foreach (ref var bundle in bundles)
        {
            PathTally.Add(masses, first: 0, bundle.ExitSide, bundle.Exited);
            PathTally.Add(moments, first: 0, bundle.ExitSide, bundle.Exited * bundle.Time);
            if (T.AnyLess(0, bundle.Weight))
                PathTally.Add<T>(new(ref unfinished), first: 0, offsets: 0, bundle.Weight);
        }
    }
}
