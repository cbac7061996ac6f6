namespace MarkovianRobots;

/// <summary>What can be wrong with a motif's graph.</summary>
internal enum Defect
{
    None,

    /// <summary>Some K_l with l ≥ 3 is singular: f and D hold, but headings never mix fully.</summary>
    Unmixed,

    /// <summary>K_2 is singular.</summary>
    Lines,

    /// <summary>M is singular.</summary>
    Ballistic,
    SeveralClasses,
    Still,
}

/// <summary>
/// Decides from the graph alone, without rounding, whether some K_l is singular. It is exactly when a closed class has no
/// rotational noise, every g_l in it is ±1, and the states can be signed so that each −1 changes the sign.
/// </summary>
internal sealed class Structure
{
    private readonly Robot robot;
    private readonly int dimension;
    private readonly List<(int From, int To, Turn Turn)> arrows;
    private readonly List<int[]> classes;

    private Structure(Robot robot, int dimension, Func<int, bool> active, Func<Turn, Turn> local)
    {
        (this.robot, this.dimension) = (robot, dimension);
        var motif = robot.Motif;
        arrows =
        [
            .. motif
                .Transitions.Where((_, k) => active(k))
                .Select(transition =>
                    (motif.IndexOf(transition.From), motif.IndexOf(transition.To), local(transition.Turn))
                ),
        ];
        classes = ClosedClasses(motif.States.Count);
        int[]? still =
            robot.Diffusivity.Number == 0
                ? classes.Find(states => states.All(state => robot.Speeds[state].Number == 0))
                : null;
        Traps = still is not null;
        (Defect, Cause) =
            classes.Count > 1
                ? (
                    Defect.SeveralClasses,
                    $"the chain has {classes.Count} closed classes, {Words.List(classes.Select(states => $"{{{Named(states)}}}"))}, and a robot in one never reaches another"
                )
            : still is not null
                ? (Defect.Still, $"nothing moves: robots end in {States(still)}, where speed and diffusivity are zero")
            : robot.Speeds.All(speed => speed.Number == 0) ? (Defect.None, "")
            : IsSingular(1)
                ? (
                    Defect.Ballistic,
                    $"motion is ballistic (M is singular): in {States(classes[0])} "
                        + (
                            Inside().All(arrow => arrow.Turn.IsNone)
                                ? "no transition turns"
                                : "the state fixes the heading, since every cycle reverses an even number of times"
                        )
                )
            : dimension > 1 && IsSingular(2)
                ? (
                    Defect.Lines,
                    $"each robot stays on its own line for ever: in {States(classes[0])} the only turns are reversals, and Dr is zero"
                )
            : dimension == 2 && Enumerable.Range(3, 70).Any(IsSingular)
                ? (Defect.Unmixed, $"the turns in {States(classes[0])} reach only a few headings, and Dr is zero")
            : (Defect.None, "");
    }

    public Defect Defect { get; }

    public string Cause { get; }

    /// <summary>Whether some closed class neither swims nor diffuses.</summary>
    public bool Traps { get; }

    /// <summary>The states that robots leave for good, in words; null if there are none.</summary>
    public string? Transient =>
        Enumerable.Range(0, robot.Motif.States.Count).Except(classes.SelectMany(states => states)).ToArray()
            is [_, ..] left
            ? States(left)
            : null;

    public string Remedy =>
        Defect switch
        {
            Defect.SeveralClasses => "Add transitions that join the classes, or check the spelling of the states.",
            Defect.Still => "Give one of these states a speed or a way out, or give a diffusivity.",
            Defect.Lines => "Add rotational diffusion, or a turn that is no reversal.",
            _ => "Add a turn that randomises the heading.",
        };

    /// <summary>With every rate that is not plainly zero taken as positive.</summary>
    public static Structure Generic(Robot robot, int dimension, Func<int, bool>? active = null) =>
        new(robot, dimension, active ?? (k => robot.Motif.Transitions[k].Rate.Number != 0), turn => turn);

    /// <summary>With the mean cosines that hold at one value of c.</summary>
    public static Structure At(Robot robot, int dimension, double c, Func<int, bool> active) =>
        new(robot, dimension, active, turn =>
            turn.Parameter.DependsOn("c") && turn.Parameter.Evaluate(("c", c)) is var g && Math.Abs(g) > 1 - 1e-14
                ? Turn.MeanCosine(Math.Sign(g))
                : turn
        );

    public void RequireReduction(string place)
    {
        if (Defect > Defect.Unmixed)
            throw new StudyException($"There is no reduction{place}, because {Cause}.", Remedy, "transitions");
    }

    private IEnumerable<(int From, int To, Turn Turn)> Inside() =>
        arrows.Where(arrow => classes[0].Contains(arrow.From));

    private bool IsSingular(int order)
    {
        if (dimension > 1 && classes[0].Any(state => robot.RotationalDiffusivities[state].Number != 0))
            return false;
        List<(int From, int To, int Sign)> signed = [];
        foreach (var (from, to, turn) in Inside())
        {
            if (
                turn.Kind is TurnKind.Cone or TurnKind.Distribution
                || turn.Moment(order, dimension).Number is not ((1 or -1) and double g)
            )
                return false;
            signed.Add((from, to, (int)g));
        }
        var signs = new int[robot.Motif.States.Count];
        signs[classes[0][0]] = 1;
        foreach (int _ in classes[0])
        foreach (var (from, to, sign) in signed.Where(arrow => signs[arrow.To] == 0))
            signs[to] = sign * signs[from];
        return signed.TrueForAll(arrow => signs[arrow.To] == arrow.Sign * signs[arrow.From]);
    }

    private List<int[]> ClosedClasses(int n)
    {
        var reaches = new bool[n * n];
        foreach (var (from, to, _) in arrows)
            reaches[from * n + to] = true;
        for (int via = 0; via < n; via++)
        {
            reaches[via * n + via] = true;
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n && reaches[i * n + via]; j++)
                    reaches[i * n + j] |= reaches[via * n + j];
            }
        }
        return
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => (First: i, Reached: Enumerable.Range(0, n).Where(j => reaches[i * n + j]).ToArray()))
                .Where(found => found.Reached[0] == found.First && found.Reached.All(j => reaches[j * n + found.First]))
                .Select(found => found.Reached),
        ];
    }

    private string Named(int[] states) => Words.List(states.Select(state => Words.Quoted(robot.Motif.States[state])));

    private string States(int[] states) => $"{(states.Length == 1 ? "state" : "states")} {Named(states)}";
}
