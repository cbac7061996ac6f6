namespace MarkovianRobots;

/// <summary>
/// A folder that holds one run's files. A <see cref="FolderManifest"/> lists them, so that the next run can remove
/// those that it does not write again, and knows them from files that the user made or changed.
/// </summary>
internal static class ResultFolder
{
    public const string PageName = "report.html";
    public const string ResultName = "result.json";

    /// <summary>Writes a run's files in the place of the last run's, all or none.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="files">The files, by their bare names.</param>
    /// <param name="inputs">The paths of the user's data, which are neither replaced nor removed.</param>
    public static void Save(string folder, IReadOnlyList<PendingFile> files, IReadOnlyList<string> inputs)
    {
        foreach (var file in files)
            RefuseToReplaceInput(file.In(folder).Path, inputs);

        var stale = StalePaths(folder, rewritten: files.Select(file => file.Path));
        stale.RemoveAll(path => IsAmong(path, inputs));

        var manifest = new FolderManifest();
        PendingFile[] listed = [.. files.Select(manifest.Listing), manifest.OwnFile];
        Output.Write(listed.Select(file => file.In(folder)), stale);
    }

    /// <summary>Removes a report's own files, and then its folder if nothing else is in it.</summary>
    public static void Remove(string folder)
    {
        string manifestPath = Path.Combine(folder, FolderManifest.FileName);
        if (!File.Exists(manifestPath))
            return;

        void RemoveWhatIsLeft()
        {
            File.Delete(manifestPath);
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }

        Save(folder, files: [], inputs: []);
        Output.Guarded(folder, RemoveWhatIsLeft);
    }

    private static void RefuseToReplaceInput(string path, IReadOnlyList<string> inputs)
    {
        if (!IsAmong(path, inputs))
            return;
        throw new StudyException(
            $"The report would replace {path}, which holds the data that it is made from.",
            "Save it in another folder."
        );
    }

    /// <summary>The last run's files that this run does not write again, and that nobody has changed.</summary>
    private static List<string> StalePaths(string folder, IEnumerable<string> rewritten)
    {
        if (!Directory.Exists(folder))
            return [];
        try
        {
            var others = Directory.GetFiles(folder).ExceptBy(rewritten, Path.GetFileName);

            // A designed or fitted study stays, because it is the input of later runs.
            var candidates = others.Where(path => Path.GetExtension(path) != ".toml");
            string manifestPath = Path.Combine(folder, FolderManifest.FileName);
            if (File.Exists(manifestPath))
                return [.. FolderManifest.Unchanged(manifestPath, candidates)];
            return [.. candidates.IntersectBy(UnlistedFiles.In(folder), Path.GetFileName)];
        }
        catch (Exception error) when (Output.IsRefusal(error))
        {
            throw Output.CannotWrite(folder, error);
        }
    }

    // Links and case give one file many paths, so files are compared by what they hold.
    private static bool IsAmong(string path, IEnumerable<string> inputs) =>
        File.Exists(path) && inputs.Where(File.Exists).Any(input => HoldTheSame(path, input));

    private static bool HoldTheSame(string first, string second) =>
        LengthOf(first) == LengthOf(second) && FolderManifest.HashOf(first) == FolderManifest.HashOf(second);

    private static long LengthOf(string path)
    {
        using var stream = File.OpenRead(path);
        return stream.Length;
    }
}
