using System.Globalization;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// A job's finished points, in points.log: a header with the format and the job's fingerprint, then the line
/// "point checksum row" for each point.
/// </summary>
/// <remarks>
/// A line is appended whole, so a kill can tear only the last; any line that fails its checksum is computed again.
/// Of several lines for one point, the last counts.
/// </remarks>
internal sealed class Journal : IDisposable
{
    private const string FileName = "points.log";
    private const string Format = "markovian-robots-sweep 1";
    private const int ReadBufferBytes = 1 << 16;

    // The parameters of the 32-bit FNV-1a hash.
    private const uint FnvOffsetBasis = 2166136261;
    private const uint FnvPrime = 16777619;

    private readonly string folder;
    private readonly string path;
    private readonly FileStream stream;

    private Journal(string folder)
    {
        this.folder = folder;
        path = Path.Combine(folder, FileName);
        stream = OpenAlone(path);
    }

    /// <summary>Opens or starts a folder's journal, for this process alone.</summary>
    /// <param name="folder">The folder, which is made if need be.</param>
    /// <param name="fingerprint">The job. A journal of another is refused.</param>
    /// <param name="rows">A place for each point, into which the rows that the journal holds are put.</param>
    public static Journal Resume(string folder, string fingerprint, string?[] rows)
    {
        Output.Prepare(folder);
        var journal = new Journal(folder);
        try
        {
            journal.Load($"{Format} {fingerprint}", rows);
            return journal;
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public void Add(int point, string row) => Append(Line(point, row));

    public void Dispose() => stream.Dispose();

    // Without a buffer, each line reaches the system as it is added.
    private static FileStream OpenAlone(string path)
    {
        FileStream? opened = null;
        void Open() => opened = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

        Output.Guarded(path, Open);
        return opened!;
    }

    private static string Line(int point, string row) => $"{point} {Checksum(point, row):x8} {row}";

    private static uint Checksum(int point, string row)
    {
        uint hash = FnvOffsetBasis ^ (uint)point;
        foreach (char letter in row)
            hash = (hash ^ letter) * FnvPrime;
        return hash;
    }

    private static void RestoreIfWhole(string line, string?[] rows)
    {
        if (line.Split(' ', 3) is not [var number, _, var row])
            return;
        if (!int.TryParse(number, CultureInfo.InvariantCulture, out int point))
            return;
        if (point >= 0 && point < rows.Length && Line(point, row) == line)
            rows[point] = row;
    }

    private void Load(string header, string?[] rows)
    {
        using var reader = new StreamReader(stream, Encoding.UTF8, leaveOpen: true, bufferSize: ReadBufferBytes);
        string firstLine = reader.ReadLine() ?? "";
        bool hasHeader = firstLine == header;

        // A new file has none of the header, and one whose first run was killed at once may have a part.
        bool isUnstarted = !hasHeader && header.StartsWith(firstLine, StringComparison.Ordinal) && reader.EndOfStream;
        if (!hasHeader && !isUnstarted)
        {
            throw new StudyException(
                "This folder holds a sweep of another study, or with other values or settings, "
                    + "so it cannot be resumed.",
                "Choose another folder, or delete this one to start afresh.",
                file: folder
            );
        }

        while (reader.ReadLine() is { } line)
            RestoreIfWhole(line, rows);

        // Complete the header, or end a torn line, so that the next point has a line of its own.
        stream.Position = Math.Max(0, stream.Length - 1);
        bool endsInNewline = stream.ReadByte() == '\n';
        if (!endsInNewline || !hasHeader)
            Append(header[firstLine.Length..]);
    }

    private void Append(string line) => Output.Guarded(path, () => stream.Write(Encoding.UTF8.GetBytes(line + "\n")));
}
