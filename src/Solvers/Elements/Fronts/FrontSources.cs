namespace MarkovianRobots;

/// <summary>The rays and the fans that a start sends out, at one fineness.</summary>
internal sealed class FrontSources
{
    /// <summary>A fan over a slab's headings starts with so many panels.</summary>
    private const int HeadingPanels = 8;

    /// <summary>The nodes with which a start density is integrated over each cell.</summary>
    private const int NodesInCell = 8;

    private readonly RayRules rules;
    private readonly Problem problem;
    private readonly Mesh panels;
    private readonly int fineness;
    private readonly Tape density;

    /// <param name="rules">The coefficients.</param>
    /// <param name="panels">Cells within which the coefficients and the start are smooth, and bend little.</param>
    /// <param name="fineness">The steps of a ray across each of them, and between two of the problem's stops.</param>
    public FrontSources(RayRules rules, Mesh panels, int fineness)
    {
        this.rules = rules;
        this.panels = panels;
        this.fineness = fineness;
        problem = rules.Problem;
        density = new([problem.Start.Density ?? 1], SpaceTime.Variables);
        double[] stops = problem.Stops.Count == 0 ? [] : Mesh.Graded([.. problem.Stops]).Split(fineness).Faces;
        Tracer = new(rules, panels.Split(fineness), stops);
    }

    public RayTracer Tracer { get; }

    /// <summary>
    /// From a point in 1D, the unturned robots are points, and those that have changed their velocity once end in
    /// jumps. From a density, or in a slab, the unturned ones have the jumps. What is left has only kinks.
    /// </summary>
    public static int Generations(Problem problem) =>
        problem.Start.Point is not null && problem.Arena.Dimension == 1 ? 2 : 1;

    /// <summary>A convoy's share of the robots that start at a place.</summary>
    public Ray Starting(Convoy convoy, double place, double cosine, double mass)
    {
        double[] shares = rules.Study.StartingStates(rules.Study.Fields.At(rules.PointAt(place, time: 0)));
        double[] weights = Array.ConvertAll(convoy.Members, member => mass * shares[member.State] / 2);
        return Tracer.Launch(convoy, cosine, weights, place);
    }

    public void AddTo(FanIntegral integral)
    {
        if (problem.Start.Point is not { } point)
        {
            AddDensity(integral);
            return;
        }

        double place = point[problem.Axes[0]];
        foreach (var convoy in rules.Convoys)
        {
            if (problem.Arena.Dimension > 1)
            {
                AddHeadings(integral, convoy, place);
                continue;
            }
            integral.Add(Starting(convoy, place, cosine: 1, mass: 1));
            AddOffspring(integral, Starting(convoy, place, cosine: 1, mass: 1));
        }
    }

    private void AddDensity(FanIntegral integral)
    {
        double DensityAt(double place) => Math.Max(0, density.Evaluate(rules.PointAt(place, time: 0)));
        var rule = GaussBasis.Of(NodesInCell);
        var cells = panels.Split(fineness);
        var values = cells.Points(rule.Nodes).Select(DensityAt).Chunk(NodesInCell);
        double mass = values.Zip(cells.Widths, (inCell, width) => width * Vectors.Dot(inCell, rule.Weights)).Sum();
        foreach (var convoy in rules.Convoys)
        {
            Ray From(double place) => Starting(convoy, place, cosine: 1, DensityAt(place) / mass);
            for (int panel = 0; panel < panels.Cells; panel++)
                integral.Add(From, new(panels.Faces[panel], panels.Faces[panel + 1]), firstFrame: 0);
        }
    }

    private void AddHeadings(FanIntegral integral, Convoy convoy, double place)
    {
        Ray Along(double share) => Starting(convoy, place, Ordinates.CosineAt(share, problem.Arena.Dimension), mass: 1);
        for (int panel = 0; panel < HeadingPanels; panel++)
            integral.Add(Along, new((double)panel / HeadingPanels, (panel + 1.0) / HeadingPanels), firstFrame: 0);
    }

    /// <summary>The robots that leave a ray, by the time at which they do. Its way is cut into smooth stretches.</summary>
    private void AddOffspring(FanIntegral integral, Ray parent)
    {
        Convoy[] fed = Array.FindAll(rules.Convoys, to => to != parent.Convoy && rules.Feeds(to, parent.Convoy));
        foreach (var (frame, time) in problem.Times.Index())
        {
            while (parent.Time < time && parent.Mass > RayTracer.NoMass && !Tracer.HasLeft(parent))
            {
                var before = parent.Copy();
                double end = Math.Min(time, problem.Stops.FirstOrDefault(stop => stop > before.Time, time));
                while (parent.Time < end && PanelOf(parent) == PanelOf(before))
                    Tracer.Step(parent, end);
                foreach (var convoy in fed)
                    integral.Add(birth => Offspring(before, convoy, birth), new(before.Time, parent.Time), frame);
            }
        }
    }

    private double PanelOf(Ray ray) => Math.Floor((double)ray.Cell / fineness);

    private Ray Offspring(Ray earlier, Convoy convoy, double time)
    {
        var parent = earlier.Copy();
        Tracer.Advance(parent, time);
        Tracer.Visit(parent);
        var rates = new double[convoy.Members.Length * parent.Weights.Length];
        rules.AddRates(convoy, parent.Convoy, 1, rates);
        double[] weights = [.. rates.Chunk(parent.Weights.Length).Select(row => Vectors.Dot(row, parent.Weights))];
        return parent with { Convoy = convoy, Weights = weights };
    }
}
