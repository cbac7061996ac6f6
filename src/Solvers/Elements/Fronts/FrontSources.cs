namespace MarkovianRobots;

/// <summary>The rays and the fans that a start sends out, at one fineness.</summary>
internal sealed class FrontSources
{
    /// <summary>The nodes with which a start density is integrated over each cell.</summary>
    private const int NodesInCell = 8;

    /// <summary>Robots that change twice are followed over stretches of so many panels. Empirical.</summary>
    private const double PanelsInStretch = 4;

    /// <summary>No work allows as many.</summary>
    private const int MostPanels = 100_000;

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

    /// <summary>The work of the third generation at one time. Only a point has one.</summary>
    public double WorkOfTwoChanges(double time)
    {
        // In a changing field no ray can use another's steps.
        double perRay = problem.Equation.Changes ? 1 + PanelsOnWay(time) : 1;
        return perRay * AllTwoChanges().Count() * TwoChanges.Work(PanelsOnWay(time), LinePanels(time));
    }

    /// <summary>A convoy's share of the robots that start at a place.</summary>
    public Ray Starting(Convoy convoy, double place, double mass)
    {
        double[] shares = rules.Study.StartingStates(rules.Study.Fields.At(rules.PointAt(place, time: 0)));
        double[] weights = Array.ConvertAll(convoy.Members, member => mass * shares[member.State] / 2);
        return Tracer.Launch(convoy, weights, place);
    }

    /// <param name="integral">Receives the rays.</param>
    /// <param name="generations">One; or from a point, up to three.</param>
    public void AddTo(FanIntegral integral, int generations)
    {
        if (problem.Start.Point is null)
        {
            AddDensity(integral);
            return;
        }

        foreach (var convoy in rules.Convoys)
        {
            integral.Add(FromPoint(convoy));
            if (generations > 1)
                AddOffspring(integral, FromPoint(convoy));
        }

        foreach (var robots in generations > 2 ? AllTwoChanges() : [])
        {
            foreach (var (frame, time) in problem.Times.Index())
                robots.AddTo(integral, frame, PanelsOnWay(time), LinePanels(time));
        }
    }

    private Ray FromPoint(Convoy convoy) => Starting(convoy, problem.Start.Point![problem.Axes[0]], mass: 1);

    private IEnumerable<TwoChanges> AllTwoChanges()
    {
        var starts = rules.Convoys.Select(convoy => FromPoint(convoy)).Where(ray => ray.Mass > 0);
        return starts.SelectMany(start => TwoChanges.From(Tracer, start));
    }

    /// <summary>How many stretches of the narrowest panels, or of the time's stops, the fastest ray passes.</summary>
    private int PanelsOnWay(double time)
    {
        double speed = rules.Study.Until(problem.Horizon).TopSpeed + Math.Abs(rules.FrameVelocity);
        double narrowest = Math.Max(panels.Widths.Min(), panels.Length / panels.Cells / 2);
        double passed = Math.Max(speed * time / narrowest, problem.Stops.Count(stop => stop < time));
        return (int)Math.Min(MostPanels, 1 + passed / PanelsInStretch);
    }

    /// <summary>Each fineness has other panels, so that two do not agree by sharing them.</summary>
    private int LinePanels(double time) => PanelsOnWay(time) + int.Log2(fineness) - 1;

    private void AddDensity(FanIntegral integral)
    {
        double DensityAt(double place) => Math.Max(0, density.Evaluate(rules.PointAt(place, time: 0)));
        var rule = GaussBasis.Of(NodesInCell);
        var cells = panels.Split(fineness);
        var values = cells.Points(rule.Nodes).Select(DensityAt).Chunk(NodesInCell);
        double mass = values.Zip(cells.Widths, (inCell, width) => width * Vectors.Dot(inCell, rule.Weights)).Sum();
        foreach (var convoy in rules.Convoys)
            integral.Add(place => Starting(convoy, place, DensityAt(place) / mass), panels, frames: ..);
    }

    /// <summary>
    /// The robots that leave a ray, by the time at which they do. Its way is cut into smooth stretches.
    /// </summary>
    private void AddOffspring(FanIntegral integral, Ray parent)
    {
        foreach (var (frame, time) in problem.Times.Index())
        {
            while (parent.Time < time && parent.Mass > RayTracer.NoMass && !Tracer.HasLeft(parent))
            {
                var before = parent.Copy();
                double end = Math.Min(time, problem.Stops.FirstOrDefault(stop => stop > before.Time, time));
                while (parent.Time < end && PanelOf(parent) == PanelOf(before))
                    Tracer.Step(parent, end);
                foreach (var convoy in rules.FedBy(parent.Convoy))
                    integral.Add(
                        birth => Tracer.Offspring(before, convoy, birth),
                        new Interval(before.Time, parent.Time),
                        frame..
                    );
            }
        }
    }

    private double PanelOf(Ray ray) => Math.Floor((double)ray.Cell / fineness);
}
