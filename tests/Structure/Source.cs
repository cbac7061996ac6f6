using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovianRobots.Tests;

/// <summary>The product's source, for the tests that hold it to the project's rules.</summary>
internal static class Source
{
    private static readonly Lazy<SyntaxNode[]> Files = new(() => [.. Paths().Select(Parse)]);

    /// <summary>Every node of a kind, in all files.</summary>
    public static IEnumerable<T> All<T>()
        where T : SyntaxNode => Files.Value.SelectMany(file => file.DescendantNodes().OfType<T>());

    /// <summary>The file and the line of a node.</summary>
    public static string Place(SyntaxNode node) =>
        $"{node.SyntaxTree.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";

    private static IEnumerable<string> Paths() =>
        Directory
            .EnumerateFiles(Path.Combine(Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
            .Where(path => !path.Contains("/obj/", StringComparison.Ordinal))
            .Order();

    private static SyntaxNode Parse(string path) =>
        CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(Root, path)), path: path).GetRoot();
}
