namespace MarkovianRobots;

/// <summary>The speeds and the rotational diffusivities over a row of points, each by [state][point].</summary>
/// <param name="Speeds">v.</param>
/// <param name="RotationalDiffusivities">Dr.</param>
/// <param name="Profiles">
/// How a state's robots are spread within one of a grid's volumes, up to a factor; null where that is evenly. Without
/// D0 it is v·P that is continuous, so they are spread as 1/v. Coefficients that are averaged with this weight keep the
/// scheme's order across a jump in the speed.
/// </param>
internal sealed record MotionRows(double[][] Speeds, double[][] RotationalDiffusivities, double[]?[] Profiles);
