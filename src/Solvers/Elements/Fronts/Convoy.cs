namespace MarkovianRobots;

/// <summary>A state with a heading: 1 up the unfolded axis, or −1 down it.</summary>
internal readonly record struct Member(int State, int Heading)
{
    /// <summary>Whether any transition <see cref="LeadsBy"/> itself to another member.</summary>
    public bool Leads(Study study, Member to) => LeadsBy(study, to).Any();

    /// <summary>The transitions that may lead to another member. In a slab, a turn leaves the line of both.</summary>
    public IEnumerable<int> LeadsBy(Study study, Member to)
    {
        var chain = study.Chain;
        var from = this;
        int agreement = Heading * to.Heading;
        bool Fits(Turn turn) => study.Dimension == 1 ? !turn.Parameter.Is(-agreement) : turn.IsNone && agreement > 0;
        bool Joins(int transition) => chain.From[transition] == from.State && chain.To[transition] == to.State;
        return Enumerable.Range(0, chain.Count).Where(index => Joins(index) && Fits(chain.Transitions[index].Turn));
    }
}

/// <summary>
/// The robots that have one velocity, and so stay together: the states of one speed with one heading, or all resting
/// states with either.
/// </summary>
/// <param name="Index">Its place among a study's convoys.</param>
/// <param name="Members">Its states and headings.</param>
internal sealed record Convoy(int Index, Member[] Members)
{
    /// <summary>Any member has the velocity of all.</summary>
    public Member Leader => Members[0];

    public static Convoy Of(Member member, Convoy[] all) => all.First(convoy => convoy.Members.Contains(member));

    public static Convoy[] AllOf(Study study)
    {
        Formula[] speeds = study.Coefficients.Speeds;
        (int, int) Velocity(Member member)
        {
            var speed = speeds[member.State];
            return (Array.FindIndex(speeds, other => AreSame(speed, other)), speed.Is(0) ? 0 : member.Heading);
        }

        var members = speeds.SelectMany((_, state) => new Member[] { new(state, 1), new(state, -1) });
        return [.. members.GroupBy(Velocity).Select((group, index) => new Convoy(index, [.. group]))];
    }

    /// <summary>
    /// Whether robots stay in their convoy, if a transition keeps their heading, or reverses it.
    /// </summary>
    public static bool KeepsVelocity(Study study, int transition, bool keepsHeading)
    {
        var chain = study.Chain;
        var speed = study.Coefficients.Speeds[chain.From[transition]];
        return (speed.Is(0) || keepsHeading) && AreSame(speed, study.Coefficients.Speeds[chain.To[transition]]);
    }

    // Delegates and tables may differ under one name.
    private static bool AreSame(Formula speed, Formula other)
    {
        if (speed.Number is { } number)
            return number == other.Number;
        return ReferenceEquals(speed, other)
            || (!speed.Has(Operation.External) && speed.ToString() == other.ToString());
    }
}
