using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Shows a long run's status from a thread of its own, so that no step of the run can keep it silent.
/// </summary>
internal sealed class Heartbeat : IDisposable
{
    /// <summary>The seconds before the first status, and between two on a terminal.</summary>
    private const double FirstPause = 0.6,
        Redraw = 0.2;

    /// <summary>In a log, lines come every tenth of the time so far, within these seconds.</summary>
    private const double ShortestPause = 3,
        LongestPause = 300;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly ManualResetEventSlim stopped = new();
    private readonly Terminal terminal;
    private readonly Thread thread;

    public Heartbeat(Terminal terminal, string firstStage)
    {
        this.terminal = terminal;
        Clock = new(firstStage, () => watch.Elapsed.TotalSeconds);
        thread = new(Beat) { IsBackground = true };
        thread.Start();
    }

    public StageClock Clock { get; }

    /// <summary>Ends the status for good.</summary>
    public void Stop()
    {
        stopped.Set();
        thread.Join();
    }

    public void Dispose()
    {
        Stop();
        stopped.Dispose();
    }

    private void Beat()
    {
        for (double pause = FirstPause; !stopped.Wait(TimeSpan.FromSeconds(pause)); pause = NextPause())
        {
            try
            {
                terminal.ShowStatus(Clock.Status());
            }
            catch (IOException)
            {
                // A log that cannot be written is no reason to lose the run.
                return;
            }
        }
    }

    private double NextPause() =>
        terminal.IsInteractive ? Redraw : Math.Clamp(watch.Elapsed.TotalSeconds / 10, ShortestPause, LongestPause);
}
