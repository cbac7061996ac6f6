using System.Globalization;

namespace MarkovianRobots;

/// <summary>What the environment says of the launcher that started this process as a rank.</summary>
/// <param name="Variable">The variable that gave the rank.</param>
/// <param name="Rank">This process's number.</param>
/// <param name="Size">The number of ranks, if the launcher tells it.</param>
/// <param name="Libraries">The MPI libraries to try, the likeliest first.</param>
/// <param name="Wait">How long to wait for the other ranks to join.</param>
internal sealed record MpiLaunch(string Variable, int Rank, int? Size, IReadOnlyList<string> Libraries, TimeSpan Wait)
{
    public const string LibraryVariable = "MARKOVIAN_ROBOTS_MPI";
    public const string WaitVariable = "MARKOVIAN_ROBOTS_MPI_WAIT";

    private const int UsualWaitSeconds = 300;
    private const int LongestWaitSeconds = 1_000_000;

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];

    // Cray's (one for each compiler) and Microsoft's libraries have MPICH's handles.
    private static readonly string[] Mpich =
    [
        "libmpi_cray.so.12",
        "libmpi_gnu.so.12",
        "libmpi_intel.so.12",
        "libmpich.so.12",
        "libmpi.so.12",
        "libmpi.12.dylib",
        "msmpi.dll",
    ];

    // PMI and PMIx are protocols that both families speak. Slurm's own variables are absent on purpose: a shell in an
    // allocation inherits them.
    private static readonly Launcher[] Launchers =
    [
        new("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", OpenMpi),
        new("MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", Mpich),
        new("PMI_RANK", "PMI_SIZE", [.. Mpich, .. OpenMpi]),
        new("PALS_RANKID", null, [.. Mpich, .. OpenMpi]),
        new("ALPS_APP_PE", null, [.. Mpich, .. OpenMpi]),
        new("PMIX_RANK", null, [.. OpenMpi, .. Mpich]),
    ];

    /// <summary>Whether other ranks are known to exist. Without a size, rank 0 may be the only one.</summary>
    public bool HasCompany => Rank > 0 || Size > 1;

    /// <summary>The launch, or null for a process that is no rank, is the only one, or has opted out.</summary>
    public static MpiLaunch? From(Func<string, string?> environment)
    {
        string? namedLibrary = environment(LibraryVariable);
        if (string.Equals(namedLibrary, "none", StringComparison.OrdinalIgnoreCase))
            return null;

        foreach (var launcher in Launchers)
        {
            if (Whole(environment(launcher.RankVariable)) is not { } rank)
                continue;

            int? size = launcher.SizeVariable is null ? null : Whole(environment(launcher.SizeVariable));
            if (rank == 0 && size == 1)
                return null;

            string[] libraries = string.IsNullOrEmpty(namedLibrary) ? launcher.Libraries : [namedLibrary];
            return new(launcher.RankVariable, rank, size, libraries, ReadWait(environment(WaitVariable)));
        }
        return null;
    }

    private static TimeSpan ReadWait(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return TimeSpan.FromSeconds(UsualWaitSeconds);
        if (Whole(text) is int seconds and >= 1 and <= LongestWaitSeconds)
            return TimeSpan.FromSeconds(seconds);
        throw new StudyException(
            $"{WaitVariable} is {Words.Quoted(text)}.",
            $"Give a whole number of seconds from 1 to {LongestWaitSeconds.Count()}."
        );
    }

    private static int? Whole(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>The variables that one kind of launcher sets, and its libraries, the likeliest first.</summary>
    private sealed record Launcher(string RankVariable, string? SizeVariable, string[] Libraries);
}
