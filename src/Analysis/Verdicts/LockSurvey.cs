namespace MarkovianRobots;

/// <summary>Searches a line for each <see cref="PatternLock"/> at which the density is infinite.</summary>
/// <remarks>Places are in laps of the arena, in the field's frame and along its direction of travel.</remarks>
internal sealed class LockSurvey(Study study, Exposure exposure)
{
    /// <summary>A speed is sampled at so many places, and at its extremes. Empirical.</summary>
    private const int Samples = 4096;

    /// <summary>Each costs three eliminations, so only the first so many locks are examined.</summary>
    private const int MostLocksExamined = 64;

    private const int Bisections = 45;

    /// <summary>Slopes are differences over this share of a lap to each side. A jump counts as that steep.</summary>
    private const double SlopeStep = 1e-7;

    /// <summary>The s of <see cref="LockGrip.SteepPole"/>.</summary>
    private const double SteepPower = 0.5;

    private double Length => study.Domain.Lengths[0];

    private double Velocity => study.Arena.Velocity[0];

    /// <summary>The lock that holds robots hardest; null if none makes the density infinite.</summary>
    public PatternLock? Gravest()
    {
        bool mayLock = study.Coefficients is { SpeedsVary: true, Diffusivity: 0, Dimension: 1 };
        if (!mayLock || !study.Arena.Travels || study.Arena.Changes)
            return null;

        var states = Enumerable
            .Range(0, study.Coefficients.States)
            .Where(state => exposure.Speeds[state].Contains(Math.Abs(Velocity)))
            .DistinctBy(state => study.Coefficients.Speeds[state]);
        return states
            .SelectMany(Crossings)
            .Take(MostLocksExamined)
            .Select(LockAt)
            .OfType<PatternLock>()
            .MaxBy(found => found.Grip);
    }

    /// <summary>Whether all eigenvalues of loss − diag(shift) are positive, which its pivots then all are.</summary>
    private static bool Exceeds(double[,] loss, Func<int, double> shift)
    {
        var matrix = (double[,])loss.Clone();
        int size = matrix.GetLength(0);
        for (int pivot = 0; pivot < size; pivot++)
        {
            double diagonal = matrix[pivot, pivot] - shift(pivot);
            if (!(diagonal > 0))
                return false;
            for (int row = pivot + 1; row < size; row++)
            {
                for (int column = pivot + 1; column < size; column++)
                    matrix[row, column] -= matrix[row, pivot] * matrix[pivot, column] / diagonal;
            }
        }
        return true;
    }

    private double PositionAt(double lap)
    {
        double alongAxis = Math.Sign(Velocity) * lap;
        return Length * (alongAxis - Math.Floor(alongAxis));
    }

    private double[] FieldsAt(double lap) => study.Fields.At([PositionAt(lap), 0, 0, 0]);

    /// <summary>v − |u|, by which a robot in a state gains on the pattern.</summary>
    private double Gain(int state, double lap) =>
        study.Coefficients.At(FieldsAt(lap)).Speeds[state] - Math.Abs(Velocity);

    /// <summary>The places at which a state's gain falls through zero, each between its two sides.</summary>
    private IEnumerable<Interval> Crossings(int state)
    {
        var speed = new Extremes(study.Fields.InSpace(study.Coefficients.Speeds[state]), SpaceTime.Variables);
        var extent = study.Domain.Extent(0);
        double LapOf(Extreme extreme) => Velocity > 0 ? extreme.Point[0] / Length : 1 - extreme.Point[0] / Length;

        var even = Enumerable.Range(0, Samples).Select(sample => (sample + Interval.GenericShare) / Samples);
        List<double> laps = [.. even, LapOf(speed.Smallest(extent)), LapOf(speed.Largest(extent))];
        laps.Sort();
        laps.Add(laps[0] + 1);
        foreach (var gap in Interval.Between([.. laps]))
        {
            if (!(Gain(state, gap.Low) > 0 && Gain(state, gap.High) <= 0))
                continue;

            var crossing = gap;
            for (int i = 0; i < Bisections; i++)
                crossing = Gain(state, crossing.Middle) > 0 ? crossing.UpperHalf : crossing.LowerHalf;
            yield return crossing;
        }
    }

    private PatternLock? LockAt(Interval crossing)
    {
        double behind = crossing.Low - SlopeStep;
        double ahead = crossing.High + SlopeStep;
        bool IsLocked(int state) => Gain(state, behind) > 0 && Gain(state, ahead) < 0;
        double SlopeOf(int state) => (Gain(state, behind) - Gain(state, ahead)) / ((ahead - behind) * Length);

        int[] locked = [.. Enumerable.Range(0, study.Coefficients.States).Where(IsLocked)];
        double[] slopes = Array.ConvertAll(locked, SlopeOf);

        // At a jump, robots that ride the edge meet the rates of both sides.
        var loss = new double[locked.Length, locked.Length];
        AddHalfOfLoss(loss, locked, FieldsAt(crossing.Low));
        AddHalfOfLoss(loss, locked, FieldsAt(crossing.High));
        if (Exceeds(loss, i => slopes[i]))
            return null;

        string place = study.Domain.DescribePlace([PositionAt(crossing.High)]);
        if (Exceeds(loss, i => SteepPower * slopes[i]))
            return new(place, LockGrip.Pole);

        bool breakFree = Exceeds(loss, i => Chain.RateSlack * loss[i, i]);
        return new(place, breakFree ? LockGrip.SteepPole : LockGrip.ForEver);
    }

    /// <summary>A turn with the mean cosine g keeps the heading with the chance (1 + g)/2.</summary>
    private void AddHalfOfLoss(double[,] loss, int[] locked, double[] fields)
    {
        var chain = study.Chain;
        double[] rates = chain.Rates(fields);
        (string, double)[] named = [.. chain.FieldNames.Zip(fields)];
        foreach (var (k, transition) in chain.Transitions.Index())
        {
            int from = Array.IndexOf(locked, chain.From[k]);
            int to = Array.IndexOf(locked, chain.To[k]);
            if (from < 0 || !exposure.IsPositive(k, rates[k]))
                continue;

            double keeping = (1 + transition.Turn.Parameter.Evaluate(named)) / 2;
            loss[from, from] += rates[k] / 2;
            if (to >= 0)
                loss[to, from] -= keeping * rates[k] / 2;
        }
    }
}
