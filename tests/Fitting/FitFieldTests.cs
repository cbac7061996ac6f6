using System.Globalization;
using MarkovianRobots.Benchmarks;

namespace MarkovianRobots.Tests;

/// <summary>Fits of speeds and Dr that depend on the fields, and of several fields.</summary>
public class FitFieldTests
{
    private static readonly Experiment Stripes = FieldExperiments.LightStripes;
    private static readonly Experiment Spot = FieldExperiments.LightSpot;
    private static readonly Experiment Crossed = FieldExperiments.FoodAndLight;
    private static readonly Workforce OneThread = new(1, CancellationToken.None);

    [Test]
    public void Cells_are_narrow_in_the_speed_and_their_places_have_the_means_of_both_fields()
    {
        var study = TrueStudy(Crossed);
        var data = new FitData(Crossed.Tracks(12_000, seed: 1), null, study.Arena);
        var cells = FieldCells.For([study], data, isGentle: false, fieldIsFitted: false);
        var sorted = data.Tracks.SelectMany(track => track.Times.Select((_, point) => cells.Sort(track, point)));
        var byCell = sorted.GroupBy(place => place.Cell).ToList();
        double MeanWidth(int axis) =>
            byCell.Average(cell => cell.Max(at => at.Place[axis]) - cell.Min(at => at.Place[axis]));

        Assert.That(byCell, Has.Count.EqualTo(32));
        Assert.That(MeanWidth(axis: 0), Is.InRange(2 * MeanWidth(axis: 1), 400));
        foreach (var (cell, axis) in byCell.SelectMany(_ => Enumerable.Range(0, 2), (cell, axis) => (cell, axis)))
        {
            double mean = cells.Representatives(cell).Average(place => place[axis]);
            Assert.That(mean, Is.EqualTo(cell.Average(at => at.Place[axis])).Within(0.02 * MeanWidth(axis)));
        }
    }

    // No twins correct this prediction, so the fields are gentle.
    [Test, Category("Slow"), Explicit]
    public void The_probes_of_tracks_in_a_spot_of_light_have_the_predicted_means()
    {
        var study = TrueStudy(Spot);
        var data = new FitData(Spot.Tracks(8000, seed: 1), null, study.Arena);
        var measured = new Evidence(ProbeLayout.Sharp(data, [study]), data.Tracks, OneThread);
        double[][] parts = measured.GroupResiduals(measured.Predict(new(study, 0.3 * 0.3, SpreadVariance: 0)));
        double[] ByGroup(int probe) =>
            [.. parts.Select(part => measured.Layout.Blocks.Sum(at => part[at.Start + probe]))];
        static double Deviations(double[] terms) => terms.Sum() / Math.Sqrt(terms.Sum(term => term * term));

        var shortProbes = measured.Layout.Blocks[0].Probes.Patterns.Where(pattern => pattern.Span <= 4);
        var probes = shortProbes.SelectMany(pattern => Enumerable.Range(pattern.FirstProbe, pattern.Rungs.Length));
        Assert.That(probes.Select(ByGroup).Select(Deviations), Is.Not.Empty.And.All.InRange(-4.5, 4.5));
    }

    [TestCase("y/600", false)]
    [TestCase("step(y - 300)", false)]
    [TestCase("1 - x/600", true)]
    [TestCase("sin(x/50)^2", true)]
    public void A_field_that_is_a_function_of_another_follows_it(string light, bool follows)
    {
        var arena = Arena.Plane(600, 600, [("light", light), ("food", "x/600")]);
        var paths = FieldPath.All(arena, new(Crossed.Tracks(3000, seed: 1), null, arena));

        Assert.That(paths.Select(path => path.IsJoint).Count(isJoint => isJoint), Is.EqualTo(follows ? 1 : 0));
        foreach (double[] fields in paths.Where(path => path.IsJoint).SelectMany(path => path.Compared))
            Assert.That(fields[0], Is.EqualTo(arena.FieldAt("light", [600 * fields[1], 0])).Within(1e-3));
    }

    [Test, Category("Slow"), Explicit]
    public void Speeds_under_sharp_stripes_are_recovered_with_honest_probabilities_of_the_states()
    {
        var filmed = Stripes.Microscope.Film(Stripes.Swimmer, points: 20_000, seed: 1);
        var fit = Fitter.Fit(Stripes.Model(), filmed.ConvertAll(one => one.Track));

        FitTests.ShouldRecover(fit, Stripes);
        FitTests.ShouldKnowStates(fit, filmed, leastAccuracy: 0.9);
        Assert.That(fit.ToString(), Does.Contain("responds to light: the speed in \"run\" is"));
    }

