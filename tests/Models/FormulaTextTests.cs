using System.Xml.Linq;
using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

/// <summary>Reading formulas, the remedies for bad text, and printing.</summary>
public class FormulaTextTests
{
    /// <summary>What random text is made of, with commas between the pieces of each line.</summary>
    private static readonly string[] Pieces =
    [
        .. "c,1,2.5,e,E,+,-,*,**,/,^,(,),[".Split(','),
        ",",
        .. "sin,min, ,²,⁻,π,',.,\0,\uD800,é,_,√,9999999999999999999".Split(','),
        .. "<,==,?,:, if , else ,mod".Split(','),
    ];

    [TestCase("1/2", 0.5)]
    [TestCase("-c^2", -9)]
    [TestCase("2^3^2", 512)]
    [TestCase("2**-1", 0.5)]
    [TestCase("1 - 2 - 3", -4)]
    [TestCase("12/2/3", 2)]
    [TestCase("min(c, 2) + max(c, 2) + abs(-c) + step(0) + step(-1)", 9)]
    [TestCase("2 × c − 1·c²", -3)]
    [TestCase("cos(π) + LN(exp(2)) + 1E-3 + .5", 1.501)]
    [TestCase("c⁻¹*[c + 3] + √4 + 1e−1", 4.1)]
    [TestCase("floor(2.7) + 10*floor(-0.2) + 100*sign(-c) + 1000*sign(0)", -108)]
    [TestCase("mod(7, c) + 10*mod(-1, c) + 100*mod(1, -c)", -179)]
    [TestCase("floor(log10(1000)) + 4*atan(1)/pi + cosh(log(2)) + 10*sinh(log(2))", 12.75)]
    [TestCase("erf(0.5)", 0.5204998778130465)]
    [TestCase("erfc(10)/2.088487583762545e-45", 1)]
    public void Text_has_its_usual_meaning(string text, double value) =>
        Assert.That(Formula.Parse(text).Evaluate(("c", 3)), Is.EqualTo(value).Within(1e-14));

    [TestCase("9c", "Did you mean 9*c?")]
    [TestCase("2(c + 1)", "Did you mean 2*(...?")]
    [TestCase("0,5*c", "decimals with a point")]
    [TestCase("(c + 1", "closing )")]
    [TestCase("c +", "ends too early")]
    [TestCase("sin c", "in brackets")]
    [TestCase("min(c)", "second argument")]
    [TestCase("1e999", "not a finite number")]
    [TestCase("|c|", "abs(")]
    [TestCase("floor c", "in brackets")]
    [TestCase("sinh²(c)", "in brackets")]
    [TestCase("mod(c)", "second argument")]
    [TestCase("t % 1", "mod(a, b)")]
    [TestCase("x > 0.5", "Write step(x - 0.5), which")]
    [TestCase("x > 0.5", "1 - step(0.5 - x) is 0 there")]
    [TestCase("1 + 9*(min(x, y) < a + b)", "Write step(a + b - min(x, y)), which")]
    [TestCase("2*x >= -1", "Write step(2*x + 1), which")]
    [TestCase("0.2 ≤ x <= 0.5", "Write step(x - 0.2)*step(0.5 - x), which")]
    [TestCase("x == 0.5", "step(w - abs(x - 0.5))")]
    [TestCase("x > 0.2 && y < 1", "Multiply two steps")]
    [TestCase("if(x, 1, 2)", "p*s + q*(1 - s)")]
    [TestCase("x >", "step(a - b)")]
    public void Bad_text_gets_its_place_and_a_remedy(string text, string remedy) =>
        Refused(() => Formula.Parse(text), "at character", remedy);

    [TestCase("x > 0.5 ? 7 : c")]
    [TestCase("(x > 0.5) ? 7 : c")]
    [TestCase("IF(x >= 0.5; 7; c)")]
    [TestCase("where(x < 0.5, c, 7)")]
    [TestCase("if x > 0.5 then 7 else c")]
    [TestCase("7 if x > 0.5 else c")]
    public void The_remedy_for_a_choice_is_a_formula_that_makes_it(string text)
    {
        string remedy = Refused(() => Formula.Parse(text), "for the choice").Remedy;
        int end = remedy.IndexOf(" for the choice", StringComparison.Ordinal);
        Formula suggested = remedy["Write ".Length..end];
        Assert.That(suggested.Evaluate(("x", 0.4), ("c", 3)), Is.EqualTo(3));
        Assert.That(suggested.Evaluate(("x", 0.6), ("c", 3)), Is.EqualTo(7));
    }

    [Test]
    public void Depth_is_refused_in_text_and_harmless_in_code()
    {
        Refused(() => Formula.Parse(new string('(', 100_000) + "c"), "nested more than 200");
        Refused(() => Formula.Parse(new string('-', 100_000) + "c"), "nested more than 200");

        var sum = Formula.Parse(string.Join('+', Enumerable.Repeat("c*c", 20_000)));
        string slope = sum.Derivative("c").ToString();
        Assert.That(Formula.Parse(slope).Evaluate(("c", 1)), Is.EqualTo(40_000));
    }

    [Property(Replay = Seed, MaxTest = 2000)]
    public void Any_text_gives_a_formula_or_our_own_error(NonNegativeInt[] picks)
    {
        string text = string.Concat(picks.Take(9).Select(pick => Pieces[pick.Get % Pieces.Length]));
        try
        {
            Assert.That(Formula.Parse(text).ToLatex(), Is.Not.Empty);
        }
        catch (StudyException error)
        {
            Assert.That(error.Remedy, Is.Not.Empty);
        }
    }

    [Property(Replay = Seed, MaxTest = 500, Arbitrary = [typeof(Generators)])]
    public void Printing_and_parsing_round_trips(Formula formula)
    {
        var again = Formula.Parse(formula.ToString());
        Assert.That(again.ToString(), Is.EqualTo(formula.ToString()));
        Assert.That(again.Evaluate(("c", 0.7)), Is.EqualTo(formula.Evaluate(("c", 0.7))));
    }

    [Test]
    public void Floors_and_logarithms_are_typeset()
    {
        const string Latex =
            @"\left\lfloor c\right\rfloor  + \log_{10}(c) + \arctan(c) + \operatorname{mod}\left(c, 2\right)";
        Formula formula = "floor(c) + log10(c) + atan(c) + mod(c, 2)";
        Assert.That(formula.ToLatex(), Is.EqualTo(Latex));

        var markup = XElement.Parse($"<math>{new MathMl().Write(formula)}</math>");
        Assert.That(markup.Value, Is.EqualTo("⌊c⌋+log10(c)+arctan(c)+mod(c,2)"));
    }

    [Test]
    public void Latex_is_typeset_and_keeps_names_as_text()
    {
        const string Latex =
            @"\frac{v_{0}^{2}\,\alpha'(c)}{2\,\mathrm{my}_{\mathrm{long\_name}}}"
            + @" - 1 \cdot 10^{ - 7}\,\sqrt{D_{r}}\,\ln(c)";
        Formula formula = "v0^2*alpha'(c)/(2*my_long_name) - 1e-7*sqrt(Dr)*log(c)";
        Assert.That(formula.ToLatex(), Is.EqualTo(Latex));
    }
}
