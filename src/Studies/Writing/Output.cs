using System.Text;

namespace MarkovianRobots;

/// <summary>
/// Writes files whole or not at all: each goes to a temporary name, and all are renamed only once all are on disk.
/// </summary>
internal static class Output
{
    public const string Unchanged = "Earlier results are unchanged.";

    /// <summary>Held while temporary files exist, so that an interrupt can wait for them to be gone.</summary>
    public static Lock Writing { get; } = new();

    /// <summary>The content of a text file: UTF-8, without a byte-order mark.</summary>
    public static Action<Stream> Text(string text) => stream => stream.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Creates a folder and proves that it can be written, before a long run rather than after.</summary>
    public static void Prepare(string folder) => Guarded(folder, () => Probe(folder));

    public static void WriteFile(string path, string text) => Write([new(path, Text(text))]);

    /// <summary>Writes the files and removes the stale ones, or does neither.</summary>
    /// <param name="files">The files, whose contents are written in this order.</param>
    /// <param name="stale">The paths to remove.</param>
    /// <param name="move">Stands in for renaming a file, so that tests can make it fail.</param>
    public static void Write(
        IEnumerable<PendingFile> files,
        IReadOnlyList<string>? stale = null,
        Action<string, string>? move = null
    )
    {
        using var writing = Writing.EnterScope();
        List<Replacement.Staged> staged = [];
        try
        {
            foreach (var file in files)
                Guarded(file.Path, () => Stage(file, staged));
            new Replacement(move ?? Move).Apply(staged, stale ?? []);
        }
        finally
        {
            foreach (var file in staged)
                Discard(file.Temporary);
        }
    }

    /// <summary>Runs a step that writes to a path, and turns the file system's refusal into an error of ours.</summary>
    public static void Guarded(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw CannotWrite(path, error);
        }
    }

    /// <summary>Whether an error is the file system's, rather than a defect of ours.</summary>
    public static bool IsRefusal(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or NotSupportedException
                or ArgumentException { ParamName: "path" or "value" };

    public static StudyException CannotWrite(string path, Exception refusal) =>
        new(
            $"This cannot be written: {refusal.Message.TrimEnd('.')}.",
            $"Choose a place that you may write to, with space left. {Unchanged}",
            file: path
        );

    /// <summary>A new hidden name in the folder of a path.</summary>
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

    private static void Probe(string folder)
    {
        Directory.CreateDirectory(folder);
        string path = Temporary(Path.Combine(folder, "probe"));
        using var probe = File.Create(path, bufferSize: 1, FileOptions.DeleteOnClose);
        probe.WriteByte(0);
        probe.Flush();
    }

    /// <summary>
    /// Writes a file under a temporary name. It is listed first, so that a part of one is discarded too.
    /// </summary>
    private static void Stage(PendingFile file, List<Replacement.Staged> staged)
    {
        if (Directory.Exists(file.Path))
            throw new IOException("a folder has that name");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file.Path))!);

        string temporary = Temporary(file.Path);
        staged.Add(new(temporary, file.Path));
        using var stream = File.Create(temporary);
        file.Content(stream);
        stream.Flush(flushToDisk: true);
    }

    private static void Move(string from, string to) => File.Move(from, to, overwrite: true);
}
