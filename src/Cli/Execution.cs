namespace MarkovianRobots;

/// <summary>Runs one command, presents its report or its failure, and gives the exit code.</summary>
internal sealed class Execution(ToolCommand command, Call call)
{
    public int Run()
    {
        int code;
        try
        {
            LinearAlgebraProvider.Require();
            code = call.Locating(() => Present(command.Run(call)));
        }
        catch (Exception error)
        {
            code = PresentFailure(error);
        }
        call.Cluster?.Leave(code);
        return code;
    }

    private int Present(Report report)
    {
        if (!call.Speaks)
            return Tool.Done;

        call.Cancellation.ThrowIfCancellationRequested();
        call.Heartbeat.Stop();
        report.Notices = call.Notices;

        // The result is printed first, so that a full disk does not lose it.
        Print(report);
        if (call.OutFolder is { } folder)
            Save(report, folder);
        return report.Passed ? Tool.Done : Tool.FellShort;
    }

    private void Print(Report report)
    {
        if (call.PrintsJson)
            call.Terminal.Print(report.Json);
        else
            call.Terminal.Print(PlainText.Printable(call.Findings.Remainder(report.Summary)) + "\n");
        call.Findings.DropAnswers();
        call.Terminal.Warn(report.Warnings);
    }

    private void Save(Report report, string folder)
    {
        if (!command.SavesItself)
            report.Save(folder);
        UnfinishedValidation.RemoveFrom(folder);
        if (!call.PrintsJson)
            call.Terminal.Print($"\nThe report is {Path.Combine(folder, "report.html")}\n");
    }

    private int PresentFailure(Exception error)
    {
        call.Heartbeat.Stop();
        string? rescueFolder = TryRescue();
        var (code, message) = Explain(error, rescueFolder);
        call.Terminal.Complain("error", message);
        return code;
    }

    // A failure here must not hide the one that ended the run.
    private string? TryRescue()
    {
        try
        {
            return call.Findings.Rescue(call.OutFolder);
        }
        catch (Exception error) when (error is StudyException or IOException)
        {
            call.Terminal.Complain("error", error.Message);
            return null;
        }
    }

    private (int Code, string Message) Explain(Exception error, string? rescueFolder)
    {
        const string NoMemory = "The machine ran out of memory. Use fewer bins or times, or a looser tolerance.";
        string rescued = rescueFolder is null ? "" : $" The solvers' results are in {rescueFolder}.";
        return error switch
        {
            StudyException => (Tool.BadInput, error.Message + rescued),
            ConvergenceException => (Tool.FellShort, error.Message + rescued),
            OperationCanceledException => (Tool.Interrupted, OnInterrupt(rescued)),
            OutOfMemoryException => (Tool.BadInput, NoMemory),
            IOException => (Tool.BadInput, $"The output could not be written: {error.Message}"),
            _ => (Tool.Defect, $"This is a defect of the tool, not of your study. Please report it.\n{error}"),
        };
    }

    private string OnInterrupt(string rescued)
    {
        if (command.SavesItself)
            return "Interrupted. Finished points are kept: run the same command to resume.";
        if (rescued.Length == 0)
            return "Interrupted. No file was changed.";
        return $"Interrupted.{rescued} No other file was changed.";
    }
}
