using System.Security.Cryptography;

namespace MarkovianRobots;

/// <summary>
/// A folder that holds one run's files. A manifest lists each with its SHA-256, so that the next run can remove those
/// that it does not write again, and knows them from files that the user made or changed.
/// </summary>
internal static class ResultFolder
{
    public const string Manifest = ".markovian-robots-files";

    // As sha256sum writes it.
    private const string Separator = "  ";

    public static void Save(
        string folder,
        IReadOnlyList<(string Name, Action<Stream> Content)> files,
        IReadOnlyList<string> inputs
    )
    {
        if (
            files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(path => IsAmong(path, inputs)) is
            { } input
        )
        {
            throw new StudyException(
                $"The report would replace {input}, which holds the data that it is made from.",
                "Save it in another folder."
            );
        }

        Dictionary<string, string> hashes = [];
        Action<Stream> Hashed(string name, Action<Stream> content) =>
            stream =>
            {
                using var hash = SHA256.Create();
                using (var hashing = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true))
                {
                    content(hashing);
                }
                hashes[name] = Convert.ToHexStringLower(hash.Hash!);
            };

        void WriteManifest(Stream stream) =>
            Output.Text(string.Concat(hashes.Select(file => $"{file.Value}{Separator}{file.Key}\n")))(stream);

        var written = files
            .Select(file => (Path.Combine(folder, file.Name), Hashed(file.Name, file.Content)))
            .Append((Path.Combine(folder, Manifest), WriteManifest));
        List<string> stale = [];
        Output.Guarded(folder, () => stale = Stale(folder, files.Select(file => file.Name)));
        Output.Write(written, [.. stale.Where(path => !IsAmong(path, inputs))]);
    }

    /// <summary>Removes a report's own files, and then its folder if nothing else is in it.</summary>
    public static void Remove(string folder)
    {
        if (!File.Exists(Path.Combine(folder, Manifest)))
            return;

        Save(folder, [], []);
        Output.Guarded(folder, () =>
        {
            File.Delete(Path.Combine(folder, Manifest));
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        });
    }

    private static List<string> Stale(string folder, IEnumerable<string> rewritten)
    {
        if (!Directory.Exists(folder))
            return [];
        // A designed study stays, because it is the input of later runs.
        var candidates = Directory
            .GetFiles(folder)
            .ExceptBy(rewritten, Path.GetFileName)
            .Where(path => Path.GetExtension(path) != ".toml");
        string manifest = Path.Combine(folder, Manifest);
        if (!File.Exists(manifest))
            return [.. candidates.IntersectBy(UnlistedFiles.In(folder), Path.GetFileName)];

        var listed = File.ReadLines(manifest)
            .Select(line => line.Split(Separator, 2))
            .Where(parts => parts.Length == 2)
            .ToLookup(parts => parts[1], parts => parts[0]);
        return [.. candidates.Where(path => listed[Path.GetFileName(path)].Any(hash => hash == HashOf(path)))];
    }

    // Links and case give one file many paths, so files are compared by what they hold.
    private static bool IsAmong(string path, IEnumerable<string> inputs) =>
        File.Exists(path) && inputs.Where(File.Exists).Any(input => HoldTheSame(path, input));

    private static bool HoldTheSame(string first, string second) =>
        LengthOf(first) == LengthOf(second) && HashOf(first) == HashOf(second);

    private static long LengthOf(string path)
    {
        using var stream = File.OpenRead(path);
        return stream.Length;
    }

    private static string HashOf(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
