namespace MarkovianRobots;

/// <summary>
/// What both engines need of a study: its moves, clocks and walls. They are read from the motif's transitions, and
/// never from Q or M.
/// </summary>
/// <remarks>
/// Each state has a Poisson clock that is at least as fast as its moves together, anywhere. A tick becomes a move with
/// probability rate over clock. See docs/methods.md, "Robots".
/// </remarks>
internal sealed class Rules
{
    /// <summary>Lifts a proven bound above the rounding of the rates.</summary>
    private const double ProvenMargin = 1 + 1e-9;

    /// <summary>Lifts the largest rate that was found, where none is proven. It is empirical.</summary>
    private const double SampledMargin = 1.25;

    /// <summary>A state without moves still needs a clock, so that its waits are finite.</summary>
    private const double IdleClock = 1e-200;

    /// <summary>With so many rotational kicks in a frame, turning angles do not show their size.</summary>
    private const double KicksInFrame = 4;

    private readonly Lazy<double> clockRate;
    private readonly Lazy<StrideCount> strideCount;

    /// <param name="study">The study.</param>
    /// <param name="horizon">The time up to which the clocks must hold.</param>
    /// <param name="precision">The run's relative standard error, which sizes rotational kicks and strides.</param>
    /// <param name="resolution">The smallest length that the run reports on.</param>
    /// <param name="slowestClock">A floor on the clocks, for a run that samples at ticks.</param>
    /// <param name="longestKickWait">A cap on the mean time between rotational kicks; by default none.</param>
    /// <param name="binNoise">A bin's relative standard error is at least this many times the precision.</param>
    /// <param name="barrier">Keeps robots from passing a zero of their speed; by default nothing does.</param>
    public Rules(
        Study study,
        double horizon,
        double precision,
        double resolution,
        double slowestClock = 0,
        double longestKickWait = double.PositiveInfinity,
        double binNoise = 1,
        SpeedBarrier? barrier = null
    )
    {
        Study = study;
        Arena = study.Arena;
        Coefficients = study.Coefficients;
        Walls = AxisWalls.Of(study.Domain);

        var exposure = study.Until(horizon);
        LowestRate = -2 * exposure.Undershoot;
        List<Move> moves = [];
        Clocks = new double[Coefficients.States];
        Kicks = new Move?[Coefficients.States];
        for (int state = 0; state < Clocks.Length; state++)
        {
            var transitions = TransitionsOutOf(state);
            foreach (int k in transitions)
                moves.AddRange(Move.Of(study.Chain.Transitions[k], state, study.Chain.To[k], Arena.Dimension));

            var (clock, isProven) = BoundOnSum(transitions, exposure);
            NeedsChecks |= !isProven;
            Kicks[state] = RotationalKicks.In(Coefficients, exposure, state, precision, resolution, longestKickWait);
            if (Kicks[state] is { } kicks)
            {
                moves.Add(kicks);
                var (fastest, isKnown) = kicks.Rate.Varies ? BoundOn(kicks.Rate, exposure) : (kicks.Rate.Value, true);
                clock += fastest;
                NeedsChecks |= !isKnown;
            }
            Clocks[state] = Math.Max(clock, Math.Max(slowestClock, IdleClock));
        }

        Moves = [.. moves];
        VaryingTurns = MovesThatTurn(turn => turn.Parameter.Varies);
        OwnTurns = MovesThatTurn(HasOwnDistribution);
        Formula[] outputs = [.. Moves.Select(move => move.Rate), .. VaryingTurns.Select(k => Moves[k].Turn.Parameter)];
        Formula[] inSpace = Array.ConvertAll(outputs, formula => WithoutDivisions(Arena.Fields.InSpace(formula)));
        Tape = new Tape(inSpace, SpaceTime.Variables);
        NeedsChecks |= Arena.Fields.IsSampled || Array.Exists(outputs, formula => formula.IsSampled);
        clockRate = new(() => TypicalRates.OfTicks(study, horizon, Clocks));

        Speeds = VaryingSpeeds.ByState(study);
        VaryingSpeeds = VaryingSpeeds.Of(study, exposure);
        LongestFlight = LongestFlightBetween(Walls, exposure.TopSpeed, Coefficients.Diffusivity);
        if (VaryingSpeeds is not null)
        {
            double memory = Math.Min(1 / TypicalRates.OfChanges(study, horizon), longestKickWait);
            (RestingSpeed, double longestStride) = barrier ?? SpeedBarrier.None;
            Strides = new(
                VaryingSpeeds,
                Coefficients.Diffusivity,
                precision,
                resolution,
                binNoise,
                memory,
                longestStride
            );
            LongestFlight = Math.Min(LongestFlight, Strides.LongestFlight);
        }
        strideCount = new(() => StrideCount.Of(this, horizon));
    }

