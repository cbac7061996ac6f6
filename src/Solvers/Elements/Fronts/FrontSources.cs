namespace MarkovianRobots;

/// <summary>The rays and the fans that a start sends out, at one fineness.</summary>
internal sealed class FrontSources
{
    /// <summary>The nodes with which a start density is integrated over each cell.</summary>
    private const int NodesInCell = 8;

    /// <summary>A fan over the headings, or over a wake, begins with so many panels.</summary>
    private const int FewestPanels = 2;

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

    /// <summary>A convoy's share of the robots that start at a place.</summary>
    public Ray Starting(Convoy convoy, double place, double mass)
    {
        double[] point = rules.Study.Arena.InFieldFrame(rules.PointAt(place, time: 0));
        double[] shares = rules.Study.StartingStates(rules.Study.Fields.At(point));
        double[] weights = Array.ConvertAll(convoy.Members, member => mass * shares[member.State] / 2);
        return Tracer.Launch(convoy, weights, place);
    }

    /// <param name="integral">Receives the rays.</param>
    /// <param name="generations">One; or from a point in 1D, up to two.</param>
    public void AddTo(FanIntegral integral, int generations)
    {
        if (problem.Start.Point is null)
        {
            AddDensity(integral);
            return;
        }

        foreach (var convoy in rules.Convoys)
        {
            var start = Starting(convoy, problem.Start.Point[problem.Axes[0]], mass: 1);
            if (rules.Study.Dimension > 1)
                AddHeadings(integral, start);
            else
                integral.Add(start.Copy());
            if (generations > 1)
                AddOffspring(integral, start.Copy());
            if (rules.Wake is { } wake && wake.DetoursOf(convoy).Length > 0)
                AddWake(integral, wake, start);
        }
    }

    /// <summary>A slab's headings are a fan.</summary>
    private void AddHeadings(FanIntegral integral, Ray start)
    {
        Ray RayAt(double share) => start.Copy() with { Cosine = Ordinates.CosineAt(share, rules.Study.Dimension) };
        integral.Add(RayAt, Mesh.Even(1, FewestPanels).Faces);
    }

    private void AddWake(FanIntegral integral, Wake wake, Ray start)
    {
        Ray RayAt(double place)
        {
            var ray = Tracer.Launch(start.Convoy, new double[2 * start.Weights.Length], place);
            Tracer.Visit(ray);
            double pattern = wake.Shape(place) * wake.PatternFactor(ray.Convoy, rules.Speed(ray.Convoy));
            Vectors.Scale(ray.Weights.AsSpan(start.Weights.Length), pattern, start.Weights);
            return ray;
        }

        var evenFaces = Mesh.Even(1, FewestPanels).Faces.Select(wake.Support.At);
        integral.Add(RayAt, evenFaces.Union(panels.Faces.Where(wake.Support.Contains)).Order());
    }

    private void AddDensity(FanIntegral integral)
    {
        double DensityAt(double place) => Math.Max(0, density.Evaluate(rules.PointAt(place, time: 0)));
        var rule = GaussBasis.Of(NodesInCell);
        var cells = panels.Split(fineness);
        var values = cells.Points(rule.Nodes).Select(DensityAt).Chunk(NodesInCell);
        double mass = values.Zip(cells.Widths, (inCell, width) => width * Vectors.Dot(inCell, rule.Weights)).Sum();
        foreach (var convoy in rules.Convoys)
            integral.Add(place => Starting(convoy, place, DensityAt(place) / mass), panels.Faces);
    }

    /// <summary>
    /// The robots that leave a ray, by the time at which they do. Its way is cut into smooth stretches.
    /// </summary>
    private void AddOffspring(FanIntegral integral, Ray parent)
    {
        double[] times = problem.Times;
        while (parent.Time < problem.Horizon && parent.Mass > RayTracer.NoMass && !Tracer.HasLeft(parent))
        {
            var before = parent.Copy();
            double end = problem.Stops.FirstOrDefault(stop => stop > before.Time, problem.Horizon);
            while (parent.Time < end && PanelOf(parent) == PanelOf(before))
                Tracer.Step(parent, end);

            int[] during = Array.FindAll(integral.AllFrames, frame =>
                times[frame] > before.Time && times[frame] < parent.Time
            );
            int[] after = Array.FindAll(integral.AllFrames, frame => times[frame] >= parent.Time);
            foreach (var convoy in rules.FedBy(parent.Convoy))
            {
                Ray BornAt(double time) => Tracer.Offspring(before, convoy, time);
                integral.Add(BornAt, new(before.Time, parent.Time), after);
                foreach (int frame in during)
                    integral.Add(BornAt, new(before.Time, times[frame]), [frame]);
            }
        }
    }

    private double PanelOf(Ray ray) => Math.Floor((double)ray.Cell / fineness);
}
