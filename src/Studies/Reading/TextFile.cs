using System.Text;

namespace MarkovianRobots;

/// <summary>Reads text as editors and spreadsheets save it.</summary>
internal static class TextFile
{
    private const int BufferSize = 1 << 14;
    private const int StartLength = 2000;

    /// <summary>The whole text, with \n for every line end.</summary>
    public static string Read(string path, int limit)
    {
        using var stream = Open(path, limit);
        using var reader = new StreamReader(stream, EncodingOf(stream), detectEncodingFromByteOrderMarks: false);
        string text = reader.ReadToEnd();
        return text.Contains('\0', StringComparison.Ordinal) ? throw NotText(path) : Tidy(text);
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
            string cause = error switch
            {
                _ when Directory.Exists(path) => "This is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "There is no such file.",
                _ => $"The file cannot be read: {error.Message}",
            };
            throw new StudyException(cause, "Check the path.", null, path);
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
        return (WideEncoding(start) ?? Encoding.UTF8).GetString(start).TrimStart('\uFEFF');
    }

    /// <summary>Without a byte-order mark, text is UTF-8 if it can be, and otherwise Windows-1252.</summary>
    public static Encoding EncodingOf(Stream stream) =>
        WideEncoding(Start(stream))
        ?? (IsUtf8(stream) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!);

    public static StudyException NotText(string path) =>
        new("The file is not text.", "Save it as plain text; a spreadsheet as CSV or .xlsx.", null, path);

    public static string Tidy(string text) =>
        text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .ReplaceLineEndings("\n")
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .TrimEnd('\u001A');

    private static StudyException TooLarge(string path, long limit) =>
        new(
            $"The file is larger than the limit of {limit >> 20} MB.",
            "Check that it is the right file, or make it smaller.",
            null,
            path
        );

    // A pipe or a device has no length, so the limit is checked while reading.
    private static MemoryStream InMemory(Stream stream, string path, long limit)
    {
        var bytes = new MemoryStream();
        var buffer = new byte[BufferSize];
        for (int count; (count = stream.Read(buffer)) > 0; )
        {
            if (bytes.Length + count > limit)
                throw TooLarge(path, limit);
            bytes.Write(buffer, 0, count);
        }
        bytes.Position = 0;
        return bytes;
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        if (start.StartsWith(Encoding.UTF32.Preamble))
            return Encoding.UTF32;
        if (start.StartsWith(Encoding.Unicode.Preamble))
            return Encoding.Unicode;
        if (start.StartsWith(Encoding.BigEndianUnicode.Preamble))
            return Encoding.BigEndianUnicode;

        // Without a mark, UTF-16 shows by its zero bytes, all in odd or all in even places.
        int even = 0,
            odd = 0;
        for (int i = 0; i < start.Length; i++)
        {
            if (start[i] != 0)
                continue;
            if (i % 2 == 0)
                even++;
            else
                odd++;
        }
        if (odd > start.Length / 4 && even < odd / 8 + 1)
            return Encoding.Unicode;
        return even > start.Length / 4 && odd < even / 8 + 1 ? Encoding.BigEndianUnicode : null;
    }

    private static bool IsUtf8(Stream stream)
    {
        var decoder = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true).GetDecoder();
        var bytes = new byte[BufferSize];
        var characters = new char[Encoding.UTF8.GetMaxCharCount(BufferSize)];
        try
        {
            for (int count = 1; count > 0; )
            {
                count = stream.Read(bytes);
                decoder.GetChars(bytes.AsSpan(0, count), characters, flush: count == 0);
            }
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
