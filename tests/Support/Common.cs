using System.Text.Json;
using MathNet.Numerics;

[assembly: Parallelizable(ParallelScope.Children)]
[assembly: LevelOfParallelism(2)]

namespace MarkovianRobots.Tests;

/// <summary>The studies, measures and assertions that many tests share.</summary>
internal static class Common
{
    /// <summary>Fixes every property's random numbers.</summary>
    public const string Seed = "12345,67891";

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static Motif Climber { get; } = Catalogue.Motif1(9 * c + 1, 5);

    public static Study Ramp(double speed, Wall walls = Wall.Reflecting, Start start = null, double diffusivity = 0) =>
        new(new Robot(Climber, speed, diffusivity), Arena.Line(1, x, walls), start);

    public static string CasePath(string name) => Path.Combine(Root, "tests", "Cases", name + ".toml");

    public static Study Case(string name) => StudyFile.Load(CasePath(name)).Study;

    public static string InputPath(string name) => Path.Combine(Root, "tests", "Inputs", name + ".toml");

    public static Study Input(string name) => StudyFile.Load(InputPath(name)).Study;

    /// <summary>Runs the tool in this process.</summary>
    public static (int Code, string Output, string Errors) RunTool(params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        int code = Tool.Run(arguments, new(output, errors), default);
        return (code, output.ToString(), errors.ToString());
    }

    public static JsonElement ToolJson(params string[] arguments)
    {
        var (code, output, errors) = RunTool([.. arguments, "--json"]);
        Assert.That(code, Is.Zero, errors);
        return JsonDocument.Parse(output).RootElement;
    }

    public static JsonElement Expected(string name) =>
        JsonDocument.Parse(File.ReadAllText(Path.ChangeExtension(CasePath(name), "expected.json"))).RootElement;

    public static double[] Flat(JsonElement values) =>
        values.ValueKind == JsonValueKind.Array ? [.. values.EnumerateArray().SelectMany(Flat)] : [values.GetDouble()];

    /// <summary>The L1 distance, relative to the L1 norm of what is wanted.</summary>
    public static double Distance(IEnumerable<double> found, IEnumerable<double> wanted)
    {
        Assert.That(found.Count(), Is.EqualTo(wanted.Count()));
        return found.Zip(wanted, (a, b) => Math.Abs(a - b)).Sum() / wanted.Sum(Math.Abs);
    }

    /// <summary>Normalised means of a function over equal bins of a line, by a fine Gauss rule.</summary>
    public static double[] BinMeans(Func<double, double> density, int bins, double length = 1)
    {
        const int Nodes = 128;
        double Mass(int bin) => Integrate.GaussLegendre(density, length * bin / bins, length * (bin + 1) / bins, Nodes);
        double[] means = [.. Enumerable.Range(0, bins).Select(Mass)];
        return [.. means.Select(mean => mean / means.Sum() * bins / length)];
    }

    /// <summary>The order of convergence, from results on three grids that each halve the last.</summary>
    public static double Order(Func<int, IEnumerable<double>> resultAt, int coarsest)
    {
        double[][] results = [.. new[] { 1, 2, 4 }.Select(factor => resultAt(factor * coarsest).ToArray())];
        return Math.Log2(Distance(results[0], results[1]) / Distance(results[1], results[2]));
    }

    /// <summary>Whether two formulas are one rational function, in exact arithmetic.</summary>
    public static bool Identical(Formula a, Formula b) => Work.Limited(() => new Algebra().Read(a - b).IsZero);

    public static Formula Simplify(Formula formula)
    {
        var algebra = new Algebra();
        return Work.Limited(() => algebra.Write(algebra.Read(formula)));
    }

    public static void ShouldMatch(Estimate estimate, double exact, double mostError = double.PositiveInfinity)
    {
        Assert.That(estimate.Value, Is.EqualTo(exact).Within(4 * estimate.StandardError));
        Assert.That(estimate.StandardError, Is.LessThan(mostError), "the run is too small to tell");
    }

    /// <summary>Robots agree with the master equation, in a run that could have seen a given difference.</summary>
    public static Validation ShouldValidate(Study study, double sensitivity, ValidationOptions options = null)
    {
        var validation = study.Validate(options ?? new() { Bins = [study.Dimension == 1 ? 10 : 4] });
        Assert.That((validation.Agrees, validation.Converged), Is.EqualTo((true, true)), validation.ToString());
        Assert.That(validation.Sensitivity, Is.LessThan(sensitivity), validation.ToString());
        return validation;
    }

    public static StudyException Refused(Func<object> call, params string[] words)
    {
        var error = Assert.Throws<StudyException>(() => call());
        foreach (string word in words)
            Assert.That(error.Message, Does.Contain(word));
        return error;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "MarkovianRobots.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
