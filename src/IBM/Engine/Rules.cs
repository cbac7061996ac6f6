namespace MarkovianRobots;

/// <summary>One thing that can happen at a tick: a transition's rate, or a share of it, with a turn.</summary>
internal sealed record Move(int From, int To, Formula Rate, Turn Turn, bool EndsRun);

/// <summary>
/// What both engines need of a study, read from the motif's transitions and never from Q or M. Each state has a Poisson clock that
/// is at least as fast as its transitions anywhere; a tick becomes a move with probability rate over clock.
/// </summary>
internal sealed class Rules
{
    private readonly Lazy<double> tickRate;

    /// <param name="study">The study.</param>
    /// <param name="horizon">The time up to which the clocks must hold.</param>
    /// <param name="precision">The run's relative standard error, which sets the size of rotational kicks.</param>
    /// <param name="resolution">The smallest length that the run reports on.</param>
    /// <param name="slowestClock">A floor on the clocks, for a run that samples at ticks.</param>
    public Rules(Study study, double horizon, double precision, double resolution, double slowestClock = 0)
    {
        (Study, Arena, Coefficients) = (study, study.Arena, study.Coefficients);
        var (chain, exposure) = (study.Chain, study.Until(horizon));
        List<Move> moves = [];
        Clocks = new double[Coefficients.States];
        for (int state = 0; state < Coefficients.States; state++)
        {
            int[] leaving = [.. Enumerable.Range(0, chain.Count).Where(k => chain.From[k] == state)];
            foreach (int k in leaving)
                moves.AddRange(Split(chain.Transitions[k], state, chain.To[k]));
            double bound = exposure.UpperBound(
                leaving
                    .Where(k => chain.Transitions[k].Bound is null)
                    .Aggregate((Formula)0, (sum, k) => sum + chain.Transitions[k].Rate),
                out bool proven
            );
            NeedsChecks |= !proven || leaving.Any(k => chain.Transitions[k].Bound is not null);
            Clocks[state] =
                Math.Max(0, bound) * (proven ? 1 + 1e-9 : 1.25)
                + leaving.Sum(k => chain.Transitions[k].Bound ?? 0)
                + exposure.Undershoot;
            if (
                Coefficients.ConstantRotationalDiffusivities[state] > 0
                && Kick(state, precision, resolution) is var kick
            )
            {
                moves.Add(kick);
                Clocks[state] += kick.Rate.Value;
            }
            Clocks[state] = Math.Max(Clocks[state], Math.Max(slowestClock, 1e-200));
        }
        Moves = [.. moves];
        VaryingTurns = [.. Enumerable.Range(0, Moves.Length).Where(k => Moves[k].Turn.Parameter.DependsOn("c"))];
        OwnTurns = [.. Enumerable.Range(0, Moves.Length).Where(k => Moves[k].Turn.Kind == TurnKind.Distribution)];
        Formula[] outputs = [.. Moves.Select(move => move.Rate), .. VaryingTurns.Select(k => Moves[k].Turn.Parameter)];
        Tape = new Tape(
            [.. outputs.Select(formula => WithoutDivisions(Arena.Fields.InSpace(formula)))],
            SpaceTime.Variables
        );
        NeedsChecks |= Arena.Fields.IsSampled || Array.Exists(outputs, formula => formula.IsSampled);
        Slack = exposure.Undershoot;
        tickRate = new(() => Math.Max(1 / LongestStep, MeanClock(horizon)));
        LongestStep = Enumerable
            .Range(0, Arena.Dimension)
            .Where(Absorbs)
            .Select(axis => Arena.Domain.Lengths[axis])
            .Select(length =>
                Math.Min(length / (4 * Coefficients.TopSpeed), length * length / (288 * Coefficients.Diffusivity))
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
    }

    public Study Study { get; }

    public Arena Arena { get; }

    public Coefficients Coefficients { get; }

    /// <summary>The moves, by the state that they leave.</summary>
    public Move[] Moves { get; }

    /// <summary>The number of things that a tick can bring: each move, and in each state nothing.</summary>
    public int Outcomes => Moves.Length + Coefficients.States;

    /// <summary>The moves whose mean cosine depends on c.</summary>
    public int[] VaryingTurns { get; }

    /// <summary>The moves that turn by a user's distribution.</summary>
    public int[] OwnTurns { get; }

    /// <summary>The moves' rates, then the varying mean cosines, in x, y, z and t.</summary>
    public Tape Tape { get; }

    /// <summary>The rate of ticks in each state.</summary>
    public double[] Clocks { get; }

    /// <summary>Whether the clocks rest on samples rather than on a proof, so that every tick must be checked against them.</summary>
    public bool NeedsChecks { get; }

    public double Slack { get; }

    /// <summary>A step this short cannot meet both walls of an absorbing axis: it swims a quarter of the way, and diffuses a twelfth.</summary>
    public double LongestStep { get; }

    /// <summary>Roughly the ticks in unit time, averaged over the states, the arena and the times up to the horizon.</summary>
    public double TickRate => tickRate.Value;

    /// <summary>A precision at which several rotational kicks fall into one frame, so that turning angles do not show their size.</summary>
    public static double PrecisionForFrames(Coefficients coefficients, double frameTime)
    {
        const double KicksInFrame = 4;
        var decays = Enumerable
            .Range(0, coefficients.States)
            .Select(state => coefficients.ConstantDecay(state, 1))
            .Where(decay => decay > 0);
        return decays.DefaultIfEmpty(double.PositiveInfinity).Min() * frameTime / (2 * KicksInFrame);
    }

    public bool Absorbs(int axis) =>
        Arena.Sides[2 * axis] == Wall.Absorbing || Arena.Sides[2 * axis + 1] == Wall.Absorbing;

    /// <summary>Throws if a state's rates at a point are invalid, or outrun its clock: going on would bias the result.</summary>
    public void Check(int state, ReadOnlySpan<double> point, ReadOnlySpan<double> rates)
    {
        double total = 0;
        bool valid = true;
        for (int k = 0; k < Moves.Length; k++)
        {
            if (Moves[k].From == state)
                (total, valid) = (total + rates[k], valid && rates[k] >= -2 * Slack);
        }
        if (valid && total <= Clocks[state] * (1 + 1e-7))
            return;
        string place =
            $"state {Words.Quoted(Study.Robot.Motif.States[state])} at c = {Arena.Fields.Only.Tape.Evaluate(point).Text()} ({Arena.Describe(point.ToArray())})";
        throw valid && double.IsFinite(total)
            ? new StudyException(
                $"The rates out of {place} sum to {total.Text()}, above their bound of {Clocks[state].Text()}.",
                "Give the transition a larger bound, or write the rate and the field as formulas.",
                "transitions"
            )
            : new StudyException(
                $"A rate out of {place} is negative or not finite.",
                "Keep every rate finite and at zero or above.",
                "transitions"
            );
    }

    // At points that irrational steps scatter evenly.
    private double MeanClock(double horizon)
    {
        const int Points = 32;
        Interval[] box = Arena.Domain.Extent(horizon);
        double At(int index)
        {
            double[] point =
            [
                .. box.Select((side, axis) => side.At((index + 0.5) * Math.Sqrt(2 + axis * axis * axis) % 1)),
            ];
            double[]? shares = Study.Chain.Occupancy(Study.Chain.Rates(Arena.Fields.Only.Tape.Evaluate(point)));

            // An equilibrium that leaves a state out says nothing about the way there.
            if (shares is null || !Array.TrueForAll(shares, share => share > 0))
                return Clocks.Max();
            return shares.Zip(Clocks, (share, clock) => share * clock).Sum();
        }
        return Enumerable.Range(0, Study.Coefficients.FieldDependent.Any() ? Points : 1).Average(At);
    }

    // A division costs as much as several products. The last bit may differ, which the guards under roots allow for.
    // Under a jump it decides the side: 49·(1/49) is below 1.
    private static Formula WithoutDivisions(Formula formula) =>
        formula.MayJump
            ? formula
            : formula.Rewrite(
                (node, arguments) =>
                    node.Operation == Operation.Divide
                    && arguments[1].Number is { } divisor
                    && double.IsNormal(1 / divisor)
                        ? arguments[0] * (1 / divisor)
                        : null
            );

    // In 1D a turn either reverses or does not, so it splits its transition in two.
    private IEnumerable<Move> Split(Transition transition, int from, int to)
    {
        var g = transition.Turn.Parameter;
        Move[] moves =
            Arena.Dimension > 1 || g.Is(1) || g.Is(-1)
                ? [new(from, to, transition.Rate, transition.Turn, !transition.Turn.IsNone)]
                :
                [
                    new(from, to, transition.Rate * ((1 - g) / 2), Turn.Reverse, true),
                    new(from, to, transition.Rate * ((1 + g) / 2), Turn.None, false),
                ];
        return moves.Where(move => from != to || !move.Turn.IsNone);
    }

    // Rotational diffusion is a stream of kicks by a small angle θ, at the rate (d − 1)·Dr/(1 − cos θ). The mean heading then decays
    // at exactly the true rate, so f and D have no bias. Order 2 decays too slowly by the share (1 − cos θ)/2, which is kept below
    // the run's precision; it matters less still where headings are forgotten within a small part of a bin.
    private Move Kick(int state, double precision, double resolution)
    {
        double decay = Coefficients.ConstantDecay(state, 1),
            share = Math.Clamp(precision * Math.Max(1, resolution * decay / Coefficients.TopSpeed), 1e-5, 0.1);
        return new(state, state, decay / (2 * share), Turn.Angle(Math.Acos(1 - 2 * share) * 180 / Math.PI), false);
    }
}
