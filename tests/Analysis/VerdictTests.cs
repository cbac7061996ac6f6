namespace MarkovianRobots.Tests;

public class VerdictTests
{
    /// <summary>Every state leads to every other, at an abstract rate. Entering the first reverses.</summary>
    private static Motif Dense(int states)
    {
        var motif = Motif.Empty;
        for (int from = 0; from < states; from++)
        {
            foreach (int to in Enumerable.Range(0, states).Except([from]))
            {
                var turn = to == 0 ? Turn.Reverse : Turn.None;
                motif = motif.Transition($"{from}", $"{to}", Formula.Function($"k{from}{to}"), turn);
            }
        }
        return motif;
    }

    private static Study OnRamp(Motif motif, double speed = 0.5) => new(new Robot(motif, speed), Arena.Line(1, x));

    /// <summary>A robot that stops while it tumbles. Its density is 1 + 5/resume.</summary>
    private static Study Resting(Formula resume, Formula field)
    {
        var robot = new Robot(Catalogue.RunAndTumble(5, resume), PerState.Of(("run", 0.3), ("tumble", 0)));
        return new(robot, Arena.Line(1, field));
    }

    /// <summary>Puts linear rates for the abstract ones, both in a closed form and in its motif.</summary>
    private static void ClosedFormShouldMatchNumbers(Motif motif)
    {
        const double Field = 0.4;
        Formula Concrete(Formula formula)
        {
            foreach (var (k, transition) in motif.Transitions.Index())
                formula = formula.Substitute(transition.Rate.Name, 1 + k * k % 7 * c + k % 3);
            return formula;
        }
        double Value(Formula formula) => Concrete(formula).Evaluate(("c", Field));

        var concrete = Motif.Empty;
        foreach (var transition in motif.Transitions)
            concrete = concrete.Transition(transition.From, transition.To, Concrete(transition.Rate), transition.Turn);

        var form = new Robot(motif, 1).Reduce().ClosedForm;
        var local = new Robot(concrete, 1).Reduce().At(Field);
        Assert.That(Value(form.DriftCoefficient), Is.EqualTo(local.DriftCoefficient).Within(1e-10).Percent);
        Assert.That(Value(form.Diffusion), Is.EqualTo(local.Diffusion).Within(1e-10).Percent);
    }

    [Test]
    public void Rings_of_eight_and_dense_motifs_of_four_have_closed_forms()
    {
        Formula[] ringRates = [.. Enumerable.Range(0, 8).Select(i => Formula.Function($"k{i}"))];
        ClosedFormShouldMatchNumbers(Catalogue.Clock(ringRates));
        ClosedFormShouldMatchNumbers(Dense(4));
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
        var mean = rates.Select(rate => 1 / rate).Aggregate((a, b) => a + b);
        var variance = rates.Select(rate => Pow(rate, -2)).Aggregate((a, b) => a + b);
        var exact = variance / (2 * mean);
        double diffusion = exact.Evaluate(("c", 0.5));
        double slope = exact.Derivative("c").Evaluate(("c", 0.5));

        Assert.That(reduction.HasClosedForm, Is.False);
        Assert.That(reduction.At(0.5).Diffusion, Is.EqualTo(diffusion).Within(1e-7).Percent);
        Assert.That(reduction.At(0.5).DiffusionSlope, Is.EqualTo(slope).Within(1e-7).Percent);
    }

    [Test]
    public void A_rare_turn_beside_a_fast_exchange_keeps_its_digits()
    {
        var reduction = new Robot(Catalogue.Motif2(1e6 * (1 + c), 1e-3, 3e6), 1).Reduce();
        double exact = reduction.ClosedForm.DriftCoefficient.Evaluate(("c", 0.5));
        Assert.That(reduction.At(0.5).DriftCoefficient, Is.EqualTo(exact).Within(1e-10).Percent);
    }

