namespace MarkovianRobots.Benchmarks;

/// <summary>
/// The overhead of sweeps. Expect a point to cost no more in a long sweep than in a short one, and two MPI ranks to be
/// nearly twice as fast as one.
/// </summary>
internal static class Sweeps
{
    private const string StudyPath = "examples/studies/ramp.toml";
    private const string RanksFolder = "artifacts/ranks";
    private const int ShortPoints = 1000;
    private const int LongPoints = 100_000;
    private const double GrowthGoal = 1;
    private const double TwoRanksGoal = 1.7;

    public static void Run(int points) => Sweep.Run(StudyFile.Load(StudyPath), [Variation.Linear("k", 0, 9, points)]);

    public static void Measure()
    {
        double growth = GrowthOfCostPerPoint();
        double speedUp = SecondsOnRanks(1) / SecondsOnRanks(2);

        Table.Header("Work", "Figure", "Goal");
        Table.Row(
            $"Cost of a point in a sweep of {LongPoints:N0}, over one of {ShortPoints:N0}",
            $"{growth:0.00}",
            Table.Goal($"{GrowthGoal:0.0}", Math.Round(growth, 1) <= GrowthGoal)
        );
        Table.Row(
            "Two single-threaded MPI ranks over one, whole process",
            Table.Round(speedUp),
            Table.AtLeast(TwoRanksGoal, speedUp)
        );
    }

    // Both sides do as many points, so that neither is the best of several.
    private static double GrowthOfCostPerPoint()
    {
        const int ShortSweeps = LongPoints / ShortPoints;
        static double HalfOfShortSweeps() =>
            Enumerable.Range(0, ShortSweeps / 2).Sum(_ => Time.Once(() => Run(ShortPoints)));

        Time.Warm(() => Run(ShortPoints));
        double before = HalfOfShortSweeps();
        double longSweep = Time.Once(() => Run(LongPoints));
        double after = HalfOfShortSweeps();
        return longSweep / (before + after);
    }

    private static double SecondsOnRanks(int ranks)
    {
        string launcher = $"UCX_TLS=self,sm mpirun.mpich -launcher fork -hosts 127.0.0.1 -iface lo -n {ranks}";
        string sweep =
            $"{Shell.Tool} sweep {StudyPath} --set v=0.2 --vary k=0:9:100 "
            + $"--method ibm --robots 2048 --duration 6000 --threads 1 --out {RanksFolder}";

        // A sweep would resume from what the last one left.
        return Shell.WallTime($"rm -rf {RanksFolder} && {launcher} {sweep}").Seconds;
    }
}
