namespace MarkovianRobots;

/// <summary>
/// Adds rays, and fans of them, to a <see cref="Snapshot"/> for each of the problem's times. A fan is a family of rays
/// with one parameter. Over a panel of that, positions and weights are quartics through five rays, and are integrated
/// from one bin's edge to the next. A panel is halved while its fourth differences are too large.
/// </summary>
/// <param name="tracer">Follows the rays.</param>
/// <param name="panelError">The error allowed in a panel.</param>
/// <param name="workLimit">The <see cref="RayRules.Work"/> at which to give up.</param>
internal sealed class FanIntegral(RayTracer tracer, double panelError, double workLimit)
{
    public const int RaysInPanel = 5;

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

    /// <summary>A panel of a family of fans may err by so many of theirs, whose errors it sees.</summary>
    private const double FamilyAllowance = 4;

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

    public void Add(Ray ray)
    {
        foreach (var (frame, sighting) in Follow(ray, problem.Times).Index())
            DepositPoint(frame, sighting, 1);
    }

    /// <summary>Adds the integral from 0 to 1 over a second parameter, of what some fans add at one time.</summary>
    /// <param name="addFans">Adds the fans at a value of the parameter, with their weights times a factor.</param>
    /// <param name="panels">The panels to begin with.</param>
    /// <param name="frame">The time.</param>
    public void AddFamily(Action<double, double> addFans, int panels, int frame)
    {
        double[] total = Snapshots[frame];
        double[] Alone(double parameter)
        {
            Snapshots[frame] = new double[total.Length];
            addFans(Math.Clamp(parameter, EndMargin, 1 - EndMargin), 1.0 / panels);
            return Snapshots[frame];
        }

        void AddPanel(double[][] fans, double from, double to)
        {
            double share = (to - from) * panels;
            var difference = new double[total.Length];
            for (int i = 0; i < fans.Length; i++)
                Vectors.AddScaled(difference, share * FourthDifference[i] / SimpsonDivisor, fans[i]);
            var roughness = new Snapshot(problem, difference);
            double[] shares = [.. roughness.Bins.Total, .. roughness.Tallies.Exited, .. roughness.Captured];
            if (shares.Sum(Math.Abs) <= FamilyAllowance * panelError)
            {
                foreach (var (fan, weight) in fans.Zip(Quartics.Integrals(0, 1)))
                    Vectors.AddScaled(total, share * weight, fan);
                return;
            }

            double[] Between(int eighths) => Alone(from + (to - from) * eighths / 8);
            AddPanel([fans[0], Between(1), fans[1], Between(3), fans[2]], from, (from + to) / 2);
            AddPanel([fans[2], Between(5), fans[3], Between(7), fans[4]], (from + to) / 2, to);
        }

        const int Shared = RaysInPanel - 1;
        double[][] first = Array.ConvertAll(Mesh.Even(1, Shared * panels).Faces, Alone);
        for (int panel = 0; panel < panels; panel++)
            AddPanel(first[(Shared * panel)..][..RaysInPanel], (double)panel / panels, (panel + 1.0) / panels);
        Snapshots[frame] = total;
    }

    /// <param name="rayAt">The ray at a value of the parameter. Its weights are per unit of that.</param>
    /// <param name="panels">The parameter's range, in stretches over which the rays change smoothly.</param>
    /// <param name="frames">The times at which they are wanted. All have set out by the first.</param>
    /// <exception cref="ConvergenceException">The work runs out.</exception>
    public void Add(Func<double, Ray> rayAt, Mesh panels, Range frames)
    {
        for (int panel = 0; panel < panels.Cells; panel++)
            Add(rayAt, new Interval(panels.Faces[panel], panels.Faces[panel + 1]), frames);
    }

    /// <summary>The same for one stretch.</summary>
    public void Add(Func<double, Ray> rayAt, Interval range, Range frames)
    {
        double[] times = problem.Times[frames];
        int firstFrame = frames.Start.Value;
        Ray Inside(double share) => rayAt(range.At(Math.Clamp(share, EndMargin, 1 - EndMargin)));
        Sighting[] FollowAt(double share) => Follow(Inside(share), times);

        void AddPanel(Sighting[][] rays, double from, double to, int halvings)
        {
            double width = (to - from) * range.Width;
            Sighting[][] byFrame = [.. rays[0].Select((_, frame) => Array.ConvertAll(rays, ray => ray[frame]))];
            if (halvings == MostHalvings || Array.TrueForAll(byFrame, panel => width * Roughness(panel) <= panelError))
            {
                foreach (var (frame, panel) in byFrame.Index())
                    Spread(firstFrame + frame, panel, width);
                return;
            }

            Sighting[] Between(int eighths) => FollowAt(from + (to - from) * eighths / 8);
            double middle = (from + to) / 2;
            AddPanel([rays[0], Between(1), rays[1], Between(3), rays[2]], from, middle, halvings + 1);
            AddPanel([rays[2], Between(5), rays[3], Between(7), rays[4]], middle, to, halvings + 1);
        }

        Ray[] first = Array.ConvertAll(Quartics.Nodes, Inside);
        if (first.Max(ray => ray.Mass) * range.Width > RayTracer.NoMass)
            AddPanel(Array.ConvertAll(first, ray => Follow(ray, times)), from: 0, to: 1, halvings: 0);
    }

    private Sighting[] Follow(Ray ray, double[] times)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        if (rules.Work > workLimit)
            throw new ConvergenceException("The fronts need more work than the effort allows.")
            {
                LackedResources = true,
            };

        var sightings = new Sighting[times.Length];
        for (int i = 0; i < sightings.Length; i++)
        {
            tracer.Advance(ray, times[i]);
            tracer.Visit(ray);
            var quantities = new double[blocks.Count];
            for (int member = 0; member < ray.Weights.Length; member++)
            {
                var (state, heading) = ray.Convoy.Members[member];
                double weight = ray.Weights[member];
                quantities[MasterBlocks.Total] += weight;
                quantities[MasterBlocks.InState(state)] += weight;
                quantities[blocks.Polarisation(axisIndex: 0, state)] += heading * weight;
                quantities[blocks.Current(axisIndex: 0)] += heading * weight * rules.Speed(ray.Convoy);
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
        return error + misplaced * panel.Max(sighting => sighting.Quantities[MasterBlocks.Total]);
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