    public Study Study { get; }

    public Arena Arena { get; }

    public Coefficients Coefficients { get; }

    /// <summary>The walls, by axis.</summary>
    public AxisWalls[] Walls { get; }

    /// <summary>The moves, in the order of the states that they leave.</summary>
    public Move[] Moves { get; }

    /// <summary>By state, the move that stands for rotational diffusion; null without any.</summary>
    public Move?[] Kicks { get; }

    /// <summary>The number of things that a tick can bring: each move, and in each state nothing.</summary>
    public int Outcomes => Moves.Length + Coefficients.States;

    /// <summary>The moves whose mean cosine depends on a field.</summary>
    public int[] VaryingTurns { get; }

    /// <summary>The moves that turn by a user's distribution.</summary>
    public int[] OwnTurns { get; }

    /// <summary>The moves' rates, then the varying mean cosines, in x, y, z and t.</summary>
    public Tape Tape { get; }

    /// <summary>The rate of ticks in each state.</summary>
    public double[] Clocks { get; }

    /// <summary>Whether a clock rests on samples or on a user's word, so that every tick must be checked.</summary>
    public bool NeedsChecks { get; }

    /// <summary>A rate may round to this, just below zero, and still count as valid.</summary>
    public double LowestRate { get; }

    /// <summary>Each state's speed, or <see cref="VaryingSpeeds.Varies"/>.</summary>
    public double[] Speeds { get; }

    /// <summary>Null unless a speed varies.</summary>
    public VaryingSpeeds? VaryingSpeeds { get; }

    /// <summary>Null unless a speed varies.</summary>
    public Strides? Strides { get; }

    /// <inheritdoc cref="SpeedBarrier.RestingSpeed"/>
    public double RestingSpeed { get; }

    /// <summary>
    /// A flight this short cannot meet both walls of an axis that absorbs, and is as short as a varying speed needs.
    /// Without either it is infinite.
    /// </summary>
    public double LongestFlight { get; }

    /// <inheritdoc cref="TypicalRates.OfTicks"/>
    public double ClockRate => clockRate.Value;

    /// <summary>Roughly the flights in unit time: as many as ticks, unless they are cut short.</summary>
    public double TickRate => Math.Max(1 / LongestFlight, ClockRate);

    /// <summary>Null unless a speed varies.</summary>
    public StrideCount? StrideCount => Strides is null ? null : strideCount.Value;

    /// <summary>
    /// A precision at which several rotational kicks fall into one frame, so that turning angles do not show their
    /// size.
    /// </summary>
    /// <remarks>
    /// A precision ε is a run's relative standard error, and so the bias that <see cref="RotationalKicks"/> may have:
    /// ε = (1 − cos θ)/2 for kicks by θ. To make the mean heading decay at the rate λ, they come at the rate
    /// λ/(1 − cos θ) = λ/(2ε). So n kicks in a frame of length Δt need ε = λ·Δt/(2n), with the slowest λ of any state.
    /// </remarks>
    public static double PrecisionForFrames(Study study, double frameTime)
    {
        var decays = Enumerable
            .Range(0, study.Coefficients.States)
            .Select(state => RotationalKicks.SlowestDecay(study.Coefficients, study.Until(0), state))
            .Where(decay => decay > 0);
        double slowestDecay = decays.DefaultIfEmpty(double.PositiveInfinity).Min();
        return slowestDecay * frameTime / (2 * KicksInFrame);
    }