    [Test, Category("Slow"), Explicit]
    public void A_speed_and_a_Dr_of_the_light_are_recovered_in_a_window()
    {
        var window = Spot with { Microscope = Spot.Microscope with { Window = new(0.15, 0.6) } };
        FitTests.ShouldRecover(Fitter.Fit(window.Model(), window.Tracks(20_000, seed: 1)), window);
    }

    [Test, Category("Slow"), Explicit]
    public void Two_fields_are_told_apart_and_the_files_name_them()
    {
        using var folder = new Folder();
        var fit = Fitter.Fit(Crossed.Model(), Crossed.Tracks(20_000, seed: 1));
        fit.Report().Save(folder["out"]);

        FitTests.ShouldRecover(fit, Crossed);
        Assert.That((fit.RespondsTo("food"), fit.RespondsTo("light")), Is.EqualTo((true, true)));
        Assert.That(() => fit.RespondsTo("c"), Throws.TypeOf<StudyException>());
        Assert.That(File.ReadLines(folder["out/rates.csv"]).First(), Does.EndWith("along,food,light,rate,rate_error"));

        string[] brightest = File.ReadLines(folder["out/swimming.csv"]).Last().Split(',');
        double[] numbers = [.. brightest[^3..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        ShouldMatch(new(numbers[1], numbers[2]), 8 + 16 * numbers[0], mostError: 0.1);
    }

    [Test, Category("Slow"), Explicit]
    public void Fields_that_are_functions_of_each_other_leave_only_their_joint_effect_determined()
    {
        var tied = Crossed with
        {
            Swimmer = Crossed.Swimmer with
            {
                Transitions = [Crossed.Swimmer.Transitions[0] with { Rate = at => 2.5 - 1.5 * at[1] / 600 }],
            },
            Study = FitTests.Changed(Crossed.Study, "x/600", "1 - y/600"),
        };
        var fit = Fitter.Fit(tied.Model(), tied.Tracks(10_000, seed: 1));

        Assert.That(fit.Undetermined, Is.EquivalentTo(new[] { "k0", "k1", "k2" }), fit.ToString());
        Assert.That(fit.Warnings, Has.Some.Contains("light is a function of food"));
        Assert.That(fit.RespondsTo("food"), Is.Null, fit.ToString());
        Assert.That(fit.ToString(), Does.Contain("responds to food and light together: the rate"));
    }

    [TestCase("v0 + v1*food", "light = \"y/600\"", "changes with light")]
    [TestCase("v0", "light = \"x^2/600^2\"", "changes with y")]
    [Category("Slow"), Explicit]
    public void A_wrong_dependence_of_the_speed_is_named_and_not_put_down_to_individuals(
        string speed,
        string light,
        string named
    )
    {
        string study = FitTests.Changed(Crossed.Study, "v0 + v1*light", speed);
        var wrong = Crossed with
        {
            Study = FitTests.Changed(study, "light = \"y/600\"", light),
            Unknowns = Array.FindAll(Crossed.Unknowns, unknown =>
                study.Contains(unknown.Name, StringComparison.Ordinal)
            ),
        };
        var fit = Fitter.Fit(wrong.Model(), wrong.Tracks(6000, seed: 1));

        Assert.That(fit.PValue, Is.LessThan(1e-6));
        Assert.That(fit.Misses[0], Does.Contain(named), fit.ToString());
        Assert.That((fit.SpeedSpread, fit.Converged), Is.EqualTo(((Estimate?)null, true)), fit.ToString());
    }

    [Test, Category("Slow"), Explicit]
    public void Individuals_that_differ_under_the_right_light_are_still_found()
    {
        const double Spread = 0.15;
        var varied = Crossed with { Swimmer = Crossed.Swimmer with { SpeedSpread = Spread } };
        var fit = Fitter.Fit(varied.Model(), varied.Tracks(6000, seed: 1));

        Assert.That(fit.Misses[0], Does.Contain("Individuals differ in speed"), fit.ToString());
        ShouldMatch(fit.SpeedSpread.Value, Spread, mostError: 0.03);
    }

    [Test, Category("Slow"), Explicit]
    public void A_ranking_prefers_the_study_with_the_right_field()
    {
        var wrong = Crossed with { Name = "food", Study = FitTests.Changed(Crossed.Study, "v1*light", "v1*food") };
        var ranking = Fitter.Rank([wrong.Model(), Crossed.Model()], Crossed.Tracks(4000, seed: 1));

        Assert.That((ranking.Best.Name, ranking.IsDecisive), Is.EqualTo((Crossed.Name, true)), ranking.ToString());
    }

    internal static Study TrueStudy(Experiment experiment) =>
        StudyFile.Parse(experiment.Text).With([.. experiment.Unknowns.Select(one => (one.Name, one.Truth))]);
}
