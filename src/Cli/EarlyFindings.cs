namespace MarkovianRobots;

/// <summary>Shows a validation's findings as they come, and presents its answers if the run is cut short.</summary>
internal sealed class EarlyFindings(Terminal terminal, bool printsJson)
{
    private readonly UnfinishedValidation unfinished = new();

    public void Show(string finding)
    {
        unfinished.Add(finding);

        // The output of --json is one object and nothing else.
        if (printsJson)
            terminal.Complain("finding", finding);
        else
            terminal.Print(PlainText.Printable(finding) + "\n");
    }

    public void Keep(Answer answer) => unfinished.Add(answer);

    /// <inheritdoc cref="UnfinishedValidation.DropAnswers"/>
    public void DropAnswers() => unfinished.DropAnswers();

    /// <summary>A summary without the lines that have been shown.</summary>
    public string Remainder(string summary) =>
        string.Join('\n', summary.Split('\n').Where(line => !unfinished.Findings.Contains(line)));

    /// <summary>Presents what the solvers have found; returns the folder that holds it, if there is one.</summary>
    public string? Rescue(string? outFolder)
    {
        if (unfinished.Report() is not { } report)
            return null;

        terminal.Print(printsJson ? report.Json : $"\n{report.Summary}\n");
        terminal.Warn(report.Warnings);
        if (outFolder is null)
            return null;

        string folder = UnfinishedValidation.FolderIn(outFolder);
        report.Save(folder);
        return folder;
    }
}
