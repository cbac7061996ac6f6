namespace MarkovianRobots.Tests;

/// <summary>The studies and queries that the solvers' tests share.</summary>
internal static class SolverHelpers
{
    public static readonly Method[] Equations = [Method.Master, Method.FokkerPlanck];
    public static readonly Motif Tumbler = Catalogue.Motif1(9 * c + 1, 5, Turn.MeanCosine(-0.5));
    public static readonly Query Stationary = new(Exits: false);

    public static Arena Cube(int dimension, Formula field, double size = 1, Wall walls = Wall.Reflecting) =>
        new(Domain.Box([.. Enumerable.Repeat(size, dimension)], walls), field);

    public static int[] BinsAlongX(int count, int dimension) => [count, .. Enumerable.Repeat(1, dimension - 1)];

    /// <summary>The values of all densities of an answer, in a row.</summary>
    public static double[] Values(Answer answer) => [.. answer.Densities.SelectMany(density => density.Values)];
}
