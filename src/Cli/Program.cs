using System.Runtime.InteropServices;
using System.Text;
using MarkovianRobots;

using var interrupt = new CancellationTokenSource();
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true };
using var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
var terminal = new Terminal(output, TextWriter.Synchronized(errors), IsInteractive: !Console.IsErrorRedirected);

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, AskToStop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, AskToStop);
return Tool.Run(args, terminal, interrupt.Token);

// If the run is in a step that does not listen, the process ends anyway after a short grace.
void AskToStop(PosixSignalContext signal)
{
    const int GraceSeconds = 2;
    signal.Cancel = true;
    interrupt.Cancel();
    var grace = Task.Delay(TimeSpan.FromSeconds(GraceSeconds), CancellationToken.None);
    grace.ContinueWith(_ => ExitBetweenWrites(), TaskScheduler.Default);
}

static void ExitBetweenWrites()
{
    lock (Output.Writing)
        Environment.Exit(Tool.Interrupted);
}
