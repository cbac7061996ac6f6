using System.Text;

namespace MarkovianRobots;

/// <summary>Reads text as editors and spreadsheets save it.</summary>
internal static class TextFile
{
    public const char ByteOrderMark = '\uFEFF';

    /// <summary>Ctrl-Z, with which DOS ends a file.</summary>
    public const char DosEndOfFile = '\u001A';

    private const int BufferSize = 1 << 14;
    private const int BytesPerMegabyte = 1 << 20;

    /// <summary>So many bytes are looked at to tell the kind of a file, and a wide encoding.</summary>
    private const int StartLength = 2000;

    private const int WindowsWesternCodePage = 1252;

    /// <summary>In UTF-16, so many zero bytes on one side excuse one on the other, as in U+0100. Empirical.</summary>
    private const int ZerosPerStrayZero = 8;

    /// <summary>The whole text, with \n for every line end.</summary>
    public static string Read(string path, int limit)
    {
        using var stream = Open(path, limit);
        using var reader = new StreamReader(stream, EncodingOf(stream), detectEncodingFromByteOrderMarks: false);
        string text = reader.ReadToEnd();
        if (text.Contains('\0', StringComparison.Ordinal))
            throw NotText(path);
        return Tidy(text);
    }

    /// <summary>Opens a file as a stream that can seek. A pipe is first read into memory.</summary>
    public static Stream Open(string path, long limit)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (file.CanSeek && file.Length > 0 && file.Length <= limit)
                return file;

            using (file)
            {
                if (file.CanSeek && file.Length > limit)
                    throw TooLarge(path, limit);
                return InMemory(file, path, Math.Min(limit, Limits.PipeBytes));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StudyException(WhyUnreadable(path, error), "Check the path.", file: path);
        }
    }

    /// <summary>The first bytes of a stream, which is left at its start.</summary>
    public static byte[] Start(Stream stream)
    {
        var bytes = new byte[StartLength];
        stream.Position = 0;
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return bytes[..count];
    }

    /// <summary>The first characters of a stream, of which only the ASCII ones can be trusted.</summary>
    public static string StartOfText(Stream stream)
    {
        byte[] start = Start(stream);
        var encoding = WideEncoding(start) ?? Encoding.UTF8;
        return encoding.GetString(start).TrimStart(ByteOrderMark);
    }

    /// <summary>Without a byte-order mark, text is UTF-8 if it can be, and otherwise Windows-1252.</summary>
    public static Encoding EncodingOf(Stream stream)
    {
        if (WideEncoding(Start(stream)) is { } wide)
            return wide;
        if (IsUtf8(stream))
            return Encoding.UTF8;
        return CodePagesEncodingProvider.Instance.GetEncoding(WindowsWesternCodePage)!;
    }

    public static StudyException NotText(string path) =>
        new("The file is not text.", "Save it as plain text; a spreadsheet as CSV or .xlsx.", file: path);

    /// <summary>The text with \n for every line end, and without marks of byte order or of its end.</summary>
    public static string Tidy(string text) =>
        text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .ReplaceLineEndings("\n")
            .Replace(ByteOrderMark.ToString(), "", StringComparison.Ordinal)
            .TrimEnd(DosEndOfFile);

    private static string WhyUnreadable(string path, Exception error)
    {
        if (Directory.Exists(path))
            return "This is a folder, not a file.";
        if (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
            return "There is no such file.";
        return $"The file cannot be read: {error.Message}";
    }

    private static StudyException TooLarge(string path, long limit) =>
        new(
            $"The file is larger than the limit of {limit / BytesPerMegabyte} MB.",
            "Check that it is the right file, or make it smaller.",
            file: path
        );

    // A pipe or a device has no length, so the limit is checked while reading.
    private static MemoryStream InMemory(Stream stream, string path, long limit)
    {
        var bytes = new MemoryStream();
        var buffer = new byte[BufferSize];
        int count = stream.Read(buffer);
        while (count > 0)
        {
            if (bytes.Length + count > limit)
                throw TooLarge(path, limit);
            bytes.Write(buffer, 0, count);
            count = stream.Read(buffer);
        }
        bytes.Position = 0;
        return bytes;
    }

    /// <summary>UTF-32 or UTF-16, if the first bytes show one; otherwise null.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        if (start.StartsWith(Encoding.UTF32.Preamble))
            return Encoding.UTF32;
        if (start.StartsWith(Encoding.Unicode.Preamble))
            return Encoding.Unicode;
        if (start.StartsWith(Encoding.BigEndianUnicode.Preamble))
            return Encoding.BigEndianUnicode;
        return UnmarkedUtf16(start);
    }

    /// <summary>Without a mark, UTF-16 shows by its zero bytes, all in odd or all in even places.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        int evenZeros = 0;
        int oddZeros = 0;
        for (int i = 0; i < start.Length; i++)
        {
            if (start[i] != 0)
                continue;
            if (i % 2 == 0)
                evenZeros++;
            else
                oddZeros++;
        }

        int characters = start.Length / sizeof(char);
        bool Prevail(int zeros, int strayZeros) => zeros > characters / 2 && strayZeros <= zeros / ZerosPerStrayZero;

        if (Prevail(oddZeros, evenZeros))
            return Encoding.Unicode;
        return Prevail(evenZeros, oddZeros) ? Encoding.BigEndianUnicode : null;
    }

    /// <summary>Decodes the whole stream, which is left at its start.</summary>
    private static bool IsUtf8(Stream stream)
    {
        var decoder = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true).GetDecoder();
        var bytes = new byte[BufferSize];
        var characters = new char[Encoding.UTF8.GetMaxCharCount(BufferSize)];
        try
        {
            int count;
            do
            {
                count = stream.Read(bytes);
                decoder.GetChars(bytes.AsSpan(0, count), characters, flush: count == 0);
            } while (count > 0);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
        finally
        {
            stream.Position = 0;
        }
    }
}
