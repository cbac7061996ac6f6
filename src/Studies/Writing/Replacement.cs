namespace MarkovianRobots;

/// <summary>Puts new files in the place of old ones, all or none: the old are set aside until the last is in.</summary>
/// <param name="move">Renames a file, over any other of the new name.</param>
internal sealed class Replacement(Action<string, string> move)
{
    private readonly List<Change> changes = [];

    /// <summary>Renames each temporary file to its path, and removes the stale files.</summary>
    public void Apply(IReadOnlyList<Staged> files, IReadOnlyList<string> stale)
    {
        string current = "";
        try
        {
            foreach (string path in stale)
            {
                current = path;
                SetAside(path);
            }
            foreach (var file in files)
            {
                current = file.Path;
                Install(file, isLast: file == files[^1]);
            }
        }
        catch (Exception error) when (Output.IsRefusal(error))
        {
            var stuck = RollBack();
            string state = stuck.Count == 0 ? Output.Unchanged : Describe(stuck, files);
            throw new StudyException(
                $"This cannot be replaced: {error.Message.TrimEnd('.')}.",
                $"Close any program that has it open, or choose another place. {state}",
                file: current
            );
        }
        foreach (string backup in changes.Select(change => change.Backup).OfType<string>())
            Output.Discard(backup);
    }

    /// <summary>The state of a folder in which some changes could not be undone.</summary>
    private static string Describe(List<Change> stuck, IReadOnlyList<Staged> files)
    {
        static string Names(IEnumerable<string> paths) =>
            string.Join(", ", paths.Select(Path.GetFileName).DefaultIfEmpty("none"));

        var fresh = stuck.Where(change => change.HoldsNewFile).Select(change => change.Path).ToList();
        var old = files.Select(file => file.Path).Except(fresh).Where(File.Exists);
        var backups = stuck
            .Where(change => change.Backup is not null)
            .Select(change => $" The earlier {Path.GetFileName(change.Path)} is kept as {change.Backup}.");
        return $"The earlier results could not all be put back. New files: {Names(fresh)}. Old files: {Names(old)}."
            + string.Concat(backups);
    }

    private void Install(Staged file, bool isLast)
    {
        // Nothing can fail after the last rename, so it needs no way back, and a lone file is never absent.
        if (isLast)
        {
            move(file.Temporary, file.Path);
            return;
        }

        var change = SetAside(file.Path);
        move(file.Temporary, file.Path);
        change.HoldsNewFile = true;
    }

    private Change SetAside(string path)
    {
        string? backup = null;
        if (File.Exists(path))
        {
            backup = Output.Temporary(path);
            move(path, backup);
        }
        var change = new Change(path, backup);
        changes.Add(change);
        return change;
    }

    /// <summary>Undoes every change that it can, the latest first, and returns the others.</summary>
    private List<Change> RollBack()
    {
        List<Change> stuck = [];
        foreach (var change in Enumerable.Reverse(changes))
        {
            try
            {
                Undo(change);
            }
            catch (Exception error) when (Output.IsRefusal(error))
            {
                stuck.Insert(0, change);
            }
        }
        return stuck;
    }

    private void Undo(Change change)
    {
        if (change.Backup is not null)
            move(change.Backup, change.Path);
        else if (change.HoldsNewFile)
            File.Delete(change.Path);
    }

    /// <summary>A file that is on disk under a temporary name, and the path that it is meant for.</summary>
    public sealed record Staged(string Temporary, string Path);

    /// <summary>A path that has been cleared, and where its old file is kept, if it had one.</summary>
    private sealed record Change(string Path, string? Backup)
    {
        public bool HoldsNewFile { get; set; }
    }
}
