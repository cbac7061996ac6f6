using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovianRobots.Tests;

/// <summary>Compiles C# as a user's program is: it sees only the public API.</summary>
internal static class UserProgram
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using MarkovianRobots;
        global using static MarkovianRobots.Symbols;
        """;

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>The compiler's errors for some top-level statements.</summary>
    public static IEnumerable<Diagnostic> Errors(string code) => Compilation(code).GetDiagnostics().Where(IsError);

    /// <summary>Builds top-level statements, and returns what runs them.</summary>
    public static Action Build(string code)
    {
        using var image = new MemoryStream();
        Assert.That(Compilation(code).Emit(image).Diagnostics.Where(IsError), Is.Empty);
        var entryPoint = Assembly.Load(image.ToArray()).EntryPoint;
        return () => entryPoint.Invoke(null, [Array.Empty<string>()]);
    }

    private static bool IsError(Diagnostic found) => found.Severity == DiagnosticSeverity.Error;

    private static CSharpCompilation Compilation(string code) =>
        CSharpCompilation.Create(
            "Snippets",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(code)],
            References
        );
}
