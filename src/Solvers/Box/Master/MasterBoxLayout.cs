namespace MarkovianRobots;

/// <summary>
/// Which component of a <see cref="MasterBox"/>'s state vector holds which harmonic of which of the motif's states.
/// </summary>
/// <remarks>
/// The components come harmonic by harmonic, with one for each state. The first harmonic is the constant, so the
/// first components are the states' densities. For two states in 2D:
/// <code>
/// density A, density B, cos φ A, cos φ B, sin φ A, sin φ B, cos 2φ A, ...
/// </code>
/// Within a harmonic, a state's place is its <see cref="RankOf">rank</see>.
/// </remarks>
internal sealed class MasterBoxLayout
{
    /// <summary>The place of the constant among the harmonics.</summary>
    public const int ConstantHarmonic = 0;

    private readonly int busiestState;

    /// <summary>Each harmonic's place among those that are kept.</summary>
    private readonly int[] placeOfHarmonic;

    /// <param name="equation">The study's master equation.</param>
    /// <param name="axes">The number of axes that matter: two or three.</param>
    /// <param name="topOrder">The highest angular order that is kept.</param>
    public MasterBoxLayout(StudyEquation equation, int axes, int topOrder)
    {
        Harmonics = Harmonics.Of(equation.Arena.Dimension, topOrder);
        States = equation.Study.Coefficients.States;
        busiestState = BusiestState(equation);

        // In 3D, what is odd along an axis on which nothing depends stays zero.
        bool IsKept(int harmonic) => axes == BoxGrid.AxisCount || !Harmonics.All[harmonic].Parity.IsOddAlong(0);
        KeptHarmonics = [.. Enumerable.Range(0, Harmonics.All.Length).Where(IsKept)];
        placeOfHarmonic = [.. Harmonics.All.Select((_, harmonic) => Array.IndexOf(KeptHarmonics, harmonic))];
        AllComponents = [.. Enumerable.Range(0, KeptHarmonics.Length * States)];
        Parities = new Parity[KeptHarmonics.Length * States];
        for (int component = 0; component < Parities.Length; component++)
            Parities[component] = Harmonics.All[KeptHarmonics[component / States]].Parity;
    }

    public Harmonics Harmonics { get; }

    /// <summary>The harmonics that have components, as places in <see cref="Harmonics.All"/>, in order.</summary>
    public int[] KeptHarmonics { get; }

    public int States { get; }

    /// <summary>The parity of each component, which is that of its harmonic.</summary>
    public Parity[] Parities { get; }

    public int[] AllComponents { get; }

    public int Components => Parities.Length;

    /// <summary>The last density. Its row of the equation is the sum of all the densities' rows.</summary>
    public int MassRow => States - 1;

    /// <summary>The number of harmonics that are kept, without making them.</summary>
    public static int HarmonicCount(int dimension, int axes, int order)
    {
        if (dimension == 2)
            return 2 * order + 1;
        return axes == 2 ? (order + 1) * (order + 2) / 2 : (order + 1) * (order + 1);
    }

    /// <summary>The heading's component along an axis is the entry's value times its column's harmonic.</summary>
    public Harmonics.Entry HeadingAlong(int gridAxis) => Harmonics.Streaming(gridAxis, ConstantHarmonic)[0];

    /// <summary>
    /// A state's own number, except that the busiest state changes places with the last. Its row then holds the balance
    /// of all the mass, and the others are eliminated before it.
    /// </summary>
    public int RankOf(int motifState)
    {
        int last = States - 1;
        if (motifState == busiestState)
            return last;
        return motifState == last ? busiestState : motifState;
    }

    /// <summary>The component of a kept harmonic, given by its place in <see cref="Harmonics.All"/>.</summary>
    public int ComponentOf(int harmonic, int motifState) => placeOfHarmonic[harmonic] * States + RankOf(motifState);

    public int HarmonicOf(int component) => KeptHarmonics[component / States];

    /// <summary>Ranks only swap two states, so they are their own inverse.</summary>
    public int StateOf(int component) => RankOf(component % States);

    public int DensityOf(int motifState) => RankOf(motifState);

    /// <summary>The state with the largest occupancy at middling rates; the first if that is not unique.</summary>
    private static int BusiestState(StudyEquation equation)
    {
        double[] middlingRates = Array.ConvertAll(equation.Diagnosis.Exposure.Rates, rate => rate.Middle);
        double[]? occupancy = equation.Study.Chain.Occupancy(middlingRates);
        return occupancy is null ? 0 : Array.IndexOf(occupancy, occupancy.Max());
    }
}
