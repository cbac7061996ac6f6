namespace MarkovianRobots.Benchmarks;

/// <summary>A time in seconds, and the error of what was computed in it (NaN if that was not measured).</summary>
internal readonly record struct Timing(double Seconds, double Error = double.NaN)
{
    /// <summary>The threads of OpenBLAS on which a Python peer was fastest.</summary>
    public int? Threads { get; init; }

    public override string ToString()
    {
        string time = Seconds < 1 ? $"{Table.Round(1e3 * Seconds)} ms" : $"{Table.Round(Seconds)} s";
        string error = double.IsNaN(Error) ? "" : $", error {Error:0.0e0}";
        string threads = Threads switch
        {
            null => "",
            1 => ", one thread",
            _ => $", {Threads} threads",
        };
        return time + error + threads;
    }
}
