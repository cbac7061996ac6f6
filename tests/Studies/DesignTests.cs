namespace MarkovianRobots.Tests;

public class DesignTests
{
    private static Study Adaptive(double ratio, double speed = 0.005) =>
        new(new Robot(Catalogue.Adaptive(Pow(ratio, 1 - c), 1, ratio), speed), Arena.Line(1, x));

    private static Dictionary<string, Interval> Bounds(string name, double low, double high) =>
        new() { [name] = new(low, high) };

    /// <summary>A robot that gathers at one place on a ramp.</summary>
    private static Study Seeker(double place)
    {
        var beta = Pow(3, 1 - Exp(-Pow((c - place) / 0.1, 2)));
        return new(new Robot(Catalogue.Adaptive(beta, 1, 3), speed: 0.002), Arena.Line(1, x));
    }

    /// <summary>The best value of a study's one parameter.</summary>
    private static double Best(Func<double, Study> build, Objective objective, double low, double high) =>
        Optimiser.Run(values => build(values["p"]), Bounds("p", low, high), objective).Parameters["p"];

    /// <summary>The design's study, after a round trip through the text of a study file.</summary>
    private static Study Reread(InverseDesign design) => StudyFile.Parse(StudyFile.Format(design.Study)).Study;

    [Test]
    public void The_optimiser_finds_the_best_ratio()
    {
        var best = Optimiser.Run(values => Adaptive(values["r"]), Bounds("r", 1.1, 20), Objective.Contrast);
        Assert.That(best.Parameters["r"], Is.EqualTo(3.32).Within(0.005));
        Assert.That(best.Value, Is.EqualTo(1.940).Within(0.0005));
        Assert.That(best.ConfirmedValue, Is.EqualTo(1.94).Within(0.02));
        Assert.That(best.ReductionHolds, Is.True);
        Assert.That(best.Warnings, Is.Empty);
    }

