namespace MarkovianRobots;

/// <summary>
/// Adds rays, and fans of them, to a <see cref="Snapshot"/> for each of the problem's times. A fan is a family of rays
/// with one parameter. Over a panel of that, positions and weights are quartics through five rays, and are integrated
/// from one bin's edge to the next. A panel is halved for the times at which its fourth differences are too large.
/// </summary>
/// <param name="tracer">Follows the rays.</param>
/// <param name="panelError">The error allowed in a panel.</param>
/// <param name="skew">
/// The ray at the share s of a stretch is taken at s + skew·s·(1 − s). A kink can hide from a fourth difference, but
/// hardly at two skews.
/// </param>
/// <param name="workLimit">The <see cref="RayRules.Work"/> at which to give up.</param>
internal sealed class FanIntegral(RayTracer tracer, double panelError, double skew, double workLimit)
{
    private const int RaysInPanel = 5;

    /// <summary>
    /// A fan may jump between panels, so their outer rays keep this share of them away from their ends.
    /// </summary>
    private const double EndMargin = 1e-10;

    /// <summary>
    /// A point within this share of a bin from an edge is on it. Half counts on either side, as robots do.
    /// </summary>
    private const double OnEdge = 1e-9;

    /// <summary>Simpson's rule on a panel and on its halves differ by the fourth difference over this.</summary>
    private const double SimpsonDivisor = 12;

    private const int MostHalvings = 40;

    /// <summary>The empirical cost of looking at a ray, in the units of <see cref="Discretisation.Work"/>.</summary>
    private const double WorkPerSighting = 300;

    private static readonly LagrangeBasis Quartics = new([0, 0.25, 0.5, 0.75, 1]);
    private static readonly double[] FourthDifference = [1, -4, 6, -4, 1];

    private readonly RayRules rules = tracer.Rules;
    private readonly Problem problem = tracer.Rules.Problem;
    private readonly MasterBlocks blocks = MasterBlocks.Of(tracer.Rules.Problem);
    private readonly double binWidth = tracer.Rules.Problem.Bins.BinVolume;

    // The absorbing walls or their images, in units of a bin; infinite if there are none.
    private readonly double lowBrink = Math.Round(tracer.Rules.Axis.Low.Position / tracer.Rules.Problem.Bins.BinVolume);
    private readonly double highBrink = Math.Round(
        tracer.Rules.Axis.High.Position / tracer.Rules.Problem.Bins.BinVolume
    );

    public double[][] Snapshots { get; } =
        Array.ConvertAll(tracer.Rules.Problem.Times, _ => new double[Snapshot.Length(tracer.Rules.Problem)]);

    public int[] AllFrames { get; } = [.. Enumerable.Range(0, tracer.Rules.Problem.Times.Length)];

    public void Add(Ray ray)
    {
        foreach (var (frame, sighting) in Follow(ray, AllFrames).Index())
            DepositPoint(frame, sighting, 1);
    }

    /// <param name="rayAt">The ray at a value of the parameter. Its weights are per unit of that.</param>
    /// <param name="panels">The parameter's range, in stretches over which the rays change smoothly.</param>
    /// <exception cref="ConvergenceException">The work runs out.</exception>
    public void Add(Func<double, Ray> rayAt, IEnumerable<double> panels)
    {
        foreach (var panel in Interval.Between([.. panels]))
            Add(rayAt, panel, AllFrames);
    }

