namespace MarkovianRobots.Tests;

public class DesignTests
{
    private static Study Adaptive(double ratio, double speed = 0.005) =>
        new(new Robot(Catalogue.Adaptive(Pow(ratio, 1 - c), 1, ratio), speed), Arena.Line(1, x));

    private static Dictionary<string, Interval> Bounds(string name, double low, double high) =>
        new() { [name] = new(low, high) };

    [Test]
    public void The_optimiser_finds_the_best_ratio()
    {
        var best = Optimiser.Run(values => Adaptive(values["r"]), Bounds("r", 1.1, 20), Objective.Contrast);
        Assert.That(best.Parameters["r"], Is.EqualTo(3.32).Within(0.005));
        Assert.That(best.Value, Is.EqualTo(1.940).Within(0.0005));
        Assert.That(best.ConfirmedValue, Is.EqualTo(1.94).Within(0.02));
        Assert.That((best.ReductionHolds, best.Warnings.Count), Is.EqualTo((true, 0)));
    }

    [Test]
    public void An_optimum_where_the_reduction_fails_is_flagged() =>
        Assert.That(
            Optimiser.Run(values => Adaptive(values["r"], speed: 1), Bounds("r", 1.1, 20), Objective.Contrast).Warnings,
            Has.Some.Contain("where the reduction fails")
        );

    [Test]
    [Category("Slow"), Explicit]
    public void Each_objective_finds_its_known_optimum()
    {
        static Study Seeker(double place) =>
            new(
                new Robot(Catalogue.Adaptive(Pow(3, 1 - Exp(-Pow((c - place) / 0.1, 2))), 1, 3), 0.002),
                Arena.Line(1, x)
            );
        static double Best(Func<double, Study> build, Objective objective, double low, double high) =>
            Optimiser.Run(values => build(values["p"]), Bounds("p", low, high), objective).Parameters["p"];
        Assert.That(Best(Seeker, Objective.MassIn(new Interval(0.3, 0.5)), 0.1, 0.9), Is.EqualTo(0.4).Within(1e-3));
        Assert.That(
            Best(Seeker, Objective.DistanceTo(Pow(3, 0.6 * Exp(-Pow((c - 0.55) / 0.1, 2)))), 0.1, 0.9),
            Is.EqualTo(0.55).Within(1e-3)
        );
        Assert.That(
            Best(
                Seeker,
                Objective.Minimise("own", (study, method) =>
                    Math.Abs(new Query(false, Bins: [2]).Ask(study, method).Densities[0].Deviation)
                ),
                0.3,
                0.8
            ),
            Is.EqualTo(0.5).Within(1e-3)
        );
        Assert.That(
            Best(
                speed => new(Case("chase").Robot, Case("chase").Arena.WithFieldVelocity(speed)),
                Objective.Tracking,
                -1e-4,
                3e-4
            ),
            Is.Zero.Within(2e-6)
        );
        Assert.That(
            Best(
                place => new(Adaptive(3).Robot, Arena.Line(1, x, Wall.Absorbing), Start.At(place)),
                Objective.ExitProbability(Side.XLow),
                0.2,
                0.8
            ),
            Is.EqualTo(0.2).Within(1e-3)
        );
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
        Assert.That((design.Feasible, design.ReductionHolds), Is.EqualTo((true, true)));
        var validation = ShouldValidate(
            StudyFile.Parse(StudyFile.Format(design.Study)).Study,
            0.08,
            new()
            {
                Bins = [20],
                Simulation = new() { Robots = 1024, Duration = 60_000 },
            }
        );
        Assert.That(Distance(validation.FokkerPlanck.Densities[0].Values, BinMeans(Wanted, 20)), Is.LessThan(1e-6));
        Assert.That(Distance(validation.Master.Densities[0].Values, BinMeans(Wanted, 20)), Is.LessThan(0.005));
    }

    [TestCase(1, 3.32, 1.940)]
    [TestCase(2, 4.03, 1.302)]
    [TestCase(3, 4.03, 1.302)]
    public void A_wish_beyond_the_bound_gets_the_best_that_can_be_had(int dimension, double ratio, double limit)
    {
        var design = InverseDesign.ForDensity(
            1 + 4 * c,
            dimension == 1 ? Arena.Line(1, x)
                : dimension == 2 ? Arena.Plane(1, 1, x * y)
                : Arena.Space(1, 1, 1, z),
            0.01
        );
        Assert.That((design.Feasible, design.WantedContrast), Is.EqualTo((false, 5.0)).Within(1e-9));
        Assert.That(design.Ratio, Is.EqualTo(ratio).Within(0.005));
        Assert.That(
            new[] { design.ContrastLimit, design.Study.Reduce().Behaviour().Contrast },
            Is.All.EqualTo(limit).Within(0.0005)
        );
        Assert.That(design.ToString(), Does.Contain("can NOT be met"));
    }

