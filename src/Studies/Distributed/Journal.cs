using System.Globalization;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// A sweep's finished points, in points.log: a first line with the format and the sweep's fingerprint, then "index checksum row" for
/// each point. A line is appended whole, so a kill can tear only the last; any line that fails its checksum is computed again.
/// Of several lines for one point, the last counts.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const string Format = "markovian-robots-sweep 1";
    private readonly string path;
    private FileStream stream = null!;

    /// <summary>Opens the folder's journal for this process alone, and fills in the rows that it holds.</summary>
    public Journal(string folder, string fingerprint, string?[] rows)
    {
        Output.Prepare(folder);
        path = Path.Combine(folder, "points.log");
        Output.Guarded(path, () => stream = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0));
        try
        {
            using var reader = new StreamReader(stream, Encoding.UTF8, leaveOpen: true, bufferSize: 1 << 16);
            string header = $"{Format} {fingerprint}",
                first = reader.ReadLine() ?? "";
            if (first != header && !(header.StartsWith(first, StringComparison.Ordinal) && reader.EndOfStream))
                throw new StudyException(
                    "This folder holds a sweep of another study, or with other values or settings, so it cannot be resumed.",
                    "Choose another folder, or delete this one to start afresh.",
                    null,
                    folder
                );
            while (reader.ReadLine() is { } line)
            {
                if (
                    line.Split(' ', 3) is [var number, _, var row]
                    && int.TryParse(number, CultureInfo.InvariantCulture, out int index)
                    && (uint)index < rows.Length
                    && Line(index, row) == line
                )
                    rows[index] = row;
            }
            stream.Position = Math.Max(0, stream.Length - 1);
            if (stream.ReadByte() != '\n' || first != header)
                Append(header[first.Length..]);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public void Add(int index, string row) => Append(Line(index, row));

    public void Dispose() => stream.Dispose();

    // FNV-1a.
    private static string Line(int index, string row) =>
        $"{index} {row.Aggregate(2166136261 ^ (uint)index, (hash, letter) => (hash ^ letter) * 16777619):x8} {row}";

    private void Append(string line) => Output.Guarded(path, () => stream.Write(Encoding.UTF8.GetBytes(line + "\n")));
}
