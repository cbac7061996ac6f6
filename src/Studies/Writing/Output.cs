using System.Text;

namespace MarkovianRobots;

/// <summary>Writes files whole or not at all: each goes to a temporary name, and all are renamed only once all are on disk.</summary>
internal static class Output
{
    public const string Unchanged = "Earlier results are unchanged.";

    /// <summary>Held while temporary files exist, so that an interrupt can wait for them to be gone.</summary>
    public static Lock Writing { get; } = new();

    public static Action<Stream> Text(string text) => stream => stream.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Creates a folder and proves that it can be written, before a long run rather than after.</summary>
    public static void Prepare(string folder) => Guarded(folder, () =>
        {
            Directory.CreateDirectory(folder);
            using var probe = File.Create(Temporary(Path.Combine(folder, "probe")), 1, FileOptions.DeleteOnClose);
            probe.WriteByte(0);
            probe.Flush();
        });

    public static void WriteFile(string path, string text) => Write([(path, Text(text))]);

    /// <summary>Writes the files and removes the stale ones, or does neither.</summary>
    public static void Write(
        IEnumerable<(string Path, Action<Stream> Content)> files,
        IReadOnlyList<string>? stale = null,
        Action<string, string>? move = null
    )
    {
        using var writing = Writing.EnterScope();
        List<(string Temporary, string Path)> written = [];
        try
        {
            foreach (var (path, content) in files)
            {
                Guarded(path, () =>
                {
                    if (Directory.Exists(path))
                        throw new IOException("a folder has that name");
                    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                    written.Add((Temporary(path), path));
                    using var stream = File.Create(written[^1].Temporary);
                    content(stream);
                    stream.Flush(flushToDisk: true);
                });
            }
            new Replacement(move ?? Move).Apply(written, stale ?? []);
        }
        finally
        {
            foreach (var (temporary, _) in written)
                Discard(temporary);
        }
    }

    public static void Guarded(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new StudyException(
                $"This cannot be written: {error.Message.TrimEnd('.')}.",
                $"Choose a place that you may write to, with space left. {Unchanged}",
                file: path
            );
        }
    }

    /// <summary>Whether an error is the file system's, rather than a defect of ours.</summary>
    public static bool IsRefusal(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or NotSupportedException
                or ArgumentException { ParamName: "path" or "value" };

    public static string Temporary(string path) =>
        Path.Combine(Path.GetDirectoryName(path) ?? "", $".{Guid.NewGuid():N}.tmp");

    /// <summary>Deletes a temporary file, if it can.</summary>
    public static void Discard(string temporary)
    {
        try
        {
            File.Delete(temporary);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // A hidden file that stays behind must not hide what became of the results.
        }
    }

    private static void Move(string from, string to) => File.Move(from, to, overwrite: true);
}
