namespace MarkovianRobots.Tests;

public class VerdictTests
{
    private static Motif Dense(int n) =>
        (from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, n) where i != j select (i, j)).Aggregate(
            Motif.Empty,
            (motif, pair) =>
                motif.Transition(
                    $"{pair.i}",
                    $"{pair.j}",
                    Formula.Function($"k{pair.i}{pair.j}"),
                    pair.j == 0 ? Turn.Reverse : null
                )
        );

    [Test]
    public void Rings_of_eight_and_dense_motifs_of_four_have_closed_forms()
    {
        foreach (
            var motif in new[]
            {
                Catalogue.Clock([.. Enumerable.Range(0, 8).Select(i => Formula.Function($"k{i}"))]),
                Dense(4),
            }
        )
        {
            var form = new Robot(motif, 1).Reduce().ClosedForm;
            var rates = motif
                .Transitions.Select((transition, k) => (transition.Rate.Name, Value: 1 + k * k % 7 * c + k % 3))
                .ToList();
            Formula Concrete(Formula formula) =>
                rates.Aggregate(formula, (result, rate) => result.Substitute(rate.Name, rate.Value));
            var local = new Robot(
                motif.Transitions.Aggregate(Motif.Empty, (built, one) =>
                    built.Transition(one.From, one.To, Concrete(one.Rate), one.Turn)
                ),
                1
            )
                .Reduce()
                .At(0.4);
            Assert.That(
                Concrete(form.DriftCoefficient).Evaluate(("c", 0.4)),
                Is.EqualTo(local.DriftCoefficient).Within(1e-10).Percent
            );
            Assert.That(
                Concrete(form.Diffusion).Evaluate(("c", 0.4)),
                Is.EqualTo(local.Diffusion).Within(1e-10).Percent
            );
        }
    }

    [Test]
    public void A_closed_form_that_is_too_large_says_so() =>
        Refused(() => new Robot(Dense(7), 1).Reduce().ClosedForm, "too large", "Numbers");

    [Test]
    public void A_hundred_states_keep_nine_digits_with_rates_six_decades_apart()
    {
        // A clock's runs are sums of exponentials, so D = v²·variance/(2·mean).
        Formula[] rates = [.. Enumerable.Range(0, 100).Select(i => Math.Pow(10, i % 7 - 3) * (1 + i % 3 * c))];
        var reduction = new Robot(Catalogue.Clock(rates), 1).Reduce();
        var exact =
            rates.Select(rate => Pow(rate, -2)).Aggregate((a, b) => a + b)
            / (2 * rates.Select(rate => 1 / rate).Aggregate((a, b) => a + b));
        Assert.That(reduction.HasClosedForm, Is.False);
        Assert.That(reduction.At(0.5).Diffusion, Is.EqualTo(exact.Evaluate(("c", 0.5))).Within(1e-7).Percent);
        Assert.That(
            reduction.At(0.5).DiffusionSlope,
            Is.EqualTo(exact.Derivative("c").Evaluate(("c", 0.5))).Within(1e-7).Percent
        );
    }

    [Test]
    public void A_rare_turn_beside_a_fast_exchange_keeps_its_digits()
    {
        var reduction = new Robot(Catalogue.Motif2(1e6 * (1 + c), 1e-3, 3e6), 1).Reduce();
        Assert.That(
            reduction.At(0.5).DriftCoefficient,
            Is.EqualTo(reduction.ClosedForm.DriftCoefficient.Evaluate(("c", 0.5))).Within(1e-10).Percent
        );
    }

    [Test]
    public void Robots_gather_by_the_sign_of_chi_less_the_slope_of_D()
    {
        var reduction = Case("ramp-up").Reduce();
        Assert.That(reduction.At(0.1).DriftCoefficient, Is.Negative);
        Assert.That(reduction.Behaviour().Trends, Is.EqualTo(new[] { new Trend(new(0, 1), true) }));
        Assert.That(
            (reduction.Behaviour().Kind, reduction.Behaviour().ConstantMeanRunTime),
            Is.EqualTo((ResponseKind.Both, false))
        );
        Assert.That(reduction.Behaviour().RunLength, Is.EqualTo(0.012).Within(1e-12));
        Assert.That(reduction.Behaviour().FieldScale, Is.EqualTo(1).Within(1e-12));
        Assert.That(Case("ramp-down").Reduce().Behaviour().GathersAt, Is.EqualTo(new[] { 0 }));
    }

    [Test]
    public void The_papers_designs_do_what_it_says()
    {
        static Behaviour Of(Formula beta, double high) =>
            new Robot(Catalogue.Adaptive(beta, 1, 10), 0.01).Reduce().Behaviour(0, high);
        var target = Of(Catalogue.TargetRate(), 2);
        Assert.That(target.GathersAt, Is.EqualTo(new[] { 1 }).Within(1e-6));
        Assert.That(
            (target.Kind, target.ConstantDiffusion, target.ConstantMeanRunTime, target.ConstantRunTimeVariance),
            Is.EqualTo((ResponseKind.Chemotactic, true, true, true))
        );
        Assert.That(target.Contrast, Is.EqualTo(Math.Pow(10, 20.0 / 101)).Within(1e-9));
        Assert.That(Of(Catalogue.MaximaRate(), 3).Trends.Single().Upward, Is.True);
        Assert.That(Of(Catalogue.MinimaRate(), 3).Trends.Single().Upward, Is.False);
        Refused(() => Of(Catalogue.TargetRate(), 2.1), "negative");
    }

    [Test]
    public void Constant_D_is_not_adaptation()
    {
        var alpha = (1 + c * c) / (c * (1 + c));
        var behaviour = new Robot(Catalogue.Motif1(alpha, c * alpha), 1).Reduce().Behaviour(0.5, 2);
        Assert.That((behaviour.ConstantDiffusion, behaviour.ConstantMeanRunTime), Is.EqualTo((true, false)));
    }

    [Test]
    public void Resting_longer_is_chemokinesis()
    {
        var behaviour = new Robot(Catalogue.RunAndTumble(1, 1 + c), PerState.Of(("run", 1), ("tumble", 0)))
            .Reduce(2)
            .Behaviour(0, 1);
        Assert.That((behaviour.Kind, behaviour.Trends.Single().Upward), Is.EqualTo((ResponseKind.Chemokinetic, false)));
        Assert.That(behaviour.Contrast, Is.EqualTo(2 / 1.5).Within(1e-10));
    }

    [Test]
    public void Adaptive_run_times_are_the_sum_of_two_exponentials([Values(1.5, 7)] double beta)
    {
        var runs = new Robot(Catalogue.Adaptive(c, 1, 10), 1).Reduce().At(beta).RunTimes;
        Assert.That((runs.Mean, runs.Variance), Is.EqualTo((1.1, 1.01)).Within(1e-13));
        Assert.That(runs.Density(0.8), Is.EqualTo(10.0 / 9 * (Math.Exp(-0.8) - Math.Exp(-8))).Within(1e-13));
    }

    [Test]
    public void Studies_without_a_reduction_are_named_and_the_rest_still_runs()
    {
        static Study On(Motif motif, double speed = 0.5) => new(new Robot(motif, speed), Arena.Line(1, x));
        var split = On(Climber.Transition("a", "a", 1, Turn.Reverse));
        Refused(split.Reduce, "2 closed classes", "{\"1\" and \"2\"} and {\"a\"}");
        Refused(() => MasterEquation.Stationary(split), "no unique stationary");
        Assert.That(
            MasterEquation
                .Evolve(new(split.Robot, split.Arena, Start.Uniform.InState("a")), [1])
                .Densities[0]
                .Deviation,
            Is.LessThan(1e-12)
        );

        var partly = On(
            Motif
                .Empty.Transition("a", "b", Max(0, c - 0.5))
                .Transition("b", "a", Max(0, c - 0.5))
                .Transition("a", "a", 3, Turn.Reverse)
                .Transition("b", "b", 1, Turn.Reverse)
        );
        Refused(partly.Reduce, "for c from 0 to 0.5", "closed classes");
        Assert.That(ShouldValidate(partly, 0.1).ReductionHolds, Is.False);

        Refused(On(Catalogue.Motif1(1 + c, 2, Turn.None)).Reduce, "ballistic", "no transition turns");
        var locked = On(Catalogue.RunReverse(1 + 3 * c, 2));
        Refused(
            () => FokkerPlanck.Stationary(locked),
            "ballistic",
            "\"forward\" and \"backward\"",
            "state fixes the heading"
        );
        Assert.That(ShouldValidate(locked, 0.1).FokkerPlanck, Is.Null);

        var lines = new Study(new Robot(Climber, 1), Arena.Plane(1, 1, x * y));
        Refused(lines.Reduce, "own line");
        Refused(() => Simulation.Stationary(lines), "no unique stationary");
        Refused(() => MasterEquation.Stationary(On(Climber, 0)), "nothing moves");
    }

    private static Study Resting(Formula resume, Formula field) =>
        new(
            new Robot(Catalogue.RunAndTumble(5, resume), PerState.Of(("run", 0.3), ("tumble", 0))),
            Arena.Line(1, field)
        );

    // The density is 1 + 5/resume.
    [Test]
    public void A_density_that_cannot_be_normalised_is_refused_by_every_method(
        [Values] Method method,
        [Values("x", "abs(x - 0.37)", "(x - 0.37)^2")] string field
    ) =>
        Refused(
            () => new Query(false).Ask(Resting(5 * c, field), method),
            "pile up for ever where c = 0:",
            "tumble → run"
        );

    [Test]
    public void A_singular_density_that_can_be_normalised_is_solved() =>
        Assert.That(
            FokkerPlanck.Stationary(Resting(5 * Sqrt(c), x), 1e-2, [4]).Values[0],
            Is.EqualTo(4 * 1.25 / 3).Within(2e-2)
        );

    [Test]
    public void A_vanishing_rate_is_taken_for_no_drift_and_no_jump()
    {
        Assert.That(Resting(5 * c, x).Reduce().Behaviour().Kind, Is.EqualTo(ResponseKind.Chemokinetic));
        Assert.That(
            FokkerPlanck
                .Stationary(new Study(new Robot(Catalogue.Motif1(9 * c, 5 * c * c), 0.3), Arena.Line(1, x)), 1e-3)
                .Run.Warnings,
            Has.None.Contain("jumps")
        );
    }

    [Test]
    public void A_robot_without_any_transition_leaves([Values(0, 0.1)] double diffusivity)
    {
        var study = new Study(
            new Robot(Catalogue.Memoryless(0), 1, diffusivity),
            Arena.Line(1, x, Wall.Absorbing),
            Start.At(0.5)
        );
        Assert.That(
            MasterEquation.Exit(study).MeanTime.Value,
            Is.EqualTo(0.5 * Math.Tanh(0.25 / diffusivity)).Within(1e-6)
        );
    }

    [Test]
    public void A_run_too_short_to_settle_says_so([Values(1e-9, 3)] double duration) =>
        Assert.That(
            Simulation
                .Stationary(
                    Ramp(0.05),
                    [3],
                    new()
                    {
                        BurnIn = 0,
                        Duration = duration,
                        Robots = 20_000,
                    }
                )
                .Run.Warnings,
            Has.Some.Contain("burn-in")
        );

    [Test]
    public void Right_angles_and_a_vanishing_rate_are_solved_with_a_warning()
    {
        var square = ShouldValidate(
            new(
                new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Angle(90)), 0.3),
                Arena.Plane(1, 1, Sin(Pi * x) * Sin(Pi * y))
            ),
            0.1
        );
        Assert.That(square.Warnings, Has.Some.Contain("Headings never mix fully"));

        // With α = βc the reduced density is exactly exp(arctan c)·(1 + c)/√(1 + c²).
        var density = FokkerPlanck.Stationary(
            new Study(new Robot(Catalogue.Motif1(5 * c, 5), 0.01), Arena.Line(1, x)),
            1e-9,
            [10]
        );
        Assert.That(density.Run.Warnings, Has.Some.Contain("vanishes at c = 0"));
        Assert.That(
            Distance(density.Values, BinMeans(at => Math.Exp(Math.Atan(at)) * (1 + at) / Math.Sqrt(1 + at * at), 10)),
            Is.LessThan(1e-9)
        );
    }
}
