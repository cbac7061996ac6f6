namespace MarkovianRobots;

/// <summary>One motif of an <see cref="Atlas"/>, and what it does.</summary>
public sealed class AtlasEntry
{
    private readonly Func<Motif> build;

    internal AtlasEntry(int states, string code, AtlasVerdict verdict, Func<Motif> build)
    {
        States = states;
        Code = code;
        Class = verdict.Class;
        Contrast = verdict.Contrast;
        this.build = build;
    }

    /// <summary>The number of states, from 1 to 4.</summary>
    public int States { get; }

    /// <summary>The transitions, such as "1>2* 2>1r": r marks a reversal, and * the rate that depends on c.</summary>
    public string Code { get; }

    /// <summary>
    /// What it does in 1D. If it gathers, the direction is that of the higher end's density against the lower end's.
    /// If those are equal, it is the direction just below c = 1.
    /// </summary>
    public MotifClass Class { get; }

    /// <summary>
    /// The strength: the ratio of the reduced densities at c = 0 and c = 1, larger over smaller, to ten digits. NaN for
    /// a ballistic motif.
    /// </summary>
    public double Contrast { get; }

    /// <summary>The motif at the atlas's rates. Each call builds it anew.</summary>
    public Motif Motif => build();

    internal bool Gathers =>
        Class switch
        {
            MotifClass.Upward or MotifClass.Downward => true,
            MotifClass.Ballistic or MotifClass.Unresponsive => false,
        };

    internal string ClassName => NameOf(Class);

    /// <summary>Describes the entry.</summary>
    /// <returns>The code, the class and, if the motif gathers, the contrast.</returns>
    public override string ToString()
    {
        string classified = $"{Code}: {ClassName}";
        return Gathers ? $"{classified}, contrast {Contrast.Text(4)}" : classified;
    }

    /// <summary>A class as reports and files spell it.</summary>
    internal static string NameOf(MotifClass kind) => kind.ToString().ToLowerInvariant();
}
