using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>Finds the MPI library that belongs to a launcher: the first that sees the other ranks.</summary>
internal static class MpiSearch
{
    private const string Remedy =
        "Load the MPI module that belongs to the launcher, "
        + $"or set {MpiLaunch.LibraryVariable} to its library, or to none to run without MPI.";

    /// <summary>The initialised library, or null if this rank turns out to be the only one.</summary>
    public static MpiLibrary? Connect(MpiLaunch launch)
    {
        // Under MPICH, a rank that ends before it joins leaves the others in MPI_Init for ever.
        using var watchdog = new Timer(_ => GiveUp(launch), null, launch.Wait, Timeout.InfiniteTimeSpan);
        HashSet<nint> loaded = [];
        List<string> sawNoOthers = [];
        foreach (string name in launch.Libraries)
        {
            if (!NativeLibrary.TryLoad(name, out nint handle))
                continue;

            // Two names may lead to one library, which can be initialised only once.
            bool isNew = loaded.Add(handle);
            if (!isNew)
                continue;

            var library = new MpiLibrary(handle);
            if (library.Size > 1)
                return library;
            library.Finalise();
            sawNoOthers.Add(name);
        }

        if (launch.HasCompany)
            throw NoLibrary(launch, sawNoOthers);
        return null;
    }

    private static StudyException NoLibrary(MpiLaunch launch, List<string> sawNoOthers)
    {
        string finding =
            sawNoOthers.Count == 0
                ? $"{Words.List(launch.Libraries, "or")} cannot be loaded"
                : $"{Words.List(sawNoOthers, "and")} found no other rank, so each would do all the work";
        return new($"{launch.Variable} makes this process one of several ranks, but {finding}.", Remedy);
    }

    private static void GiveUp(MpiLaunch launch)
    {
        Console.Error.WriteLine(
            $"error: Rank {launch.Rank} waited {launch.Wait.TotalSeconds.Text()} s for the others to join, so one has "
                + $"probably failed. If they need longer, set {MpiLaunch.WaitVariable} to the seconds to wait."
        );
        Environment.Exit(Cluster.FailureCode);
    }
}
