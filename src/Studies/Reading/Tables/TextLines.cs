using System.Buffers;
using System.Text;

namespace MarkovianRobots;

/// <summary>Streams the lines of a text file, in any usual encoding and with any line ends.</summary>
internal sealed class TextLines : ILineSource
{
    private const int BufferSize = 1 << 14;

    /// <summary>A Windows line end that was converted twice.</summary>
    private const string LongestLineEnd = "\r\r\n";

    /// <summary>The characters at which <see cref="string.ReplaceLineEndings()"/> too ends a line.</summary>
    private static readonly SearchValues<char> LineEnds = SearchValues.Create("\r\n\f\u0085\u2028\u2029");

    private readonly Stream stream;
    private readonly string path;
    private readonly Encoding encoding;
    private StreamReader reader;

    // The characters that are decoded and not yet handed out are buffer[start..end].
    private char[] buffer = new char[BufferSize];
    private int start;
    private int end;
    private bool isExhausted;

    /// <summary>Takes over a stream that can seek.</summary>
    public TextLines(Stream stream, string path)
    {
        this.stream = stream;
        this.path = path;
        encoding = TextFile.EncodingOf(stream);
        reader = NewReader();
    }

    public string? Sheet => null;

    private ReadOnlySpan<char> Unread => buffer.AsSpan(start, end - start);

    public bool TryRead(out ReadOnlyMemory<char> line)
    {
        // Read on until the buffer is sure to hold the line and all of its end.
        int length = Unread.IndexOfAny(LineEnds);
        while (!isExhausted && (length < 0 || length + LongestLineEnd.Length > Unread.Length))
        {
            Fill();
            length = Unread.IndexOfAny(LineEnds);
        }

        bool isLastLine = length < 0;
        if (isLastLine)
        {
            var rest = buffer.AsMemory(start, end - start);
            line = rest.TrimEnd(TextFile.DosEndOfFile).TrimStart(TextFile.ByteOrderMark);
            start = end;
            return line.Length > 0;
        }

        line = buffer.AsMemory(start, length).TrimStart(TextFile.ByteOrderMark);
        start += length + LengthOfLineEnd(Unread[length..]);
        return true;
    }

    public void Rewind()
    {
        reader.Dispose();
        reader = NewReader();
        start = 0;
        end = 0;
        isExhausted = false;
    }

    public void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    private static int LengthOfLineEnd(ReadOnlySpan<char> rest) =>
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

    /// <summary>Moves what is unread to the front of the buffer, and decodes more behind it.</summary>
    private void Fill()
    {
        Unread.CopyTo(buffer);
        end -= start;
        start = 0;
        if (end >= Limits.TableLineLength)
        {
            string cause = $"A line is longer than the limit of {Limits.TableLineLength.Count()} characters.";
            throw new StudyException(cause, "Check that it is the right file.", file: path);
        }
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * buffer.Length);

        int count = reader.ReadBlock(buffer.AsSpan(end));
        if (buffer.AsSpan(end, count).Contains('\0'))
            throw TextFile.NotText(path);
        end += count;
        isExhausted = count == 0;
    }
}