    /// <summary>The same for one stretch, and for some frames, by which its rays have all set out.</summary>
    public void Add(Func<double, Ray> rayAt, Interval range, int[] wanted)
    {
        Ray Inside(double share)
        {
            var ray = rayAt(range.At(Math.Clamp(share + skew * share * (1 - share), EndMargin, 1 - EndMargin)));
            Vectors.Scale(ray.Weights, 1 + skew * (1 - 2 * share), ray.Weights);
            return ray;
        }

        // Each of the panels is the five rays at the time of one of the frames.
        void AddPanels(Sighting[][] panels, int[] frames, Interval shares, int halvings)
        {
            double width = shares.Width * range.Width;
            List<int> rough = [];
            foreach (var (index, panel) in panels.Index())
            {
                if (halvings < MostHalvings && width * Roughness(panel) > panelError)
                    rough.Add(index);
                else
                    Spread(frames[index], panel, width);
            }
            if (rough.Count == 0)
                return;

            int[] roughFrames = [.. rough.Select(index => frames[index])];
            void AddHalf(Interval half, int first)
            {
                var second = Follow(Inside(half.At(0.25)), roughFrames);
                var fourth = Follow(Inside(half.At(0.75)), roughFrames);
                Sighting[] Filled(Sighting[] old, int i) =>
                    [old[first], second[i], old[first + 1], fourth[i], old[first + 2]];
                AddPanels([.. rough.Select((index, i) => Filled(panels[index], i))], roughFrames, half, halvings + 1);
            }
            AddHalf(shares.LowerHalf, first: 0);
            AddHalf(shares.UpperHalf, first: RaysInPanel / 2);
        }

        Ray[] rays = Array.ConvertAll(Quartics.Nodes, Inside);
        if (rays.Max(ray => ray.Mass) * range.Width <= RayTracer.NoMass)
            return;

        Sighting[][] byRay = Array.ConvertAll(rays, ray => Follow(ray, wanted));
        Sighting[][] byFrame = [.. wanted.Select((_, i) => Array.ConvertAll(byRay, sightings => sightings[i]))];
        AddPanels(byFrame, wanted, new(0, 1), halvings: 0);
    }

    private Sighting[] Follow(Ray ray, int[] frames)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        if (rules.Work > workLimit)
            throw new ConvergenceException("The fronts need more work than the effort allows.")
            {
                LackedResources = true,
            };

