namespace MarkovianRobots;

/// <summary>Puts new files in the place of old ones, all or none: the old are set aside until the last is in.</summary>
/// <param name="move">Renames a file, over any other of the new name.</param>
internal sealed class Replacement(Action<string, string> move)
{
    private readonly List<Change> changes = [];

    /// <summary>Renames each temporary file to its path, and removes the stale files.</summary>
    public void Apply(IReadOnlyList<(string Temporary, string Path)> files, IReadOnlyList<string> stale)
    {
        string current = "";
        try
        {
            foreach (string path in stale)
            {
                current = path;
                SetAside(path);
            }
            foreach (var (temporary, path) in files)
            {
                current = path;
                // Nothing can fail after the last rename, so it needs no way back, and a lone file is never absent.
                var change = temporary == files[^1].Temporary ? new(path, null) : SetAside(path);
                move(temporary, path);
                change.IsNew = true;
            }
        }
        catch (Exception error) when (Output.IsRefusal(error))
        {
            var stuck = RollBack();
            string state = stuck.Count == 0 ? Output.Unchanged : Describe(stuck, files.Select(file => file.Path));
            throw new StudyException(
                $"This cannot be replaced: {error.Message.TrimEnd('.')}.",
                $"Close any program that has it open, or choose another place. {state}",
                file: current
            );
        }
        foreach (var change in changes.Where(change => change.Backup is not null))
            Output.Discard(change.Backup!);
    }

    private static string Describe(List<Change> stuck, IEnumerable<string> paths)
    {
        static string Names(IEnumerable<string> paths) =>
            string.Join(", ", paths.Select(Path.GetFileName).DefaultIfEmpty("none"));

        var fresh = stuck.Where(change => change.IsNew).Select(change => change.Path).ToList();
        var old = paths.Except(fresh).Where(File.Exists);
        var backups = stuck
            .Where(change => change.Backup is not null)
            .Select(change => $" The earlier {Path.GetFileName(change.Path)} is kept as {change.Backup}.");
        return $"The earlier results could not all be put back. New files: {Names(fresh)}. Old files: {Names(old)}."
            + string.Concat(backups);
    }

    private Change SetAside(string path)
    {
        var change = new Change(path, File.Exists(path) ? Output.Temporary(path) : null);
        if (change.Backup is not null)
            move(path, change.Backup);
        changes.Add(change);
        return change;
    }

    /// <summary>Undoes every change that it can, and returns the others.</summary>
    private List<Change> RollBack()
    {
        List<Change> stuck = [];
        foreach (var change in Enumerable.Reverse(changes))
        {
            try
            {
                if (change.Backup is not null)
                    move(change.Backup, change.Path);
                else if (change.IsNew)
                    File.Delete(change.Path);
            }
            catch (Exception error) when (Output.IsRefusal(error))
            {
                stuck.Insert(0, change);
            }
        }
        return stuck;
    }

    private sealed record Change(string Path, string? Backup)
    {
        public bool IsNew { get; set; }
    }
}