    [Test]
    public void Robots_gather_by_the_sign_of_chi_less_the_slope_of_D()
    {
        var reduction = Case("ramp-up").Reduce();
        Assert.That(reduction.At(0.1).DriftCoefficient, Is.Negative);

        var behaviour = reduction.Behaviour();
        Assert.That(behaviour.Trends, Is.EqualTo(new[] { new Trend(new(0, 1), Upward: true) }));
        Assert.That(behaviour.Kind, Is.EqualTo(ResponseKind.Both));
        Assert.That(behaviour.ConstantMeanRunTime, Is.False);
        Assert.That(behaviour.RunLength, Is.EqualTo(0.012).Within(1e-12));
        Assert.That(behaviour.FieldScale, Is.EqualTo(1).Within(1e-12));
        Assert.That(Case("ramp-down").Reduce().Behaviour().GathersAt, Is.EqualTo(new[] { 0 }));
    }

    [Test]
    public void The_papers_designs_do_what_it_says()
    {
        static Behaviour Of(Formula beta, double high) =>
            new Robot(Catalogue.Adaptive(beta, 1, 10), 0.01).Reduce().Behaviour(0, high);
        var target = Of(Catalogue.TargetRate(), 2);
        Assert.That(target.GathersAt, Is.EqualTo(new[] { 1 }).Within(1e-6));
        Assert.That(target.Kind, Is.EqualTo(ResponseKind.Chemotactic));
        Assert.That(target.ConstantDiffusion, Is.True);
        Assert.That(target.ConstantMeanRunTime, Is.True);
        Assert.That(target.ConstantRunTimeVariance, Is.True);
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
        Assert.That(behaviour.ConstantDiffusion, Is.True);
        Assert.That(behaviour.ConstantMeanRunTime, Is.False);
    }

    [Test]
    public void Resting_longer_is_chemokinesis()
    {
        var robot = new Robot(Catalogue.RunAndTumble(1, 1 + c), PerState.Of(("run", 1), ("tumble", 0)));
        var behaviour = robot.Reduce(2).Behaviour(0, 1);
        Assert.That(behaviour.Kind, Is.EqualTo(ResponseKind.Chemokinetic));
        Assert.That(behaviour.Trends.Single().Upward, Is.False);
        Assert.That(behaviour.Contrast, Is.EqualTo(2 / 1.5).Within(1e-10));
    }

    [Test]
    public void Adaptive_run_times_are_the_sum_of_two_exponentials([Values(1.5, 7)] double beta)
    {
        var runs = new Robot(Catalogue.Adaptive(c, 1, 10), 1).Reduce().At(beta).RunTimes;
        Assert.That(runs.Mean, Is.EqualTo(1.1).Within(1e-13));
        Assert.That(runs.Variance, Is.EqualTo(1.01).Within(1e-13));
        Assert.That(runs.Density(0.8), Is.EqualTo(10.0 / 9 * (Math.Exp(-0.8) - Math.Exp(-8))).Within(1e-13));
    }

    [Test]
    public void Several_closed_classes_are_named_and_still_evolve()
    {
        var split = OnRamp(Climber.Transition("a", "a", 1, Turn.Reverse));
        Refused(split.Reduce, "2 closed classes", "{\"1\" and \"2\"} and {\"a\"}");
        Refused(() => MasterEquation.Stationary(split), "no unique stationary");

        var inOneClass = new Study(split.Robot, split.Arena, Start.Uniform.InState("a"));
        Assert.That(
            MasterEquation.Evolve(inOneClass, [1], tolerance: 1e-12).Densities[0].Deviation,
            Is.LessThan(1e-12)
        );
    }

    [Test]
    public void Classes_that_are_closed_over_part_of_the_range_are_named_and_still_validate()
    {
        var exchange = Max(0, c - 0.5);
        var motif = Motif
            .Empty.Transition("a", "b", exchange)
            .Transition("b", "a", exchange)
            .Transition("a", "a", 3, Turn.Reverse)
            .Transition("b", "b", 1, Turn.Reverse);
        var study = OnRamp(motif);
        Refused(study.Reduce, "for c from 0 to 0.5", "closed classes");
        Assert.That(ShouldValidate(study, 0.1).ReductionHolds, Is.False);
    }

