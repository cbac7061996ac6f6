namespace MarkovianRobots.Tests;

/// <summary>Command lines as a user would type them.</summary>
internal static class ToolLine
{
    /// <summary>The words of a line, with the name of a case replaced by its path, and then any further ones.</summary>
    public static string[] Arguments(string line, params string[] further) =>
        [.. line.Split(' ').Select(PathIfCase), .. further];

    private static string PathIfCase(string word) => File.Exists(CasePath(word)) ? CasePath(word) : word;
}
