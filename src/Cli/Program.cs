using System.Runtime.InteropServices;
using System.Text;
using MarkovianRobots;

using var interrupt = new CancellationTokenSource();
var utf8 = new UTF8Encoding(false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true };
using var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
var terminal = new Terminal(output, TextWriter.Synchronized(errors), IsInteractive: !Console.IsErrorRedirected);

// The run is asked to stop. If it is in a step that does not listen, the process ends anyway, but never while files are being written.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    interrupt.Cancel();
    Task.Delay(TimeSpan.FromSeconds(2), CancellationToken.None)
        .ContinueWith(
            _ =>
            {
                lock (Output.Writing)
                    Environment.Exit(Tool.Interrupted);
            },
            TaskScheduler.Default
        );
}

using var control = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(args, terminal, interrupt.Token);
