using System.Buffers;
using System.Text;

namespace MarkovianRobots;

/// <summary>Streams the lines of a text file, in any usual encoding and with any line ends.</summary>
internal sealed class TextLines : ILineSource
{
    private const int BufferSize = 1 << 14;
    private const string LongestEnd = "\r\r\n";
    private static readonly SearchValues<char> Ends = SearchValues.Create("\r\n\f\u0085\u2028\u2029");

    private readonly Stream stream;
    private readonly string path;
    private readonly Encoding encoding;
    private StreamReader reader;
    private char[] buffer = new char[BufferSize];
    private int start;
    private int end;
    private bool exhausted;

    /// <summary>Takes over a stream that can seek.</summary>
    public TextLines(Stream stream, string path)
    {
        this.stream = stream;
        this.path = path;
        encoding = TextFile.EncodingOf(stream);
        reader = NewReader();
    }

    public string? Sheet => null;

    public bool TryRead(out ReadOnlyMemory<char> line)
    {
        int length = Unread.IndexOfAny(Ends);
        while (!exhausted && (length < 0 || length + LongestEnd.Length > Unread.Length))
        {
            Fill();
            length = Unread.IndexOfAny(Ends);
        }
        if (length < 0)
        {
            // DOS ends a file with Ctrl-Z.
            line = buffer.AsMemory(start, end - start).TrimEnd('\u001A').TrimStart('\uFEFF');
            start = end;
            return line.Length > 0;
        }
        line = buffer.AsMemory(start, length).TrimStart('\uFEFF');
        start += length + LengthOfEnd(Unread[length..]);
        return true;
    }

    public void Rewind()
    {
        reader.Dispose();
        reader = NewReader();
        start = end = 0;
        exhausted = false;
    }

    public void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    private ReadOnlySpan<char> Unread => buffer.AsSpan(start, end - start);

    private static int LengthOfEnd(ReadOnlySpan<char> rest) =>
        rest switch
        {
            ['\r', '\n', ..] => 2,
            ['\r', '\r', '\n', ..] => 3,
            _ => 1,
        };

    private StreamReader NewReader()
    {
        stream.Position = 0;
        return new(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferSize, leaveOpen: true);
    }

    private void Fill()
    {
        Unread.CopyTo(buffer);
        end -= start;
        start = 0;
        if (end >= Limits.TableLineLength)
        {
            string cause = $"A line is longer than the limit of {Limits.TableLineLength.Count()} characters.";
            throw new StudyException(cause, "Check that it is the right file.", null, path);
        }
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * buffer.Length);

        int count = reader.ReadBlock(buffer.AsSpan(end));
        if (buffer.AsSpan(end, count).Contains('\0'))
            throw TextFile.NotText(path);
        end += count;
        exhausted = count == 0;
    }
}
