using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// One replicate of a <see cref="PathQuadrature"/>. It maps each of its <see cref="SobolPoints"/> to a path from the
/// start, and sums what the paths give. One thread may use it at a time.
/// </summary>
/// <remarks>
/// A path is a row of straight flights between its transitions and the kicks of its noise. All paths of a batch finish
/// one leg of the schedule before the next. No path depends on the width of the lanes.
/// </remarks>
internal sealed class PathTracer
{
    private readonly PathRules rules;
    private readonly PathSchedule schedule;
    private readonly SobolPoints points;
    private readonly PathStarts starts;
    private readonly PathTally tally;
    private readonly PathOutcomes outcomes;

    /// <param name="rules">The rules.</param>
    /// <param name="times">In increasing order, and above zero.</param>
    /// <param name="parts">Into how many parts each of the coarsest steps is cut.</param>
    /// <param name="replicate">Chooses the shift of the points.</param>
    public PathTracer(PathRules rules, double[] times, int parts, int replicate)
    {
        this.rules = rules;
        schedule = new(rules, times, parts);
        points = new(replicate);
        starts = new(rules, points);
        tally = new(rules, times);
        outcomes = new(rules.Problem.Equation.CaptureStates);
    }

    public long Paths { get; private set; }

    public double Flights { get; private set; }

    /// <summary>Follows further batches, until there are at least so many paths in all.</summary>
    public void Extend(long paths)
    {
        if (Lanes.HasWide)
            Extend<WideLanes>(paths);
        else
            Extend<PortableLanes>(paths);
    }

    /// <summary>The same on given lanes.</summary>
    public void Extend<T>(long paths)
        where T : struct, ILanes<T>
    {
        using var batch = new PathBatch<T>(rules, points);
        var course = new Course<T>(this, batch);
        for (; Paths < paths; Paths += SobolPoints.Batch)
        {
            rules.Problem.Cancellation.ThrowIfCancellationRequested();
            points.MoveTo((uint)Paths);
            if (rules.FindsExits)
                course.FollowToExits();
            else
                course.FollowThroughFrames();
            Flights += course.CountFlights();
        }
    }

    /// <summary>
    /// The mean over the paths so far: a <see cref="Snapshot"/> for each time, or the <see cref="ExitTotals"/>.
    /// </summary>
    public double[][] Means() =>
        rules.FindsExits ? [outcomes.Totals(starts.Weight).ToVector()] : tally.Means(starts.Weight);

    /// <summary>Takes a batch from its start through the schedule.</summary>
    private sealed class Course<T>
        where T : struct, ILanes<T>
    {
        private readonly PathTracer tracer;
        private readonly PathRules rules;
        private readonly PathBatch<T> batch;
        private readonly PathSensor<T> here;
        private readonly PathFlights<T> flights;
        private readonly PathTransitions<T> transitions;
        private readonly PathNoise<T> noise;
        private readonly int[] all = [.. Enumerable.Range(0, PathBatch<T>.Count)];
        private readonly int[] listed = new int[PathBatch<T>.Count];

        public Course(PathTracer tracer, PathBatch<T> batch)
        {
            this.tracer = tracer;
            this.batch = batch;
            rules = batch.Rules;
            here = new(batch);
            flights = new(batch, here);
            transitions = new(batch, here);
            noise = new(batch, tracer.schedule, here);
        }

        /// <summary>Follows the present batch of points.</summary>
        [MethodImpl(Lanes.Hot)]
        public void FollowThroughFrames()
        {
            Launch();
            DrawNoise();
            double time = 0;
            foreach (var leg in tracer.schedule.Legs)
            {
                Fly(new(time, leg.End));
                time = leg.End;
                if (leg.Kick is { } step)
                    noise.Kick(Inside(senses: rules.RotationVaries || rules.SpeedsVary), step);
                if (leg.Frame is { } frame)
                {
                    tracer.tally.AddBins(frame, batch, Inside(senses: rules.SpeedsVary), here);
                    tracer.tally.AddExits(frame, batch.Bundles);
                }
            }
        }

        /// <summary>The same until its last path has ended.</summary>
        [MethodImpl(Lanes.Hot)]
        public void FollowToExits()
        {
            Launch();
            tracer.outcomes.Capture(batch.Bundles, all);
            double time = 0;
            foreach (var leg in tracer.schedule.Legs)
            {
                Fly(new(time, leg.End));
                time = leg.End;
                var inside = Inside(senses: leg.Kick is not null && (rules.RotationVaries || rules.SpeedsVary));
                if (inside.IsEmpty)
                    break;
                if (leg.Kick is { } step)
                    noise.Kick(inside, step);
            }
            tracer.outcomes.Add(batch.Bundles);
        }

        private void Launch()
        {
            tracer.starts.Launch(batch.Bundles);
            transitions.Begin();
        }

        private void DrawNoise()
        {
            noise.Draw();
            if (rules.HeadingNoises == 0)
                return;

            here.Sense(all);
            noise.TurnBack();
        }

        [MethodImpl(Lanes.Hot)]
        private void Fly(Interval leg)
        {
            var flying = Inside(senses: true);
            while ((flying = flying[..flights.Fly(flying, leg)]).Length > 0)
            {
                here.Sense(flying);
                transitions.Take(flying);
                if (rules.FindsExits)
                    tracer.outcomes.Capture(batch.Bundles, flying);
            }
        }

        /// <summary>Lists the bundles in which some path goes on, and may find their coefficients.</summary>
        [MethodImpl(Lanes.Hot)]
        private Span<int> Inside(bool senses)
        {
            var bundles = batch.Bundles;
            int count = 0;
            for (int index = 0; index < bundles.Length; index++)
            {
                listed[count] = index;
                count += T.AnyLess(0, bundles[index].Weight) ? 1 : 0;
            }
            if (senses)
                here.Sense(listed.AsSpan(0, count));
            return listed.AsSpan(0, count);
        }

        [MethodImpl(Lanes.Hot)]
        public unsafe double CountFlights()
        {
            T counts = 0;
            foreach (ref var bundle in batch.Bundles)
                counts += bundle.Flights;

            double* lanes = stackalloc double[Lanes.Widest];
            T.Store(lanes, counts);
            double sum = 0;
            for (int lane = 0; lane < T.Count; lane++)
                sum += lanes[lane];
            return sum;
        }
    }
}
