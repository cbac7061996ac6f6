namespace MarkovianRobots;

/// <summary>
/// Shows a validation's findings as they come, and keeps the solvers' answers for a run that is cut short.
/// </summary>
internal sealed class EarlyFindings(Terminal terminal, bool printsJson)
{
    /// <summary>Inside the folder of --out, so that its earlier results stay as they are.</summary>
    private const string Subfolder = "unfinished";

    private readonly List<string> findings = [];
    private readonly List<Answer> answers = [];

    /// <summary>A run that has finished outdates one that was cut short.</summary>
    public static void RemoveRescued(string folder) => ResultFolder.Remove(Path.Combine(folder, Subfolder));

    public void Show(string finding)
    {
        findings.Add(finding);
        if (printsJson)
            terminal.Complain("finding", finding);
        else
            terminal.Print(Drawing.Printable(finding) + "\n");
    }

    public void Keep(Answer answer) => answers.Add(answer);

    /// <summary>Once the whole result has been printed, there is nothing left to rescue.</summary>
    public void Forget() => answers.Clear();

    /// <summary>A summary without the lines that have been printed.</summary>
    public string Remainder(string summary) =>
        string.Join('\n', summary.Split('\n').Where(line => !findings.Contains(line)));

    /// <summary>Presents what the solvers have found; returns the folder that holds it, if there is one.</summary>
    public string? Rescue(string? folder)
    {
        if (answers.Count == 0)
            return null;

        var report = Reports.Unfinished(answers, findings);
        terminal.Print(printsJson ? report.Json : $"\n{report.Summary}\n");
        terminal.Warn(report.Warnings);
        if (folder is null)
            return null;

        string own = Path.Combine(folder, Subfolder);
        report.Save(own);
        return own;
    }
}
