using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Shows a long run's status from a thread of its own, so that no step of the run can keep it silent.
/// </summary>
internal sealed class Heartbeat : IDisposable
{
    // The seconds before the first status, and between two on a terminal.
    private const double FirstPause = 0.6;
    private const double RedrawPause = 0.2;

    // In a log, so many lines would fill the time so far, with pauses within these seconds.
    private const double LinesPerElapsedTime = 10;
    private const double ShortestLogPause = 3;
    private const double LongestLogPause = 300;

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
        double pause = FirstPause;
        while (!stopped.Wait(TimeSpan.FromSeconds(pause)))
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
            pause = terminal.IsInteractive ? RedrawPause : LogPause();
        }
    }

    private double LogPause() =>
        Math.Clamp(watch.Elapsed.TotalSeconds / LinesPerElapsedTime, ShortestLogPause, LongestLogPause);
}
