namespace MarkovianRobots;

/// <summary>What a motif of the atlas does.</summary>
public enum MotifClass
{
    /// <summary>It has no reduction: it never reverses, or its state fixes its heading.</summary>
    Ballistic,

    /// <summary>Its density is the same at every c.</summary>
    Unresponsive,

    /// <summary>It gathers where the sensitive rate is high.</summary>
    Upward,

    /// <summary>It gathers where the sensitive rate is low.</summary>
    Downward,
}