    [Test]
    public void An_optimum_where_the_reduction_fails_is_flagged()
    {
        var best = Optimiser.Run(values => Adaptive(values["r"], speed: 1), Bounds("r", 1.1, 20), Objective.Contrast);
        Assert.That(best.Warnings, Has.Some.Contain("where the reduction fails"));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Each_objective_finds_its_known_optimum()
    {
        var inRegion = Objective.MassIn(new Interval(0.3, 0.5));
        Assert.That(Best(Seeker, inRegion, 0.1, 0.9), Is.EqualTo(0.4).Within(1e-3));

        var nearTarget = Objective.DistanceTo(Pow(3, 0.6 * Exp(-Pow((c - 0.55) / 0.1, 2))));
        Assert.That(Best(Seeker, nearTarget, 0.1, 0.9), Is.EqualTo(0.55).Within(1e-3));

        static double Imbalance(Study study, Method method) =>
            Math.Abs(new Query(Exits: false, Bins: [2]).Ask(study, method).Densities[0].Deviation);
        Assert.That(Best(Seeker, Objective.Minimise("own", Imbalance), 0.3, 0.8), Is.EqualTo(0.5).Within(1e-3));

        static Study Chasing(double speed) => new(Case("chase").Robot, Case("chase").Arena.WithFieldVelocity(speed));
        Assert.That(Best(Chasing, Objective.Tracking, -1e-4, 3e-4), Is.Zero.Within(2e-6));

        static Study Released(double place) =>
            new(Adaptive(3).Robot, Arena.Line(1, x, Wall.Absorbing), Start.At(place));
        Assert.That(Best(Released, Objective.ExitProbability(Side.XLow), 0.2, 0.8), Is.EqualTo(0.2).Within(1e-3));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_two_peaked_design_is_confirmed_by_the_master_equation_and_by_robots()
    {
        static double Wanted(double at) =>
            1 + 0.7 * Math.Exp(-Math.Pow((at - 0.3) / 0.1, 2)) + 0.5 * Math.Exp(-Math.Pow((at - 0.75) / 0.1, 2));
        var design = InverseDesign.ForDensity(
            "1 + 0.7*exp(-((c - 0.3)/0.1)^2) + 0.5*exp(-((c - 0.75)/0.1)^2)",
            Arena.Line(1, x),
            0.015
        );
        Assert.That(design.Feasible, Is.True);
        Assert.That(design.ReductionHolds, Is.True);

        var robots = new SimulationOptions { Robots = 1024, Duration = 60_000 };
        var validation = ShouldValidate(Reread(design), 0.08, new() { Bins = [20], Simulation = robots });
        Assert.That(Distance(validation.FokkerPlanck.Densities[0].Values, BinMeans(Wanted, 20)), Is.LessThan(1e-6));
        Assert.That(Distance(validation.Master.Densities[0].Values, BinMeans(Wanted, 20)), Is.LessThan(0.005));
    }

    [TestCase(1, 3.32, 1.940)]
    [TestCase(2, 4.03, 1.302)]
    [TestCase(3, 4.03, 1.302)]
    public void A_wish_beyond_the_bound_gets_the_best_that_can_be_had(int dimension, double ratio, double limit)
    {
        var arena = dimension switch
        {
            1 => Arena.Line(1, x),
            2 => Arena.Plane(1, 1, x * y),
            _ => Arena.Space(1, 1, 1, z),
        };
        var design = InverseDesign.ForDensity(1 + 4 * c, arena, speed: 0.01);

        Assert.That(design.Feasible, Is.False);
        Assert.That(design.WantedContrast, Is.EqualTo(5.0).Within(1e-9));
        Assert.That(design.Ratio, Is.EqualTo(ratio).Within(0.005));
        Assert.That(design.ContrastLimit, Is.EqualTo(limit).Within(0.0005));
        Assert.That(design.Study.Reduce().Behaviour().Contrast, Is.EqualTo(limit).Within(0.0005));
        Assert.That(design.ToString(), Does.Contain("can NOT be met"));
    }

    [Test]
    public void A_wanted_response_is_met(
        [Values("1e-5", "2e-5*cos(7*c)", "3e-5*(step(c - 0.4) - 0.5)")] string response
    )
    {
        var design = InverseDesign.ForResponse(response, Arena.Line(1, x), 0.01);
        var reduction = Reread(design).Reduce();
        Assert.That(design.Feasible);
        foreach (double field in new[] { 0.1, 0.39, 0.41, 0.9 })
        {
            double wanted = Formula.Parse(response).Evaluate(("c", field));
            Assert.That(reduction.At(field).DriftCoefficient, Is.EqualTo(wanted).Within(1e-11));
        }
    }

    [TestCase(1, 1)]
    [TestCase(2, 6)]
    [TestCase(3, 15)]
    [TestCase(4, 5)]
    public void The_atlas_counts_what_brute_force_counts(int states, int cap)
    {
        long wanted = new BruteForceCensus(states).CountMotifs(cap);
        Assert.That(new MotifCensus(states).Motifs(cap).Count(), Is.EqualTo(wanted));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void The_atlas_finds_that_two_states_are_enough_and_the_master_equation_agrees()
    {
        var entries = Atlas.Build(new() { Transitions = 5 }).Entries;
        IEnumerable<MotifClass> ClassesWith(int states) =>
            entries.Where(entry => entry.States == states).Select(entry => entry.Class);
        Assert.That(ClassesWith(1), Is.EqualTo(new[] { MotifClass.Unresponsive }));
        Assert.That(ClassesWith(2).Distinct(), Is.EquivalentTo(Enum.GetValues<MotifClass>()));

        foreach (var entry in entries.Where((entry, i) => entry.States < 3 || i % 37 == 0))
            MasterEquationShouldAgree(entry);
    }

    private static void MasterEquationShouldAgree(AtlasEntry entry)
    {
        var study = new Study(new Robot(entry.Motif, speed: 1e-5), Arena.Line(1, x));
        if (entry.Class == MotifClass.Ballistic)
        {
            Refused(study.Reduce, "ballistic");
            return;
        }

        var values = MasterEquation.Stationary(study, bins: [2000]).Values;
        double rise = Math.Log(values[^1] / values[0]);
        int sign = entry.Class == MotifClass.Downward ? -1 : 1;
        Assert.That(rise, Is.EqualTo(sign * Math.Log(entry.Contrast)).Within(2e-3), entry.ToString());
    }

    /// <summary>
    /// Counts the atlas's motifs without choosing representatives. By Burnside's lemma, the number of classes is the
    /// mean, over relabellings, of the number of marked motifs that each leaves as they are.
    /// </summary>
    private sealed class BruteForceCensus
    {
        private readonly int[] states;
        private readonly List<Arrow> arrows = [];

        public BruteForceCensus(int stateCount)
        {
            states = [.. Enumerable.Range(0, stateCount)];
            foreach (int from in states)
            {
                arrows.AddRange(states.Except([from]).Select(to => new Arrow(from, to, Reverses: false)));
                arrows.AddRange(states.Select(to => new Arrow(from, to, Reverses: true)));
            }
        }

        public long CountMotifs(int mostTransitions)
        {
            var relabellings = Permutations(states).ToList();
            long unchanged = 0;
            foreach (var motif in Subsets(0, mostTransitions).Where(IsIrreducible))
                unchanged += relabellings.Sum(relabelling => UnchangedMarkings(motif, relabelling));
            return unchanged / relabellings.Count;
        }

        private static IEnumerable<int[]> Permutations(int[] items)
        {
            if (items.Length == 0)
                yield return [];
            foreach (int first in items)
            {
                foreach (int[] rest in Permutations([.. items.Except([first])]))
                    yield return [first, .. rest];
            }
        }

        /// <summary>A relabelling keeps a marked motif if it keeps the set of arrows, and the marked one.</summary>
        private static int UnchangedMarkings(Arrow[] motif, int[] relabelling)
        {
            Arrow Image(Arrow arrow) => new(relabelling[arrow.From], relabelling[arrow.To], arrow.Reverses);
            bool keepsArrows = motif.All(arrow => motif.Contains(Image(arrow)));
            return keepsArrows ? motif.Count(arrow => Image(arrow) == arrow) : 0;
        }

        /// <summary>All sets of at most so many arrows, from an index on.</summary>
        private IEnumerable<Arrow[]> Subsets(int first, int room)
        {
            yield return [];
            if (room == 0)
                yield break;
            for (int k = first; k < arrows.Count; k++)
            {
                foreach (var rest in Subsets(k + 1, room - 1))
                    yield return [arrows[k], .. rest];
            }
        }

        private bool IsIrreducible(Arrow[] motif) => states.All(start => ReachesAll(motif, start));

        private bool ReachesAll(Arrow[] motif, int start)
        {
            var reached = new bool[states.Length];
            reached[start] = true;
            for (int pass = 0; pass < states.Length; pass++)
            {
                foreach (var arrow in motif)
                    reached[arrow.To] |= reached[arrow.From];
            }
            return !reached.Contains(false);
        }

        private readonly record struct Arrow(int From, int To, bool Reverses);
    }
}
