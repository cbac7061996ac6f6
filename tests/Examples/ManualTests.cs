using System.Globalization;
using System.Text.RegularExpressions;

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

    // A page's snippets are one program. A comment "// → text" promises a line of output that begins so.
    [TestCaseSource(nameof(PagesWithCode))]
    public void CSharp_snippets_compile_run_and_print_what_they_promise(string page)
    {
        string code = string.Concat(Blocks(page, "csharp"));
        string printed = OutputOf(UserProgram.Build(code));

        var promises = Found(code, "// → (.*)").Select(promise => "^" + Regex.Escape(promise));
        Assert.That(printed, Does.Match("(?ms)" + string.Join(".*", promises)).And.Not.Empty);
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
        var links = Found(Text(page), @"\]\(([^) ]+)\)");
        Assert.That(links.Where(link => !LeadsSomewhere(page, link)), Is.Empty);
    }

    private static bool LeadsSomewhere(string page, string link)
    {
        string[] parts = link.Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        if (!Path.Exists(Path.Combine(Root, target)))
            return false;
        if (parts is not [_, var anchor])
            return true;

        var anchors = Found(Text(target), "(?m)^#+ (.*)").Select(heading => heading.Replace(' ', '-').TrimEnd('#'));
        return anchors.Contains(anchor, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Runs a program in a folder that holds the example studies, as a clone does.</summary>
    private static string OutputOf(Action program)
    {
        using var folder = new Folder();
        Directory.CreateDirectory(folder["examples/studies"]);
        foreach (string study in Directory.GetFiles(Path.Combine(Root, "examples", "studies")))
            File.Copy(study, folder["examples/studies/" + Path.GetFileName(study)]);

        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        string directory = Environment.CurrentDirectory;
        var console = Console.Out;
        try
        {
            Environment.CurrentDirectory = folder.Root;
            Console.SetOut(printed);
            program();
        }
        finally
        {
            Environment.CurrentDirectory = directory;
            Console.SetOut(console);
        }
        return printed.ToString();
    }
}
