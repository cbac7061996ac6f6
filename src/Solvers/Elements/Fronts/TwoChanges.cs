namespace MarkovianRobots;

/// <summary>
/// The robots from a point in 1D that have changed their velocity twice by some time. The shares of that time which
/// they have spent in their three convoys fill a triangle. It is cut in two along the line on which they get as far as
/// in the convoy of the middle velocity alone. Each part is a family of fans from its corner to that line. They all
/// begin and end at about the same places, so what they leave in the bins is smooth along the line.
/// </summary>
/// <param name="tracer">Follows the rays.</param>
/// <param name="start">The ray that these robots start on.</param>
/// <param name="second">The convoy that they join next.</param>
/// <param name="third">The convoy that they end in, which may be the first again.</param>
internal sealed class TwoChanges(RayTracer tracer, Ray start, Convoy second, Convoy third)
{
    private const int Legs = 3;

    /// <summary>The empirical cost of a ray's three legs, in the units of <see cref="Discretisation.Work"/>.</summary>
    private const double WorkPerRay = 8000;

    /// <summary>The work of one of these with so many panels each way, if none has to be halved.</summary>
    public static double Work(int fanPanels, int linePanels) =>
        WorkPerRay * FanIntegral.RaysInPanel * fanPanels * FanIntegral.RaysInPanel * linePanels;

    public static IEnumerable<TwoChanges> From(RayTracer tracer, Ray start) =>
        tracer
            .Rules.FedBy(start.Convoy)
            .SelectMany(second =>
                tracer.Rules.FedBy(second).Select(third => new TwoChanges(tracer, start, second, third))
            );

    public void AddTo(FanIntegral integral, int frame, int fanPanels, int linePanels)
    {
        double time = tracer.Rules.Problem.Times[frame];
        tracer.Visit(start);
        double[] velocities =
        [
            .. new[] { start.Convoy, second, third }.Select(convoy =>
                convoy.Leader.Heading * tracer.Rules.Speed(convoy)
            ),
        ];
        int[] order = [.. Enumerable.Range(0, Legs).OrderBy(leg => velocities[leg])];
        var (slowest, middle, fastest) = (order[0], order[1], order[2]);
        double spread = velocities[fastest] - velocities[slowest];
        double cut = spread > 0 ? (velocities[middle] - velocities[slowest]) / spread : 0;

        // A ray so far from a corner towards the line, and so far along that.
        Ray RayAt(int corner, double outwards, double along, double weight)
        {
            var shares = new double[Legs];
            shares[middle] = outwards * (1 - along);
            shares[slowest] = outwards * along * (1 - cut);
            shares[fastest] = outwards * along * cut;
            shares[corner] += 1 - outwards;
            var ray = tracer.Offspring(start, second, time * shares[0]);
            ray = tracer.Offspring(ray, third, time * Math.Min(1, shares[0] + shares[1]));
            Vectors.Scale(ray.Weights, weight * outwards * time * time, ray.Weights);
            return ray;
        }

        void AddFans(double along, double factor)
        {
            foreach (var (corner, area) in new[] { (slowest, cut), (fastest, 1 - cut) })
            {
                if (area > 0)
                    integral.Add(
                        outwards => RayAt(corner, outwards, along, area * factor),
                        Mesh.Even(1, fanPanels),
                        frame..(frame + 1)
                    );
            }
        }
        integral.AddFamily(AddFans, linePanels, frame);
    }
}