    /// <summary>Rules with several rotational kicks to a frame in every state, and no more.</summary>
    public static Rules ForFrames(Study study, double horizon, double frameTime)
    {
        const double Any = double.PositiveInfinity;
        return new(study, horizon, precision: Any, resolution: Any, longestKickWait: frameTime / KicksInFrame);
    }

    /// <summary>Which of the tape's outputs is the mean cosine of one of the <see cref="VaryingTurns"/>.</summary>
    public int OutputOfVaryingTurn(int index) => Moves.Length + index;

    private static bool HasOwnDistribution(Turn turn) =>
        turn.Kind switch
        {
            TurnKind.Distribution => true,
            TurnKind.MeanCosine or TurnKind.Angle or TurnKind.Cone => false,
        };

    /// <summary>
    /// The longest time t in which, along every axis that absorbs, a robot swims at most a quarter of the length, and
    /// its deviation √(2·D0·t) is at most a twelfth of it.
    /// </summary>
    private static double LongestFlightBetween(AxisWalls[] axes, double topSpeed, double diffusivity)
    {
        const double SwimsInLength = 4;
        const double DeviationsInLength = 12;
        double longest = double.PositiveInfinity;
        foreach (var walls in axes)
        {
            if (!walls.Absorbs)
                continue;
            double length = walls.Length;
            double bySwimming = length / (SwimsInLength * topSpeed);
            double byDiffusion = length * length / (2 * DeviationsInLength * DeviationsInLength * diffusivity);
            longest = Math.Min(longest, Math.Min(bySwimming, byDiffusion));
        }
        return longest;
    }

    /// <summary>Replaces each division by a number with a product, which costs several times less.</summary>
    /// <remarks>
    /// The last bit may differ, which the guards under roots allow for. Under a jump it decides the side: 49·(1/49) is
    /// below 1.
    /// </remarks>
    private static Formula WithoutDivisions(Formula formula)
    {
        if (formula.MayJump)
            return formula;

        return formula.Rewrite(
            (node, arguments) =>
            {
                if (node.Operation != Operation.Divide || arguments[1].Number is not { } divisor)
                    return null;
                return double.IsNormal(1 / divisor) ? arguments[0] * (1 / divisor) : null;
            }
        );
    }

    private static (double Bound, bool IsProven) BoundOn(Formula rate, Exposure exposure)
    {
        double largest = exposure.UpperBound(rate, out bool isProven);
        return (Math.Max(0, largest) * (isProven ? ProvenMargin : SampledMargin), isProven);
    }

    private int[] TransitionsOutOf(int state) =>
        [.. Enumerable.Range(0, Study.Chain.Count).Where(k => Study.Chain.From[k] == state)];

    private int[] MovesThatTurn(Func<Turn, bool> matches) =>
        [.. Enumerable.Range(0, Moves.Length).Where(move => matches(Moves[move].Turn))];

    /// <summary>
    /// A bound on the sum of some transitions' rates. One that the user gives is taken, but is no proof.
    /// </summary>
    private (double Bound, bool IsProven) BoundOnSum(int[] transitions, Exposure exposure)
    {
        Formula sumOfOthers = 0;
        double givenBounds = 0;
        bool anyGiven = false;
        foreach (int k in transitions)
        {
            var transition = Study.Chain.Transitions[k];
            if (transition.Bound is { } given)
            {
                givenBounds += given;
                anyGiven = true;
            }
            else
            {
                sumOfOthers += transition.Rate;
            }
        }

        var (bound, isProven) = BoundOn(sumOfOthers, exposure);
        return (bound + givenBounds + exposure.Undershoot, isProven && !anyGiven);
    }
}
