namespace MarkovianRobots;

/// <summary>
/// Bad input, or a request for a result that does not exist. The message gives the place, the cause and the remedy.
/// </summary>
public sealed class StudyException : Exception
{
    internal StudyException(string cause, string remedy, string? subject = null, string? file = null, int? line = null)
        : base($"{Place(file, line)}{cause} {remedy}")
    {
        Cause = cause;
        Remedy = remedy;
        Subject = subject;
        File = file;
        Line = line;
    }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <summary>The file at fault, if the input came from one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from one, if it is known.</summary>
    public int? Line { get; }

    /// <summary>The part of a study at fault, such as "field". A reader maps it to a line.</summary>
    internal string? Subject { get; }

    /// <summary>Whether more memory would lift the refusal.</summary>
    internal bool LackedResources { get; init; }

    /// <summary>This error with a place, unless it names a file already.</summary>
    internal StudyException At(string? file, int? line) =>
        File is null ? new(Cause, Remedy, Subject, file, Line ?? line) { LackedResources = LackedResources } : this;

    private static string Place(string? file, int? line) =>
        (file, line) switch
        {
            (null, null) => "",
            (null, _) => $"line {line}: ",
            (_, null) => $"{file}: ",
            _ => $"{file}:{line}: ",
        };
}
