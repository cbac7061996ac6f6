namespace MarkovianRobots;

/// <summary>
/// The <see cref="MarkovianRobots.Defect"/> of a motif, decided from its graph alone and without rounding.
/// </summary>
/// <remarks>
/// K_l is singular exactly when a closed class has no rotational noise, the moment g_l of every turn in it is ±1, and
/// its states can be signed so that each −1 changes the sign and each +1 keeps it. See "The model" and "Studies without
/// a reduction" in docs/theory.md.
/// </remarks>
internal sealed class Structure
{
    /// <summary>The search for a singular K_l in 2D ends here, which covers turns by all multiples of 2.5°.</summary>
    private const int HighestOrder = 72;

    private readonly Robot robot;
    private readonly int dimension;
    private readonly Activity activity;

    /// <summary>The transitions that can happen.</summary>
    private readonly List<Arrow> arrows = [];
    private readonly List<int[]> classes;

    public Structure(Robot robot, int dimension, Activity activity)
    {
        this.robot = robot;
        this.dimension = dimension;
        this.activity = activity;

        var motif = robot.Motif;
        foreach (var (k, transition) in motif.Transitions.Index())
        {
            if (activity.Turns[k] is not { } turn)
                continue;
            int from = motif.IndexOf(transition.From);
            int to = motif.IndexOf(transition.To);
            arrows.Add(new(from, to, turn));
        }
        classes = ClosedClasses.Of(motif.States.Count, arrows.Select(arrow => (arrow.From, arrow.To)));
        Traps = !Diffuses && classes.Exists(states => states.All(IsAtRest));
        Defect = FindDefect();
    }

    public Defect Defect { get; }

    /// <summary>Whether some closed class neither swims nor diffuses.</summary>
    public bool Traps { get; }

    /// <summary>Whether it traps because a speed that depends on the fields is zero.</summary>
    public bool Stalls => Traps && classes.Exists(IsStalled);

    /// <summary>The states that stall, in words, if others still swim; otherwise null.</summary>
    public string? StallingStates =>
        Stalls && !AllStates.All(IsAtRest)
            ? Describe([.. classes.Where(IsStalled).SelectMany(states => states)])
            : null;

    /// <summary>The key of the study file that is most likely at fault.</summary>
    public string Subject => Defect == Defect.Still && Stalls ? "speed" : "transitions";

    /// <summary>The states in which robots end up, if there is only one closed class.</summary>
    public int[] Recurrent => classes[0];

    /// <summary>Whether f and D exist, and describe the robots.</summary>
    public bool HasReduction =>
        Defect switch
        {
            Defect.None or Defect.Unmixed => true,
            Defect.Lines or Defect.Ballistic or Defect.SeveralClasses or Defect.Still => false,
        };

    /// <summary>Whether the defect is that some moment of the heading never decays.</summary>
    public bool ConservesHeadings =>
        Defect switch
        {
            Defect.Unmixed or Defect.Lines or Defect.Ballistic => true,
            Defect.None or Defect.SeveralClasses or Defect.Still => false,
        };

    /// <summary>Whether robots in a plane or in space never leave their lines, not even by diffusion.</summary>
    public bool ConfinesToLines =>
        Defect switch
        {
            Defect.Lines or Defect.Ballistic => dimension > 1 && !Diffuses,
            Defect.None or Defect.Unmixed or Defect.SeveralClasses or Defect.Still => false,
        };

    /// <summary>Whether the density that robots settle to depends on how they start.</summary>
    public bool RemembersStart =>
        Defect switch
        {
            Defect.SeveralClasses or Defect.Still => true,
            Defect.Lines or Defect.Ballistic => ConfinesToLines,
            Defect.None or Defect.Unmixed => false,
        };

    /// <summary>The defect in words that can follow "because"; empty if there is none.</summary>
    public string Cause =>
        Defect switch
        {
            Defect.None => "",
            Defect.Unmixed => $"the turns in {Describe(Recurrent)} reach only a few headings, and Dr is zero",
            Defect.Lines => "each robot stays on its own line for ever: "
                + $"in {Describe(Recurrent)} the only turns are reversals, and Dr is zero",
            Defect.Ballistic => $"motion is ballistic (M is singular): in {Describe(Recurrent)} {WhyBallistic()}",
            Defect.SeveralClasses => $"the chain has {classes.Count} closed classes, {ListClasses()}, "
                + "and a robot in one never reaches another",
            Defect.Still when StallingStates is { } states =>
                $"robots there end in {states}, without speed or diffusivity",
            Defect.Still when Stalls => "the speed is zero there, and so is the diffusivity",
            Defect.Still => $"nothing moves: robots end in {Describe(Recurrent)}, where speed and diffusivity are zero",
        };

    public string Remedy =>
        Defect switch
        {
            Defect.None => "",
            Defect.Unmixed or Defect.Ballistic => "Add a turn that randomises the heading.",
            Defect.Lines => "Add rotational diffusion, or a turn that is no reversal.",
            Defect.SeveralClasses => "Add transitions that join the classes, or check the spelling of the states.",
            Defect.Still when Stalls => "Keep the speed above zero, or give a diffusivity.",
            Defect.Still => "Give one of these states a speed or a way out, or give a diffusivity.",
        };

