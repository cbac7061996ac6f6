namespace MarkovianRobots;

/// <summary>Where the tool writes. A progress bar is drawn only on a terminal, and only once a run has taken a moment.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, bool ShowsProgress = false) : IProgress<double>
{
    private const int Width = 30;
    private readonly Lock gate = new();
    private readonly long started = Environment.TickCount64;
    private long drawn;

    public void Report(double value)
    {
        long now = Environment.TickCount64;
        if (!ShowsProgress || now - started < 400 || now - drawn < 100) return;
        lock (gate)
        {
            drawn = now;
            int filled = (int)(Width * Math.Clamp(value, 0, 1));
            Errors.Write($"\r[{new string('#', filled)}{new string('.', Width - filled)}] {(int)(100 * value),3} %  {(now - started) / 1000} s");
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (drawn > 0) Errors.Write($"\r{new string(' ', Width + 20)}\r");
            drawn = 0;
        }
    }

    /// <summary>Writes a message, without any control characters that a file put into it.</summary>
    public void Complain(string kind, string message)
    {
        ClearProgress();
        Errors.WriteLine($"{kind}: {Drawing.Printable(message)}");
    }
}
