using MarkovianRobots.Benchmarks;

if (args is ["job", var name, var size])
{
    Scaling.RunJob(name, int.Parse(size, null));
    return;
}
(string Name, Action Run)[] parts = [("robots", Robots.Race), ("solvers", Solvers.Race), ("scaling", Scaling.Measure), ("sweeps", Scaling.Sweeps), ("bias", Robots.Bias), ("plot", Solvers.Plot)];
Console.WriteLine($"{Environment.ProcessorCount} cores, {System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription}, AVX-512: {System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated}");
foreach (var part in parts.Where(part => args.Length == 0 || args.Contains(part.Name))) part.Run();
