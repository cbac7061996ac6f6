using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Takes the transitions that are due, with the rates and the turns of the place where each happens.</summary>
/// <param name="batch">The paths.</param>
/// <param name="here">Has the coefficients where the listed bundles are.</param>
internal sealed class PathTransitions<T>(PathBatch<T> batch, PathSensor<T> here)
    where T : struct, ILanes<T>
{
    private const double NoTransition = -1;
    private const int SharedWaits = Lanes.LargestRegisterTable;

    private readonly PathRules rules = batch.Rules;
    private readonly int[] to = batch.Rules.Chain.To;
    private readonly int[] turning = [.. batch.Rules.Turns.Index().Where(turn => turn.Item).Select(turn => turn.Index)];
    private readonly bool hasChoices = batch.Rules.Chain.From.Distinct().Count() < batch.Rules.Chain.Count;

    /// <summary>By seat: the transition that each path has taken.</summary>
    private readonly Row taken = batch.NewRows(1)[0];

    /// <summary>For each <see cref="PathRules.Team"/> of the batch: the waits after its first transitions.</summary>
    private readonly Row sharedWaits = batch.NewRows(SharedWaits / PathRules.Team).Whole;

    private Draws choices;
    private Draws waits;
    private Draws angles;
    private Draws azimuths;

    /// <summary>Takes the coordinates of a new batch.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Begin()
    {
        if (rules.SharesWaits)
            DrawSharedWaits();
        choices = new(batch.Points, PathCoordinates.Choice);
        waits = new(batch.Points, PathCoordinates.NextWait);
        angles = new(batch.Points, PathCoordinates.TurnAngle);
        azimuths = new(batch.Points, PathCoordinates.TurnAzimuth);
    }

    public void Take(ReadOnlySpan<int> listed)
    {
        ChangeStates(listed);
        Turn(listed);
    }

    /// <summary>A team's waits must be independent, so each has a coordinate of its own.</summary>
    [MethodImpl(Lanes.Hot)]
    private void DrawSharedWaits()
    {
        const int Teams = SobolPoints.Batch / PathRules.Team;
        for (int wait = 0; wait < SharedWaits; wait++)
        {
            var shares = batch.Points.Fresh();
            for (int team = 0; team < Teams; team++)
                sharedWaits[team * SharedWaits + wait] = shares.At(team);
        }
        for (int i = 0; i < Teams * SharedWaits; i += T.Count)
            sharedWaits.Store(i, Variates<T>.Exponential(sharedWaits.Load<T>(i)));
    }

    [MethodImpl(Lanes.Hot)]
    private void ChangeStates(ReadOnlySpan<int> listed)
    {
        var bundles = batch.Bundles;
        choices.Renew(batch.Points);
        waits.Renew(batch.Points);
        for (int seat = 0; seat < listed.Length; seat++)
        {
            int index = listed[seat];
            ref var bundle = ref bundles[index];
            T rest = hasChoices ? here.PaceAt(seat, bundle).Followed * choices.Of(index, bundle.Transitions) : 0;
            rest = T.IfLess(0, bundle.IsDue, rest, -1);

            T found = NoTransition;
            T state = bundle.State;
            for (int transition = 0; transition < to.Length; transition++)
            {
                T rate = T.IfLess(rest, 0, 0, here.Rates[transition].At(seat, bundle.State));
                if (rules.Turns[transition])
                    rate = T.IfLess(bundle.Turns, rules.MostTurns, rate, 0);
                found = T.IfLess(0, rate, transition, found);
                state = T.IfLess(0, rate, to[transition], state);
                rest -= rate;
            }
            taken.Store(seat * T.Count, found);

            bundle.State = state;
            bundle.Wait = T.IfLess(0, bundle.IsDue, NextWait(index, bundle.Transitions), bundle.Wait);
            bundle.Transitions += bundle.IsDue;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private T NextWait(int bundle, T transitions)
    {
        if (!rules.SharesWaits)
            return Variates<T>.Exponential(waits.Of(bundle, transitions));

        var table = sharedWaits.Slice(bundle * T.Count / PathRules.Team * SharedWaits, SharedWaits);
        T shared = table.Lookup(SharedWaits, T.Min(transitions, SharedWaits - 1) + Lanes.IndexZero);
        if (!T.AnyLess(SharedWaits - 1, transitions))
            return shared;
        return T.IfLess(transitions, SharedWaits, shared, Variates<T>.Exponential(waits.Of(bundle, transitions)));
    }

    [MethodImpl(Lanes.Hot)]
    private void Turn(ReadOnlySpan<int> listed)
    {
        var bundles = batch.Bundles;
        angles.Renew(batch.Points);
        azimuths.Renew(batch.Points);
        for (int seat = 0; seat < listed.Length; seat++)
        {
            int index = listed[seat];
            ref var bundle = ref bundles[index];
            T found = taken.Load<T>(seat * T.Count);
            T turns = 0;
            foreach (int transition in turning)
                turns = T.IfEqual(found, transition, 1, turns);
            if (!T.AnyLess(0, turns))
                continue;

            T share = angles.Of(index, bundle.Turns);
            T cosine = 1;
            T sine = 0;
            foreach (int transition in turning)
            {
                if (!T.AnyLess(T.Abs(found - transition), 1))
                    continue;
                var angle = rules.Angles[transition].At(share, here.TurnParameter(seat, transition));
                cosine = T.IfEqual(found, transition, angle.Cos, cosine);
                sine = T.IfEqual(found, transition, angle.Sin, sine);
            }

            if (rules.Dimension == 3)
                bundle.Bearing.Turn(new(cosine, sine), Angle<T>.OfShare(azimuths.Of(index, bundle.Turns)));
            else
                bundle.Bearing.Turn(new(cosine, sine));
            for (int power = 0; power < rules.ForwardPower; power++)
                bundle.Weight *= T.Max(0.5 + 0.5 * cosine, 0);
            bundle.Turns += turns;
        }
    }

    /// <summary>The coordinates for events of one kind: Sobol's for a path's first two, and then hashed ones.</summary>
    private struct Draws(SobolPoints points, (int First, int Second) coordinates)
    {
        private readonly SobolPoints.Coordinate first = points[coordinates.First];
        private readonly SobolPoints.Coordinate second = points[coordinates.Second];
        private SobolPoints.Coordinate later;

        public void Renew(SobolPoints source) => later = source.Fresh();

        [MethodImpl(Lanes.Inline)]
        public readonly T Of(int bundle, T eventsBefore)
        {
            T afterFirst = T.IfEqual(eventsBefore, 1, second.Of<T>(bundle), later.Of<T>(bundle));
            return T.IfEqual(eventsBefore, 0, first.Of<T>(bundle), afterFirst);
        }
    }
}
