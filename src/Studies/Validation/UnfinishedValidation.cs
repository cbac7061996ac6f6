namespace MarkovianRobots;

/// <summary>
/// What a validation has found so far, gathered from <see cref="ValidationOptions.OnAnswer"/> and
/// <see cref="ValidationOptions.OnFinding"/>, so that a run that is cut short does not lose it.
/// </summary>
internal sealed class UnfinishedValidation
{
    /// <summary>Inside the folder of results, so that its earlier ones stay as they are.</summary>
    private const string Subfolder = "unfinished";

    private readonly List<string> findings = [];
    private readonly List<Answer> answers = [];

    public IReadOnlyList<string> Findings => findings;

    /// <summary>Where in a folder of results its report is saved.</summary>
    public static string FolderIn(string folder) => Path.Combine(folder, Subfolder);

    /// <summary>Removes that report, which a run that has finished outdates.</summary>
    public static void RemoveFrom(string folder) => ResultFolder.Remove(FolderIn(folder));

    public void Add(string finding) => findings.Add(finding);

    public void Add(Answer answer) => answers.Add(answer);

    /// <summary>Once the whole result has been given out, there is nothing left to rescue.</summary>
    public void DropAnswers() => answers.Clear();

    /// <summary>The report of the answers so far; null if there are none.</summary>
    public Report? Report() => answers.Count == 0 ? null : UnfinishedReport.Of(answers, findings);
}
