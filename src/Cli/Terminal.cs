namespace MarkovianRobots;

/// <summary>Where the tool writes. The heartbeat may show its status while the run writes.</summary>
/// <param name="Output">Takes the results.</param>
/// <param name="Errors">Takes all else.</param>
/// <param name="IsInteractive">Whether the errors go to a screen, on which a line can be replaced.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, bool IsInteractive = false)
{
    /// <summary>A longer status would wrap on a narrow terminal, and could then not be erased.</summary>
    private const int Width = 79;

    private readonly Lock gate = new();
    private readonly HashSet<string> warned = [];
    private bool showsStatus;

    /// <summary>On a terminal, replaces the line of status; otherwise adds a line.</summary>
    public void ShowStatus(string status)
    {
        lock (gate)
        {
            if (IsInteractive)
                Errors.Write("\r" + PlainText.Printable(status, Width).PadRight(Width));
            else
                Errors.WriteLine($"progress: {status}");
            showsStatus = IsInteractive;
        }
    }

    /// <summary>Writes to the output as it is.</summary>
    public void Print(string text)
    {
        lock (gate)
        {
            ClearStatus();
            Output.Write(text);
        }
    }

    /// <summary>Writes a message, without any control characters that a file put into it.</summary>
    public void Complain(string kind, string message)
    {
        lock (gate)
        {
            ClearStatus();
            Errors.WriteLine($"{kind}: {PlainText.Printable(message)}");
        }
    }

    /// <summary>Writes each warning once, however often it comes.</summary>
    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            bool isNew = warned.Add(warning);
            if (isNew)
                Complain("warning", warning);
        }
    }

    private void ClearStatus()
    {
        if (showsStatus)
            Errors.Write($"\r{new string(' ', Width)}\r");
        showsStatus = false;
    }
}
