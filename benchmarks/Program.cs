using MarkovianRobots.Benchmarks;

if (args is ["job", var name, var size])
{
    Scaling.RunJob(name, int.Parse(size, null));
    return;
}
if (args is ["read", var path])
{
    Reading.RunJob(path);
    return;
}
(string Name, Action Run)[] parts =
[
    ("robots", Robots.Race),
    ("solvers", Solvers.Race),
    ("spectral", Solvers.RaceSpectral),
    ("chase", Solvers.RaceChase),
    ("threads", Solvers.Threads),
    ("scaling", Scaling.Measure),
    ("sweeps", Scaling.Sweeps),
    ("bias", Robots.Bias),
    ("plot", Solvers.Plot),
    ("reading", Reading.Measure),
];
string[] names = [.. parts.Select(part => part.Name)];
if (args.Except(names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no part \"{unknown}\". Use {string.Join(", ", names)}.");
    Environment.Exit(2);
}
Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription}, AVX-512: {System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated}"
);
foreach (var part in parts.Where(part => args.Length == 0 || args.Contains(part.Name)))
    part.Run();
