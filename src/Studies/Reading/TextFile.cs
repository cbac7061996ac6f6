using System.Text;

namespace MarkovianRobots;

/// <summary>Reads text as editors and spreadsheets save it.</summary>
internal static class TextFile
{
    /// <summary>The text with \n for every line end. Without a byte-order mark it is UTF-8 if it can be, and otherwise Windows-1252.</summary>
    public static string Read(string path, int limit)
    {
        using var bytes = new MemoryStream();
        try
        {
            // A pipe or a device has no length, so the limit is checked while reading too.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var buffer = new byte[1 << 16];
            for (int read; (!stream.CanSeek || stream.Length <= limit) && bytes.Length <= limit && (read = stream.Read(buffer)) > 0;) bytes.Write(buffer, 0, read);
            if (bytes.Length > limit || (stream.CanSeek && stream.Length > limit))
                throw new StudyException($"The file is larger than the limit of {limit >> 20} MB.", "Check that it is the right file, or make it smaller.", null, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StudyException(Directory.Exists(path) ? "This is a folder, not a file." : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? "There is no such file." : $"The file cannot be read: {error.Message}", "Check the path.", null, path);
        }
        string text = Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new StudyException("The file is not text.", "Save it as plain text; a spreadsheet as CSV.", null, path) : Tidy(text);
    }

    public static string Tidy(string text) => text.Replace("\r\r\n", "\n", StringComparison.Ordinal).ReplaceLineEndings("\n").Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\u001A');

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.StartsWith(Encoding.UTF32.Preamble)) return Encoding.UTF32.GetString(bytes);
        // Without a mark, UTF-16 shows by its zero bytes, all in odd or all in even places.
        int even = 0, odd = 0, seen = Math.Min(bytes.Length, 2000);
        for (int i = 0; i < seen; i++) (even, odd) = bytes[i] != 0 ? (even, odd) : i % 2 == 0 ? (even + 1, odd) : (even, odd + 1);
        if (bytes.StartsWith(Encoding.Unicode.Preamble) || (odd > seen / 4 && even < odd / 8 + 1)) return Encoding.Unicode.GetString(bytes);
        if (bytes.StartsWith(Encoding.BigEndianUnicode.Preamble) || (even > seen / 4 && odd < even / 8 + 1)) return Encoding.BigEndianUnicode.GetString(bytes);
        return (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes);
    }
}