        var sightings = new Sighting[frames.Length];
        for (int i = 0; i < sightings.Length; i++)
        {
            tracer.Advance(ray, problem.Times[frames[i]]);
            tracer.Visit(ray);
            var quantities = new double[blocks.Count];
            for (int member = 0; member < ray.Convoy.Members.Length; member++)
            {
                var (state, heading) = ray.Convoy.Members[member];
                double weight = ray.Weights[member];
                quantities[MasterBlocks.Total] += weight;
                quantities[MasterBlocks.InState(state)] += weight;
                quantities[blocks.Polarisation(axisIndex: 0, state)] += heading * ray.Cosine * weight;
                quantities[blocks.Current(axisIndex: 0)] += heading * ray.Cosine * weight * rules.Speed(ray.Convoy);
            }
            sightings[i] = new((ray.Position + rules.FrameVelocity * ray.Time) / binWidth, quantities);
            rules.Work += WorkPerSighting;
        }
        return sightings;
    }

    /// <summary>
    /// The error of a panel of unit width. That of the positions counts only if an edge lies among them.
    /// </summary>
    private double Roughness(Sighting[] panel)
    {
        double error = 0;
        for (int state = 0; state < rules.Study.Coefficients.States; state++)
        {
            double difference = 0;
            for (int i = 0; i < RaysInPanel; i++)
                difference += FourthDifference[i] * panel[i].Quantities[MasterBlocks.InState(state)];
            error += Math.Abs(difference) / SimpsonDivisor;
        }

        double[] positions = Array.ConvertAll(panel, sighting => sighting.Position);
        if (IsPoint(positions) || BinAt(positions.Min() + OnEdge / 2) == BinAt(positions.Max() - OnEdge / 2))
            return error;

        double travelled = 0;
        for (int i = 1; i < RaysInPanel; i++)
            travelled += Math.Abs(positions[i] - positions[i - 1]);

        // Rays that turn back on their neighbours are no function of the position.
        bool turnsBack = travelled > Math.Abs(positions[^1] - positions[0]) + OnEdge;
        double misplaced = turnsBack
            ? 1
            : Math.Abs(Vectors.Dot(FourthDifference, positions)) / SimpsonDivisor / travelled;
        return error + misplaced * panel.Max(sighting => Math.Abs(sighting.Quantities[MasterBlocks.Total]));
    }

    private void Spread(int frame, Sighting[] panel, double width)
    {
        double[] positions = Array.ConvertAll(panel, sighting => sighting.Position);
        if (IsPoint(positions))
        {
            foreach (var (sighting, weight) in panel.Zip(Quartics.Integrals(0, 1)))
                DepositPoint(frame, sighting, width * weight);
            return;
        }

        long lastBin = BinAt(positions[^1]);
        long bin = BinAt(positions[0]);
        int direction = lastBin >= bin ? 1 : -1;
        for (double from = 0; bin != lastBin + direction; bin += direction)
        {
            double to = bin == lastBin ? 1 : Crossing(positions, direction > 0 ? bin + 1 : bin, from);
            double[] weights = Quartics.Integrals(from, to);
            for (int i = 0; i < panel.Length; i++)
                Deposit(frame, bin, width * weights[i], panel[i].Quantities);
            from = to;
        }
    }

    /// <summary>
    /// The share of a panel at which its position passes an edge: by false position, as it is near straight.
    /// </summary>
    private static double Crossing(double[] positions, double edge, double from)
    {
        double Beyond(double share) => Vectors.Dot(Quartics.ValuesAt(share), positions) - edge;
        (double Share, double Beyond) before = (from, Beyond(from));
        (double Share, double Beyond) after = (1, positions[^1] - edge);
        if (before.Beyond * after.Beyond >= 0)
            return Math.Abs(before.Beyond) < Math.Abs(after.Beyond) ? from : 1;

        for (int step = 0; ; step++)
        {
            double share = before.Share + (after.Share - before.Share) * before.Beyond / (before.Beyond - after.Beyond);
            double beyond = Beyond(share);
            if (step == MostHalvings || Math.Abs(beyond) < RayTracer.Rounding * (1 + Math.Abs(edge)))
                return share;
            if (beyond * before.Beyond > 0)
                before = (share, beyond);
            else
                after = (share, beyond);
        }
    }

    /// <summary>Bins are counted on through the images of the arena, up to one beyond each absorbing wall.</summary>
    private long BinAt(double position) => (long)Math.Clamp(Math.Floor(position), lowBrink - 1, highBrink);

    private static bool IsPoint(double[] positions) => positions.Max() - positions.Min() < OnEdge;

    /// <summary>A point that has just reached an absorbing wall has left.</summary>
    private void DepositPoint(int frame, Sighting sighting, double factor)
    {
        long below = BinAt(sighting.Position - OnEdge);
        long above = BinAt(sighting.Position + OnEdge);
        Deposit(frame, above == highBrink ? above : below, factor / 2, sighting.Quantities);
        Deposit(frame, below < lowBrink ? below : above, factor / 2, sighting.Quantities);
    }

    private void Deposit(int frame, long bin, double factor, double[] quantities)
    {
        double centre = (bin + 0.5) * binWidth;
        if (centre < rules.Axis.Low.Position || centre > rules.Axis.High.Position)
        {
            var brink = centre < 0 ? rules.Axis.Low : rules.Axis.High;
            new Snapshot(problem, Snapshots[frame]).Tallies.Exited[brink.Side] +=
                factor * quantities[MasterBlocks.Total];
            return;
        }

        // A mirror reverses the polarisations and the current, which come last.
        var (place, sign) = rules.Axis.Fold(centre);
        int firstSigned = blocks.Polarisation(axisIndex: 0, state: 0);
        for (int block = 0; block < quantities.Length; block++)
        {
            double signed = block >= firstSigned ? sign * factor : factor;
            Snapshots[frame][block * problem.Bins.Total + (int)(place / binWidth)] += signed * quantities[block];
        }
    }

    /// <summary>A ray at one time.</summary>
    /// <param name="Position">Where it is on the unfolded axis, fixed in the arena and in units of a bin.</param>
    /// <param name="Quantities">What it carries, in the order of <see cref="MasterBlocks"/>.</param>
    private readonly record struct Sighting(double Position, double[] Quantities);
}
