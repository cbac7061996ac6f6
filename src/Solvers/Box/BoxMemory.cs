using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// A rough model of the memory that a solve on a box needs. A grid that cannot be built at all gets a size that no
/// machine allows, which ends the refinement before it.
/// </summary>
internal static class BoxMemory
{
    // Beyond these, indices would overflow.
    private const double MostCells = 1e9;
    private const double MostUnknowns = 2e9;

    /// <summary>A graded axis has a dense transform, which is given up beyond this many cells.</summary>
    private const double MostGradedCells = 1200;

    // The sizes that stand for "impossible".
    private const double ImpossibleBytes = 1e12;
    private const double ImpossibleBytesPerCell = 400;
    private const double ImpossibleVectors = 1e3;

    /// <summary>A quadrature stores no cells. Its nominal size still grows with them.</summary>
    private const double QuadratureCellsPerByte = 100;

    // Empirical counts of what is held besides GMRES's basis: whole state vectors, or arrays with a value per cell.
    private const double VectorsForStaticSteps = 5;
    private const double VectorsForChangingSteps = 9;
    private const double OtherFokkerPlanckVectors = 24;
    private const double OtherMasterVectors = 5;
    private const double OtherMasterArrays = 16;

    /// <summary>The tables of spherical harmonics hold about this many doubles times (order + 2)⁴.</summary>
    private const double HarmonicTables = 6;

    /// <param name="problem">The problem.</param>
    /// <param name="cells">All the grid's cells.</param>
    /// <param name="longestGraded">The most cells along a graded axis; zero if there is none.</param>
    /// <param name="order">The master equation's highest angular order.</param>
    /// <param name="usesMultigrid">Whether that is its preconditioner.</param>
    public static double Bytes(Problem problem, double cells, double longestGraded, int order, bool usesMultigrid)
    {
        if (cells > MostCells || (!problem.IsEquilibrium && longestGraded > MostGradedCells))
            return Math.Max(ImpossibleBytes, ImpossibleBytesPerCell * cells);
        if (problem.IsEquilibrium)
            return cells / QuadratureCellsPerByte;

        return problem.Equation.Method switch
        {
            Method.FokkerPlanck => sizeof(double) * cells * (SolverVectors(problem) + OtherFokkerPlanckVectors),
            Method.Master => sizeof(double) * MasterDoubles(problem, cells, order, usesMultigrid),
            Method.Simulation => throw new UnreachableException("Robots have no grid."),
        };
    }

    /// <summary>
    /// On each level, three vectors and a matrix between the states. All levels hold twice the finest.
    /// </summary>
    public static double MultigridVectors(int states) => 2 * (3 + states);

    private static double SolverVectors(Problem problem)
    {
        if (problem.Times.Length == 0)
            return Gmres.Kept;
        return Gmres.Kept + (problem.Equation.Changes ? VectorsForChangingSteps : VectorsForStaticSteps);
    }

    private static double MasterDoubles(Problem problem, double cells, int order, bool usesMultigrid)
    {
        var coefficients = problem.Equation.Study!.Coefficients;
        int axes = problem.Axes.Length;
        double unknowns =
            cells * MasterBoxLayout.HarmonicCount(coefficients.Dimension, axes, order) * coefficients.States;
        double vectors = unknowns > MostUnknowns ? ImpossibleVectors : SolverVectors(problem) + OtherMasterVectors;

        if (coefficients.SpeedsVary)
            vectors++;
        if (usesMultigrid)
            vectors += MultigridVectors(coefficients.States);

        // Each transition's rate, and each speed or Dr that varies, is kept for each parity.
        int varying = coefficients.Speeds.Concat(coefficients.RotationalDiffusivities).Count(value => value.Varies);
        double arrays = OtherMasterArrays + Math.Pow(2, axes) * (coefficients.Chain.Count + varying);
        double tables = coefficients.Dimension == 3 ? HarmonicTables * Math.Pow(order + 2, 4) : 0;
        return unknowns * vectors + cells * arrays + tables;
    }
}
