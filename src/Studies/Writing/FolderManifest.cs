using System.Security.Cryptography;

namespace MarkovianRobots;

/// <summary>The list of a run's files, each with its SHA-256, in the format of sha256sum.</summary>
internal sealed class FolderManifest
{
    public const string FileName = ".markovian-robots-files";

    private const string Separator = "  ";

    private readonly Dictionary<string, string> hashesByName = [];

    /// <summary>The manifest itself. It must be written after every file that it lists.</summary>
    public PendingFile OwnFile => new(FileName, Write);

    /// <summary>The paths that a manifest lists by name, and whose files have not changed since.</summary>
    public static IEnumerable<string> Unchanged(string manifestPath, IEnumerable<string> paths)
    {
        List<(string Name, string Hash)> entries = [];
        foreach (string line in File.ReadLines(manifestPath))
        {
            if (line.Split(Separator, 2) is [string hash, string name])
                entries.Add((name, hash));
        }
        var hashes = entries.ToLookup(entry => entry.Name, entry => entry.Hash);
        return paths.Where(path => hashes[Path.GetFileName(path)].Any(hash => hash == HashOf(path)));
    }

    public static string HashOf(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>The same file, which enters this manifest as it is written.</summary>
    public PendingFile Listing(PendingFile file) => new(file.Path, stream => WriteAndList(file, stream));

    private void WriteAndList(PendingFile file, Stream stream)
    {
        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true))
        {
            file.Content(hashing);
        }
        hashesByName[file.Path] = Convert.ToHexStringLower(hash.Hash!);
    }

    private void Write(Stream stream)
    {
        var lines = hashesByName.Select(entry => $"{entry.Value}{Separator}{entry.Key}\n");
        var content = Output.Text(string.Concat(lines));
        content(stream);
    }
}