    [Test]
    public void Ballistic_motion_is_named_and_still_validates()
    {
        Refused(OnRamp(Catalogue.Motif1(1 + c, 2, Turn.None)).Reduce, "ballistic", "no transition turns");

        var locked = OnRamp(Catalogue.RunReverse(1 + 3 * c, 2));
        Refused(
            () => FokkerPlanck.Stationary(locked),
            "ballistic",
            "\"forward\" and \"backward\"",
            "state fixes the heading"
        );
        Assert.That(ShouldValidate(locked, 0.1).FokkerPlanck, Is.Null);
    }

    [Test]
    public void Robots_that_keep_to_their_lines_are_named()
    {
        var study = new Study(new Robot(Climber, 1), Arena.Plane(1, 1, x * y));
        Refused(study.Reduce, "own line");
        Refused(() => Simulation.Stationary(study), "no unique stationary");
    }

    [Test]
    public void Robots_that_never_move_are_named() =>
        Refused(() => MasterEquation.Stationary(OnRamp(Climber, speed: 0)), "nothing moves");

    [Test]
    public void A_density_that_cannot_be_normalised_is_refused_by_every_method(
        [Values] Method method,
        [Values("x", "abs(x - 0.37)", "(x - 0.37)^2")] string field
    )
    {
        var study = Resting(5 * c, field);
        var stationary = new Query(Exits: false);
        Refused(() => stationary.Ask(study, method), "pile up for ever where c = 0:", "tumble → run");
    }

    [Test]
    public void A_singular_density_that_can_be_normalised_is_solved()
    {
        var density = FokkerPlanck.Stationary(Resting(5 * Sqrt(c), x), 1e-2, [4]);
        Assert.That(density.Values[0], Is.EqualTo(4 * 1.25 / 3).Within(2e-2));
    }

    [Test]
    public void A_vanishing_rate_is_taken_for_no_drift_and_no_jump()
    {
        Assert.That(Resting(5 * c, x).Reduce().Behaviour().Kind, Is.EqualTo(ResponseKind.Chemokinetic));

        var density = FokkerPlanck.Stationary(OnRamp(Catalogue.Motif1(9 * c, 5 * c * c), speed: 0.3), 1e-3);
        Assert.That(density.Run.Warnings, Has.None.Contain("jumps"));
    }

    [Test]
    public void A_robot_without_any_transition_leaves([Values(0, 0.1)] double diffusivity)
    {
        var robot = new Robot(Catalogue.Memoryless(0), speed: 1, diffusivity);
        var study = new Study(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.5));
        double exact = 0.5 * Math.Tanh(0.25 / diffusivity);
        Assert.That(MasterEquation.Exit(study).MeanTime.Value, Is.EqualTo(exact).Within(1e-6));
    }

    [Test]
    public void A_run_too_short_to_settle_says_so([Values(1e-9, 3)] double duration)
    {
        var options = new SimulationOptions
        {
            BurnIn = 0,
            Duration = duration,
            Robots = 20_000,
        };
        var density = Simulation.Stationary(Ramp(0.05), [3], options);
        Assert.That(density.Run.Warnings, Has.Some.Contain("burn-in"));
    }

    [Test]
    public void Right_angles_are_solved_with_a_warning()
    {
        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Angle(90)), speed: 0.3);
        var validation = ShouldValidate(new Study(robot, Arena.Plane(1, 1, Sin(Pi * x) * Sin(Pi * y))), 0.1);
        Assert.That(validation.Warnings, Has.Some.Contain("Headings never mix fully"));
    }

    [Test]
    public void A_vanishing_rate_is_solved_with_a_warning()
    {
        // With α = βc the reduced density is exactly exp(arctan c)·(1 + c)/√(1 + c²).
        static double Exact(double at) => Math.Exp(Math.Atan(at)) * (1 + at) / Math.Sqrt(1 + at * at);
        var density = FokkerPlanck.Stationary(OnRamp(Catalogue.Motif1(5 * c, 5), speed: 0.01), 1e-9, [10]);
        Assert.That(density.Run.Warnings, Has.Some.Contain("vanishes at c = 0"));
        Assert.That(Distance(density.Values, BinMeans(Exact, 10)), Is.LessThan(1e-9));
    }
}