    [Test]
    public void A_wanted_response_is_met(
        [Values("1e-5", "2e-5*cos(7*c)", "3e-5*(step(c - 0.4) - 0.5)")] string response
    )
    {
        var design = InverseDesign.ForResponse(response, Arena.Line(1, x), 0.01);
        var reduction = StudyFile.Parse(StudyFile.Format(design.Study)).Study.Reduce();
        Assert.That(design.Feasible);
        foreach (double level in new[] { 0.1, 0.39, 0.41, 0.9 })
            Assert.That(
                reduction.At(level).DriftCoefficient,
                Is.EqualTo(Formula.Parse(response).Evaluate(("c", level))).Within(1e-11)
            );
    }

    [TestCase(1, 1)]
    [TestCase(2, 6)]
    [TestCase(3, 15)]
    [TestCase(4, 5)]
    public void The_atlas_counts_what_brute_force_counts(int states, int cap)
    {
        var all = Enumerable.Range(0, states).ToList();
        var arrows = (
            from i in all
            from j in all
            from turns in new[] { false, true }
            where i != j || turns
            select (i, j, turns)
        ).ToList();
        IEnumerable<int[]> Subsets(int from, int room) =>
            room == 0
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(from, arrows.Count - from)
                    .SelectMany(k => Subsets(k + 1, room - 1).Select(rest => (int[])[k, .. rest]))
                    .Append([]);
        var orders = all.Aggregate(
                (IEnumerable<int[]>)
                    [
                        [],
                    ],
                (partial, _) => partial.SelectMany(order => all.Except(order).Select(state => (int[])[.. order, state]))
            )
            .ToList();
        bool Reaches(int[] set, int start) =>
            all.Aggregate(1 << start, (seen, _) =>
                set.Aggregate(seen, (more, k) => more | (more >> arrows[k].i & 1) << arrows[k].j)
            )
            == (1 << states) - 1;
        // Burnside's lemma: the classes are the mean, over relabellings, of the marked motifs that each leaves as they are.
        long fixedPoints = Subsets(0, cap)
            .Where(set => all.All(start => Reaches(set, start)))
            .Sum(set =>
                orders.Sum(order =>
                {
                    int[] image =
                    [
                        .. set.Select(k => arrows.IndexOf((order[arrows[k].i], order[arrows[k].j], arrows[k].turns))),
                    ];
                    return image.All(set.Contains) ? set.Zip(image).Count(pair => pair.First == pair.Second) : 0;
                })
            );
        Assert.That(new MotifCensus(states).Motifs(cap).Count(), Is.EqualTo(fixedPoints / orders.Count));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void The_atlas_finds_that_two_states_are_enough_and_the_master_equation_agrees()
    {
        var entries = Atlas.Build(new() { Transitions = 5 }).Entries;
        Assert.That(
            entries.Where(entry => entry.States == 1).Select(entry => entry.Class),
            Is.EqualTo(new[] { MotifClass.Unresponsive })
        );
        Assert.That(
            entries.Where(entry => entry.States == 2).Select(entry => entry.Class).Distinct(),
            Is.EquivalentTo(Enum.GetValues<MotifClass>())
        );
        foreach (var entry in entries.Where((entry, i) => entry.States < 3 || i % 37 == 0))
        {
            var study = new Study(new Robot(entry.Motif, 1e-5), Arena.Line(1, x));
            if (entry.Class == MotifClass.Ballistic)
            {
                Refused(study.Reduce, "ballistic");
                continue;
            }
            var values = MasterEquation.Stationary(study, bins: [2000]).Values;
            double rise = Math.Log(values[^1] / values[0]);
            Assert.That(
                rise,
                Is.EqualTo(Math.Log(entry.Contrast) * (entry.Class == MotifClass.Downward ? -1 : 1)).Within(2e-3),
                entry.ToString()
            );
        }
    }
}
