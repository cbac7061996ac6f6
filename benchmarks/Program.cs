// Prints the tables of docs/performance.md: those of the parts named, or all. Start it with benchmarks/run, which
// builds the peers. Expect the figures of that page on like hardware; a goal that is not met is marked "missed".
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovianRobots.Benchmarks;

// The program starts itself with these arguments, to measure work in a process of its own.
if (args is ["job", var name, var size])
{
    Jobs.RunHere(name, int.Parse(size, null));
    return;
}
if (args is ["read", var path])
{
    Reading.RunHere(path);
    return;
}

(string Name, Action Run)[] parts =
[
    ("robots", Robots.Race),
    ("solvers", Solvers.RaceFiniteDifferences),
    ("spectral", Solvers.RaceSpectral),
    ("chase", Solvers.RaceChase),
    ("points", Solvers.MeasurePointStarts),
    ("line", LineStarts.Measure),
    ("boxes", HardBoxes.Measure),
    ("threads", Solvers.MeasureThreads),
    ("scaling", Scaling.Measure),
    ("sweeps", Sweeps.Measure),
    ("bias", Bias.Measure),
    ("plot", ErrorTimePlot.Draw),
    ("reading", Reading.Measure),
    ("fit", Fits.MeasureSpeed),
    ("calibration", Fits.Calibrate),
];
string[] names = [.. parts.Select(part => part.Name)];
if (args.Except(names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no part \"{unknown}\". Use {string.Join(", ", names)}.");
    Environment.Exit(2);
}

string runtime = RuntimeInformation.FrameworkDescription;
Console.WriteLine($"{Environment.ProcessorCount} cores, {runtime}, AVX-512: {Vector512.IsHardwareAccelerated}");

string[] wanted = args.Length == 0 ? names : args;
foreach (var part in parts.Where(part => wanted.Contains(part.Name)))
    part.Run();
