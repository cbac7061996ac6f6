using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The reduction in numbers, at one value of each field. <see cref="Reduction.At(double)"/> gives one.
/// </summary>
/// <remarks>
/// Vectors and matrices are in the order of <see cref="Motif.States"/>. See "The reduction" in docs/theory.md.
/// </remarks>
public sealed class LocalReduction
{
    private readonly LocalTheory theory;
    private readonly double[] values;

    /// <summary>With the derivatives by each field in turn.</summary>
    private readonly ReducedCoefficients[] byField;
    private RunTimeDistribution? runTimes;

    internal LocalReduction(LocalTheory theory, params double[] values)
    {
        this.theory = theory;
        this.values = values;
        byField = [.. Enumerable.Range(0, values.Length).Select(field => theory.At(values, field))];
        Occupancy = byField[0].Occupancy.AsReadOnly();
        Diffusion = byField[0].Diffusion;
    }

    /// <summary>The value of the field.</summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="ValueOf"/>.</exception>
    public double C => ValueOf(OnlyField(nameof(C), nameof(ValueOf)));

    /// <summary>
    /// Q: minus the rate from j to i at (i, j), with columns that sum to zero; per time. Each call gives a new array.
    /// </summary>
    public double[,] Q => theory.Q(theory.WeightsAt(values));

    /// <summary>
    /// M: the decay of the mean heading, rotational diffusion included; per time. Each call gives a new array.
    /// </summary>
    public double[,] M => theory.M(theory.WeightsAt(values));

    /// <summary>M⁻¹, in units of time. Each call gives a new array.</summary>
    public double[,] InverseM => CreateMatrix.DenseOfArray(M).Inverse().ToArray();

    /// <summary>V: the share of time in each state. The shares sum to one.</summary>
    public IReadOnlyList<double> Occupancy { get; }

    /// <summary>χ, in length² per time and unit of c: the Itô drift is f = χ∇c.</summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="DriftCoefficientOf"/>.</exception>
    public double DriftCoefficient =>
        DriftCoefficientOf(OnlyField(nameof(DriftCoefficient), nameof(DriftCoefficientOf)));

    /// <summary>D: the diffusion coefficient, D0 included, in length² per time.</summary>
    public double Diffusion { get; }

    /// <summary>dD/dc, in the unit of χ.</summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="DiffusionSlopeOf"/>.</exception>
    public double DiffusionSlope => DiffusionSlopeOf(OnlyField(nameof(DiffusionSlope), nameof(DiffusionSlopeOf)));

    /// <summary>
    /// (χ − dD/dc)/D, per unit of c: the slope in c of the logarithm of the stationary density. Robots gather by its
    /// sign, not by that of χ.
    /// </summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="GatheringOf"/>.</exception>
    public double Gathering => GatheringOf(OnlyField(nameof(Gathering), nameof(GatheringOf)));

    /// <summary>The times between turns in flat fields of these values.</summary>
    public RunTimeDistribution RunTimes => runTimes ??= theory.RunTimes(theory.WeightsAt(values), [.. Occupancy]);

    /// <summary>Whether D and every χ are finite.</summary>
    internal bool IsFinite =>
        double.IsFinite(Diffusion) && Array.TrueForAll(byField, each => double.IsFinite(each.DriftCoefficient));

    /// <summary>Each field's name with its value.</summary>
    internal (string Name, double Value)[] Fields => [.. Names.Zip(values)];

    private string[] Names => theory.Coefficients.FieldNames;

    /// <summary>Gives the value of one field here.</summary>
    /// <param name="field">The field's name.</param>
    /// <returns>Its value.</returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public double ValueOf(string field) => values[FieldValues.IndexOf(field, Names)];

    /// <summary>Gives χ_k for one field c_k. The Itô drift is f = Σ χ_k∇c_k.</summary>
    /// <param name="field">The field's name.</param>
    /// <returns>χ_k, in length² per time and unit of that field.</returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public double DriftCoefficientOf(string field) => Of(field).DriftCoefficient;

    /// <summary>Gives ∂D/∂c_k for one field c_k, with the others held fixed.</summary>
    /// <param name="field">The field's name.</param>
    /// <returns>The slope, in the unit of χ_k.</returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public double DiffusionSlopeOf(string field) => Of(field).DiffusionSlope;

    /// <summary>Gives (χ_k − ∂D/∂c_k)/D for one field c_k. Robots gather up that field if it is positive.</summary>
    /// <param name="field">The field's name.</param>
    /// <returns>The gathering, per unit of that field.</returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public double GatheringOf(string field) => Of(field).NetDrift / Diffusion;

    /// <summary>Describes the reduction here.</summary>
    /// <returns>The fields, χ and D, on one line.</returns>
    public override string ToString()
    {
        string drift = byField is [var only]
            ? $"coefficient {only.DriftCoefficient.Text()}"
            : $"coefficients {Words.List(Names.Select(name => $"{DriftCoefficientOf(name).Text()} for {name}"))}";
        return $"At {Describe()}: drift {drift}, diffusion {Diffusion.Text()}";
    }

    /// <summary>"food = 0.5, light = 1".</summary>
    internal string Describe(int digits = 6) => FieldValues.Describe(Names, values, digits);

    private ReducedCoefficients Of(string field) => byField[FieldValues.IndexOf(field, Names)];

    private string OnlyField(string member, string instead) =>
        Names is [var only]
            ? only
            : throw FieldValues.NeedsOne($"LocalReduction.{member}", Names, $"Use {instead}(name).");
}
