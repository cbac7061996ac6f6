namespace MarkovianRobots.Tests;

public class StudyTests
{
    private static Study With(Formula rate, Formula field) =>
        new(new Robot(Catalogue.Motif1(rate, 5), 0.1), Arena.Line(1, field));

    [TestCase("c - 0.1", "x", "negative")]
    [TestCase("1 - 2*exp(-(c - 0.371)^2/1e-16)", "x", "at c = 0.371")]
    [TestCase("1 + c", "-3*exp(-(x - 0.713)^2/1e-14)", "negative (-2)")]
    [TestCase("1/(c - 0.3)^2", "x", "not finite at c = 0.3")]
    [TestCase("sqrt((c - 0.3)^2 - 1e-12)", "x", "not finite at c = 0.3")]
    [TestCase("1", "log(x)", "field is not finite at x = 0")]
    [TestCase("1 + x", "x", "senses only the field")]
    [TestCase("1 + cc", "x", "Did you mean \"c\"?")]
    [TestCase("tahn(c)", "x", "Did you mean \"tanh\"?")]
    [TestCase("1", "x + y", "variable y cannot be used")]
    public void Rates_are_checked_wherever_the_field_goes(string rate, string field, string message) =>
        Refused(() => With(rate, field), message);

    [TestCase("(c - 0.3)^2", "x")]
    [TestCase("c", "x")]
    [TestCase("c*c - 0.6*c + 0.09", "x")]
    [TestCase("abs(c) - 0.5", "2*step(x - 0.5) - 1")]
    public void A_rate_may_touch_zero_and_skip_values(string rate, string field) =>
        Assert.That(MasterEquation.Stationary(With(rate, field)).Run.Converged);

    [Test]
    public void A_changing_field_is_checked_up_to_the_time_asked_for()
    {
        var study = With(5 - c, x * t);
        Assert.That(MasterEquation.Evolve(study, [1], 1e-3).Run.Converged);
        Refused(() => MasterEquation.Evolve(study, [6]), "negative");
        Refused(() => Simulation.Evolve(study, [6]), "negative");
    }

    [Test]
    public void Matrices_that_are_no_chain_are_refused()
    {
        static Study From(Formula[,] q, Formula[,] m) => new(new Robot(Motif.FromMatrices(q, m), 1), Arena.Line(1, x));
        Refused(
            () =>
                From(
                    new Formula[,]
                    {
                        { 1, -2 },
                        { -1, 3 },
                    },
                    new Formula[,]
                    {
                        { 1, 2 },
                        { -1, 3 },
                    }
                ),
            "column 2 of Q sums to 1"
        );
        Refused(
            () =>
                From(
                    new Formula[,]
                    {
                        { c, -2 },
                        { -c * c, 2 },
                    },
                    new Formula[,]
                    {
                        { c, 2 },
                        { -c * c, 2 },
                    }
                ),
            "column 1 of Q"
        );
        Refused(
            () =>
                From(
                    new Formula[,]
                    {
                        { -1, -2 },
                        { 1, 2 },
                    },
                    new Formula[,]
                    {
                        { -1, 2 },
                        { 1, 2 },
                    }
                ),
            "Q(2, 1) is positive"
        );
        Refused(
            () =>
                From(
                    new Formula[,]
                    {
                        { 1, -2 },
                        { -1, 2 },
                    },
                    new Formula[,]
                    {
                        { 1, 1 + 2 * c },
                        { -1, 2 },
                    }
                ),
            "|M(1, 2)| exceeds",
            "c = 1"
        );
        Refused(
            () =>
                From(
                    new Formula[,]
                    {
                        { 1, -2 },
                        { -1, 2 },
                    },
                    new Formula[,]
                    {
                        { c, 2 },
                        { -1, 2 },
                    }
                ),
            "M(1, 1) is below"
        );
        Refused(
            () =>
                From(
                    new Formula[,]
                    {
                        { 0 },
                    },
                    new Formula[,]
                    {
                        { 1, 0 },
                        { 0, 1 },
                    }
                ),
            "square matrices"
        );
    }

    [Test]
    public void Starts_and_times_are_refused_by_name()
    {
        Refused(() => Ramp(1, start: Start.At(1.5)), "start position x = 1.5 is outside");
        Refused(() => Ramp(1, Wall.Absorbing, Start.At(0)), "on an absorbing wall");
        Refused(() => Ramp(1, start: Start.FromDensity(x - 0.5)), "start density is negative");
        Refused(() => Ramp(1, start: Start.FromDensity(Step(x - 2))), "zero everywhere");
        Refused(() => Ramp(1, start: Start.Uniform.InState("3")), "no state \"3\"");
        Refused(() => MasterEquation.Evolve(Ramp(1), [1, -1]), "time is -1");
        Assert.That(MasterEquation.Evolve(Ramp(1), [2, 0, 1, 2], 1e-3).Times, Is.EqualTo(new[] { 0, 1, 2 }));
    }

    [Test]
    public void Other_bad_models_are_refused()
    {
        Refused(() => new Robot(Climber, double.NaN), "speed is NaN");
        Refused(() => new Robot(Climber, PerState.Of(("1", 1))), "State \"2\" has no speed");
        Refused(
            () => new Study(new Robot(Catalogue.RunReverseFlick(1, 1), 1), Arena.Line(1, x)),
            "needs two or three dimensions"
        );
        Refused(() => Arena.Line(1, x).WithFieldVelocity(1), "not periodic");
        Refused(() => Arena.Line(1, x).WithWalls(Axis.X, Wall.Periodic, Wall.Absorbing), "one wall is periodic");
        Refused(() => Arena.Line(1, x, (Wall)7), "x_low", "no kind of wall", "absorbing, sliding or scattering");
        Refused(() => Arena.Line(1, x).WithWalls(Axis.X, Wall.Periodic, (Wall)7), "x_high", "no kind of wall");
        Refused(() => Arena.Line(2, Field.FromArray([0, 1], [0, 1])), "covers x from 0 to 1");
        Refused(() => Turn.MeanCosine(1.5), "from -1 to 1");
    }

    [Test]
    public void Limits_are_enforced_at_once()
    {
        Refused(() => Catalogue.Clock([.. Enumerable.Repeat<Formula>(1, 201)]), "limit of 200");
        Refused(() => MasterEquation.Stationary(Ramp(1), bins: [2_000_000]), "limit of 1,000,000");
        Refused(
            () => MasterEquation.Evolve(Ramp(1), Enumerable.Range(0, int.MaxValue).Select(i => (double)i)),
            "limit of 10,000"
        );
        Refused(
            () => Simulation.Evolve(Ramp(1), Enumerable.Range(0, 1000).Select(i => (double)i), [100_000]),
            "stored values"
        );
        Refused(() => Simulation.Stationary(Ramp(1e-7)), "to relax");
    }

    [Test]
    public void Turns_have_their_moments()
    {
        Assert.That(Turn.Angle(90).Moment(2, 2).Number, Is.EqualTo(-1));
        Assert.That(Turn.Angle(90).Moment(2, 3).Number, Is.EqualTo(-0.5));
        Assert.That(Turn.Cone(90).Moment(1, 2).Number, Is.EqualTo(2 / Math.PI).Within(1e-15));
        Assert.That(Turn.Cone(120).Moment(1, 3).Number, Is.EqualTo(0.25));
        Assert.That(Turn.Distribution(angle => 1 + Math.Cos(angle)).Moment(1, 2).Number, Is.EqualTo(0.5).Within(1e-6));
        Assert.That(Turn.Distribution(Math.Sin).Moment(2, 3).Number, Is.Zero.Within(1e-6));
    }
}
