using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovianRobots.Tests;

/// <summary>The README and docs/ are true: their snippets run, and their links lead somewhere.</summary>
[NonParallelizable]
public class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Root, "docs"), "*.md")
            .Select(path => "docs/" + Path.GetFileName(path))
            .Order()
            .Prepend("README.md");

    private static IEnumerable<string> PagesWithCode => Pages.Where(page => Blocks(page, "csharp").Any());

    private static IEnumerable<string> PagesWithStudies => Pages.Where(page => Blocks(page, "toml").Any());

    private static string Text(string page) => File.ReadAllText(Path.Combine(Root, page));

    private static IEnumerable<string> Found(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);

    private static IEnumerable<string> Blocks(string page, string language) =>
        Found(Text(page), $"(?s)```{language}\n(.*?)```");

    // A page's snippets are one program, compiled as a user's is: it sees only the public API. "// → text" promises that output.
    [TestCaseSource(nameof(PagesWithCode))]
    public void CSharp_snippets_compile_run_and_print_what_they_promise(string page)
    {
        string code = string.Concat(Blocks(page, "csharp"));
        string[] usings =
        [
            "System",
            "System.Linq",
            "System.Collections.Generic",
            "MarkovianRobots",
            "static MarkovianRobots.Symbols",
        ];
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path));
        using var image = new MemoryStream();
        var built = CSharpCompilation
            .Create(
                "Snippets",
                [CSharpSyntaxTree.ParseText(string.Concat(usings.Select(name => $"global using {name}; ")) + code)],
                references
            )
            .Emit(image);
        Assert.That(built.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error), Is.Empty);

        using var folder = new Folder();
        Directory.CreateDirectory(folder["examples/studies"]);
        foreach (string study in Directory.GetFiles(Path.Combine(Root, "examples", "studies")))
            File.Copy(study, folder["examples/studies/" + Path.GetFileName(study)]);
        using var printed = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        var (directory, console) = (Environment.CurrentDirectory, Console.Out);
        try
        {
            Environment.CurrentDirectory = folder.Root;
            Console.SetOut(printed);
            Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Environment.CurrentDirectory = directory;
            Console.SetOut(console);
        }
        Assert.That(
            printed.ToString(),
            Does.Match(
                "(?ms)" + string.Join(".*", Found(code, "// → (.*)").Select(promise => "^" + Regex.Escape(promise)))
            ).And.Not.Empty
        );
    }

    [TestCaseSource(nameof(PagesWithStudies))]
    public void Study_snippets_load_and_respond_to_their_field(string page)
    {
        foreach (string block in Blocks(page, "toml"))
            Assert.That(StudyFile.Parse(block).Study.Reduce().Behaviour().Responds, block);
    }

    [TestCaseSource(nameof(Pages))]
    public void Links_lead_somewhere(string page)
    {
        var broken = Found(Text(page), @"\]\(([^) ]+)\)")
            .Where(link =>
            {
                string[] parts = link.Split('#');
                string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
                return !Path.Exists(Path.Combine(Root, target))
                    || (
                        parts.Length > 1
                        && !Found(Text(target), "(?m)^#+ (.*)")
                            .Any(heading =>
                                heading.Replace(' ', '-').Equals(parts[1], StringComparison.OrdinalIgnoreCase)
                            )
                    );
            });
        Assert.That(broken, Is.Empty);
    }
}
