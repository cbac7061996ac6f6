using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>The master equation in Fourier modes, which a smooth ring gets in time.</summary>
public class RingTests
{
    private const int Bins = 8;

    private static readonly Formula Wave = 0.5 + 0.4 * Sin(2 * Pi * x);
    private static readonly Start Hump = Start.FromDensity(Exp(2 * Cos(2 * Pi * x + 1)));

    [TestCase(0.5, 0.0, 7.0)]
    [TestCase(0.0001, 0.0, 40.0)]
    [TestCase(3.0, 0.002, 2.0)]
    public void A_single_wave_rings_down_as_the_telegraph_equation_says(double rate, double diffusivity, double time)
    {
        var robot = new Robot(Catalogue.Memoryless(rate, Turn.Reverse), speed: 1, diffusivity: diffusivity);
        var study = new Study(robot, Arena.Line(1, 0, Wall.Periodic), Start.FromDensity(1 + Sin(2 * Pi * x)));
        var density = MasterEquation.Evolve(study, [time], tolerance: 1e-10, bins: [2]).Densities[0];

        double frequency = Math.Sqrt(Math.Tau * Math.Tau - rate * rate);
        double decay = Math.Exp(-(rate + diffusivity * Math.Tau * Math.Tau) * time);
        double amplitude = decay * (Math.Cos(frequency * time) + rate / frequency * Math.Sin(frequency * time));
        Assert.That(ModesServe(study, time));
        Assert.That(density[0], Is.EqualTo(1 + amplitude * 2 / Math.PI).Within(1e-10));
    }

    [TestCase(0.0, 0.0, false)]
    [TestCase(0.37, 0.002, false)]
    [TestCase(0.0, 0.002, true)]
    public void Modes_and_differences_agree_in_every_component(double travel, double diffusivity, bool speedVaries)
    {
        const double Time = 0.8;
        var motif = Catalogue.Motif1(3 * c + 1, 2, Turn.MeanCosine(-c));
        var speeds = PerState.Of(("1", speedVaries ? 0.5 + c : 1), ("2", 0.3));
        var arena = Arena.Line(1, Wave, Wall.Periodic).WithFieldVelocity(travel);
        var study = new Study(new Robot(motif, speeds, diffusivity: diffusivity), arena, Hump);
        var modal = MasterEquation.Evolve(study, [Time], tolerance: 1e-7, [Bins]).Densities[0];
        var onCells = MasterEquation.Evolve(study, [Time], 1e-6, [Bins], new() { Cells = [800] }).Densities[0];

        // The second order of the cells leaves this much.
        const double CellError = 1e-4;
        Assert.That(ModesServe(study, Time));
        Assert.That(modal.Values, Is.EqualTo(onCells.Values).Within(CellError));
        Assert.That(modal.InState("2", heading: 1), Is.EqualTo(onCells.InState("2", heading: 1)).Within(CellError));
        Assert.That(modal.Current(), Is.EqualTo(onCells.Current()).Within(CellError));
        Assert.That(modal.PeakPosition![0], Is.EqualTo(onCells.PeakPosition![0]).Within(CellError));
        Assert.That(modal.Mass, Is.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void The_error_stays_within_its_estimate([Range(1, 6)] int seed)
    {
        const double Time = 1.25;
        const double LatticeError = 2e-7;
        var random = RandomMotif.Seeded(seed, 4) with { Dimension = 1 };
        var motif = random.Motif(arrow => RandomMotif.RateOf(arrow) / 3);
        var study = new Study(new Robot(motif, speed: 1), Arena.Line(1, Wave, Wall.Periodic), Hump);
        var density = MasterEquation.Evolve(study, [Time], tolerance: 1e-3, [Bins]).Densities[0];

        double error = Distance(density.Values.Select(value => value / Bins), LatticeSolver.Solve(study, Time, Bins));
        Assert.That(ModesServe(study, Time));
        Assert.That(error, Is.LessThan(density.ErrorEstimate + LatticeError));
    }

    [TestCase("1 + x", 1.0)]
    [TestCase("abs(x - 0.5)", 1.0)]
    [TestCase("exp(-(sin(pi*(x - 0.3))/1e-4)^2)", 1.0)]
    [TestCase("1", 1e6)]
    public void Rough_starts_and_late_times_are_left_to_elements(string start, double time)
    {
        var study = new Study(new Robot(Tumbler, 1), Arena.Line(1, Wave, Wall.Periodic), Start.FromDensity(start));
        Assert.That(ModesServe(study, time), Is.False);
    }

    private static bool ModesServe(Study study, double time)
    {
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(equation, Question.InTime, Binning.For(study.Arena, [Bins]), [time], new(), default);
        return SpectralGrids.For(problem) is not null;
    }
}