    /// <summary>The states that robots leave for good, in words; null if there are none.</summary>
    public string? Transient
    {
        get
        {
            int[] transient = [.. AllStates.Except(classes.SelectMany(states => states))];
            return transient.Length > 0 ? Describe(transient) : null;
        }
    }

    private IEnumerable<int> AllStates => Enumerable.Range(0, robot.Motif.States.Count);

    private IEnumerable<Arrow> RecurrentArrows => arrows.Where(arrow => Recurrent.Contains(arrow.From));

    // A symbol has no number, and so counts as above zero.
    private bool Diffuses => robot.Diffusivity.Number != 0;

    /// <summary>The structure at general values of the fields.</summary>
    /// <param name="robot">The robot, which may have symbols.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    public static Structure Generic(Robot robot, int dimension) => new(robot, dimension, Activity.Generic(robot));

    /// <summary>Refuses a motif that has no reduction.</summary>
    /// <param name="place">Words such as " at c = 1", with their leading space, or none.</param>
    public void RequireReduction(string place)
    {
        if (!HasReduction)
            throw new StudyException($"There is no reduction{place}, because {Cause}.", Remedy, Subject);
    }

    private bool IsAtRest(int state) => !activity.Swims[state];

    private bool IsStalled(int[] states) => states.All(IsAtRest) && states.Any(HasVaryingSpeed);

    private bool HasVaryingSpeed(int state) => robot.Speeds[state].Varies;

    private Defect FindDefect()
    {
        const int LowestUnmixedOrder = 3;
        if (classes.Count > 1)
            return Defect.SeveralClasses;
        if (Traps)
            return Defect.Still;

        // The heading of a robot that only diffuses is of no account.
        if (AllStates.All(IsAtRest))
            return Defect.None;
        if (IsSingular(order: 1))
            return Defect.Ballistic;
        if (dimension == 1)
            return Defect.None;
        if (IsSingular(order: 2))
            return Defect.Lines;

        // In 3D, |P_l(cos θ)| is 1 only without a turn or for a reversal, which the first two orders have found.
        var higherOrders = Enumerable.Range(LowestUnmixedOrder, HighestOrder - LowestUnmixedOrder + 1);
        return dimension == 2 && higherOrders.Any(IsSingular) ? Defect.Unmixed : Defect.None;
    }

    /// <summary>Whether K_l is singular, for the order l.</summary>
    private bool IsSingular(int order)
    {
        bool hasRotationalNoise = Recurrent.Any(state => activity.Rotates[state]);
        if (dimension > 1 && hasRotationalNoise)
            return false;

        List<SignedArrow> signed = [];
        foreach (var arrow in RecurrentArrows)
        {
            if (UnitMoment(arrow.Turn, order) is not { } sign)
                return false;
            signed.Add(new(arrow.From, arrow.To, sign));
        }
        return CanSignStates(signed);
    }

    /// <summary>A turn's moment g_l if that is exactly ±1; otherwise null.</summary>
    private int? UnitMoment(Turn turn, int order)
    {
        bool alwaysSpreads = turn.Kind switch
        {
            TurnKind.Cone or TurnKind.Distribution => true,
            TurnKind.MeanCosine or TurnKind.Angle => false,
        };
        if (alwaysSpreads)
            return null;

        double? moment = turn.Moment(order, dimension).Number;
        return moment is 1 or -1 ? (int)moment.Value : null;
    }

    /// <summary>Spreads a sign from one state along the arrows, and then asks whether all arrows agree.</summary>
    private bool CanSignStates(List<SignedArrow> signed)
    {
        const int Unknown = 0;
        var signs = new int[robot.Motif.States.Count];
        signs[Recurrent[0]] = 1;
        for (int pass = 0; pass < Recurrent.Length; pass++)
        {
            foreach (var arrow in signed)
            {
                if (signs[arrow.To] == Unknown)
                    signs[arrow.To] = arrow.Sign * signs[arrow.From];
            }
        }
        return signed.TrueForAll(arrow => signs[arrow.To] == arrow.Sign * signs[arrow.From]);
    }

    private string WhyBallistic() =>
        RecurrentArrows.All(arrow => arrow.Turn.IsNone)
            ? "no transition turns"
            : "the state fixes the heading, since every cycle reverses an even number of times";

    private string ListClasses() => Words.List(classes.Select(states => "{" + ListNames(states) + "}"));

    private string ListNames(int[] states) =>
        Words.List(states.Select(state => Words.Quoted(robot.Motif.States[state])));

    private string Describe(int[] states)
    {
        string noun = states.Length == 1 ? "state" : "states";
        return $"{noun} {ListNames(states)}";
    }

    private readonly record struct Arrow(int From, int To, Turn Turn);

    private readonly record struct SignedArrow(int From, int To, int Sign);
}
