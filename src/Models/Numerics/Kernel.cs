using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The assertions of code that reads and writes without bounds checks. They are compiled only into the checked build
/// (-p:Checked=true), because Debug builds run users' studies and must be as fast as Release.
/// </summary>
internal static class Kernel
{
    /// <summary>Throws if a kernel's own assumption does not hold. Never use it on a user's input.</summary>
    [Conditional("CHECKED")]
    public static void Assert(bool holds, [CallerArgumentExpression(nameof(holds))] string assumption = "")
    {
        if (!holds)
            throw new UnreachableException($"A kernel's assumption does not hold: {assumption}");
    }

    /// <summary>Throws unless <paramref name="count"/> entries from an index on lie within a length.</summary>
    [Conditional("CHECKED")]
    public static void AssertWithin(long index, long count, long length)
    {
        if (index < 0 || count < 0 || index + count > length)
            throw new UnreachableException($"A kernel reaches {count} entries from {index}, in a buffer of {length}.");
    }
}
