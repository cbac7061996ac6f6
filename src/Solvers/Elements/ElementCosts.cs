namespace MarkovianRobots;

/// <summary>
/// What an <see cref="ElementLine"/>'s operations cost, in the units of <see cref="Discretisation.Work"/>, and so
/// whether explicit time steps are cheaper than implicit ones. All factors are empirical.
/// </summary>
internal sealed class ElementCosts
{
    /// <summary>Implicit steps that even the smoothest solution takes, and those for each time and each stop.</summary>
    private const double FewestSteps = 25;

    private const double StepsPerTime = 2;
    private const double StepsPerStop = 12;

    /// <summary>Waves have died away after so many runs.</summary>
    private const double RunsOfWaves = 10;

    /// <summary>
    /// Products with A for each unit of its spectral radius times the time, if static and if changing.
    /// </summary>
    private const double StaticProducts = 0.9;

    private const double ChangingProducts = 2.5;

    /// <summary>
    /// Solves and factorisations in an implicit step of a static field; and stages in a changing one.
    /// </summary>
    private const double StaticSolves = 8;

    private const double StaticFactorisations = 0.3;
    private const double Stages = 5;

    private readonly Problem problem;
    private readonly ElementLayout layout;

    public ElementCosts(Problem problem, ElementLayout layout, double couplings)
    {
        this.problem = problem;
        this.layout = layout;
        var study = problem.Equation.Study!;
        double diffusion = study.Coefficients.Diffusivity > 0 ? 2 : 1;
        double size = layout.Channels.Length * layout.Nodes;
        double ports = layout.Channels.Length * diffusion * diffusion;
        double band = ports * (layout.Edges.IsRing ? 3 : 1.5);

        double points = layout.Elements * layout.Nodes;
        Product = 100 + points * (layout.Channels.Length * diffusion * (1 + 0.15 * layout.Nodes) + 0.25 * couplings);
        Update = 500 + 5 * points * (study.Chain.Count + study.Fields.Count);
        Solution = layout.Elements * (100 + size * (12 + 0.2 * (size + ports)) + 2 * ports * band);
        double elimination = size * size * (0.1 * size + 4) + 0.5 * ports * band * band;
        Factorisation = layout.Elements * (elimination + 600 * ports) + ports * Solution / 2;
        FactorBytes = sizeof(double) * layout.Elements * (size * (size + ports) + 3 * ports * band);
    }

    /// <summary>A product with A.</summary>
    public double Product { get; }

    /// <summary>Evaluating the coefficients at another time.</summary>
    public double Update { get; }

    public double Solution { get; }

    public double Factorisation { get; }

    public double FactorBytes { get; }

    /// <summary>Implicit steps up to the horizon. While waves last, they follow them from node to node.</summary>
    public double ImplicitSteps()
    {
        double length = layout.Mesh.Length;
        double speed = problem.Equation.Study!.Until(problem.Horizon).TopSpeed;
        double run = speed > 0 ? problem.Scales.Diffusion / speed : 0;
        double reach = Math.Min(speed * problem.Horizon, RunsOfWaves * run);
        double forWaves = reach / length * layout.Elements * layout.Nodes;
        double steps =
            FewestSteps + forWaves + StepsPerTime * problem.Times.Length + StepsPerStop * problem.Stops.Count;
        if (problem.Equation.Changes)
            return steps * Stages * (Update + Factorisation + Solution);
        return steps * (StaticSolves * Solution + StaticFactorisations * Factorisation);
    }

    /// <summary>Explicit steps up to the horizon, which are as long as stability allows.</summary>
    public double ExplicitSteps(double spectralRadius)
    {
        double each = problem.Equation.Changes ? ChangingProducts * (Product + Update) : StaticProducts * Product;
        return spectralRadius * problem.Horizon * each;
    }
}
