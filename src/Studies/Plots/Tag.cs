namespace MarkovianRobots;

/// <summary>
/// Writes elements of SVG, HTML and XML. It escapes nothing: users' text first goes through
/// <see cref="PlainText.Escaped"/>. An attribute whose value is null is left out.
/// </summary>
internal static class Tag
{
    /// <summary>An element with content.</summary>
    public static string Around(string name, string content, params (string Name, string? Value)[] attributes) =>
        $"<{name}{Attributes(attributes)}>{content}</{name}>";

    /// <summary>An element that closes itself.</summary>
    public static string Empty(string name, params (string Name, string? Value)[] attributes) =>
        $"<{name}{Attributes(attributes)}/>";

    private static string Attributes((string Name, string? Value)[] attributes)
    {
        string written = "";
        foreach (var (name, value) in attributes)
        {
            if (value is not null)
                written += $" {name}=\"{value}\"";
        }
        return written;
    }
}
