using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovianRobots.Tests;

/// <summary>The public API's docs are whole, and their examples compile.</summary>
public class ApiDocsTests
{
    private static IEnumerable<MemberDeclarationSyntax> PublicMembers =>
        Source.All<MemberDeclarationSyntax>().Where(IsVisibleToUsers);

    [Test]
    public void Every_parameter_and_every_result_is_described()
    {
        var gaps = PublicMembers.SelectMany(member => Gaps(member).Select(gap => $"{Source.Place(member)} {gap}"));
        Assert.That(PublicMembers.Count(), Is.GreaterThan(500));
        Assert.That(string.Join('\n', gaps), Is.Empty);
    }

    [TestCase(nameof(Motif))]
    [TestCase(nameof(Robot))]
    [TestCase(nameof(Arena))]
    [TestCase(nameof(Study))]
    [TestCase(nameof(Formula))]
    [TestCase(nameof(StudyFile))]
    [TestCase(nameof(ReductionExtensions))]
    [TestCase(nameof(MasterEquation))]
    [TestCase(nameof(FokkerPlanck))]
    [TestCase(nameof(Simulation))]
    [TestCase(nameof(Validator))]
    [TestCase(nameof(Sweep))]
    [TestCase(nameof(InverseDesign))]
    [TestCase(nameof(Painting))]
    [TestCase(nameof(Optimiser))]
    [TestCase(nameof(TrackFile))]
    [TestCase(nameof(TrackEstimate))]
    [TestCase(nameof(FieldFile))]
    public void A_main_entry_point_has_an_example(string type)
    {
        var parts = Source.All<TypeDeclarationSyntax>().Where(part => part.Identifier.Text == type);
        var members = parts.SelectMany(part => part.Members.Prepend(part));
        Assert.That(members.SelectMany(Examples), Is.Not.Empty);
    }

    [Test]
    public void Examples_compile()
    {
        var examples = PublicMembers.SelectMany(member =>
            Examples(member).Select(code => $"#line 1 \"{Source.Place(member)}\"\n{{{code}}}\n")
        );
        Assert.That(string.Join('\n', UserProgram.Errors(string.Concat(examples))), Is.Empty);
    }

    private static bool IsVisibleToUsers(MemberDeclarationSyntax member) =>
        member.Modifiers.Any(SyntaxKind.PublicKeyword)
        && (member.Parent is not TypeDeclarationSyntax owner || IsVisibleToUsers(owner));

    private static XElement Docs(MemberDeclarationSyntax member)
    {
        var lines = member
            .GetLeadingTrivia()
            .ToFullString()
            .Split('\n')
            .Select(line => line.TrimStart())
            .Where(line => line.StartsWith("///", StringComparison.Ordinal));
        return XElement.Parse($"<docs>{string.Join('\n', lines.Select(line => line["///".Length..]))}</docs>");
    }

    private static IEnumerable<string> Examples(MemberDeclarationSyntax member) =>
        Docs(member).Elements("example").Elements("code").Select(code => code.Value);

    private static IEnumerable<string> Gaps(MemberDeclarationSyntax member)
    {
        var docs = Docs(member);
        if (docs.Element("inheritdoc") is not null)
            yield break;

        var parameters = member.ChildNodes().OfType<BaseParameterListSyntax>().SelectMany(list => list.Parameters);
        var described = docs.Elements("param").Select(parameter => (string)parameter.Attribute("name"));
        foreach (string name in parameters.Select(parameter => parameter.Identifier.ValueText).Except(described))
            yield return $"lacks the parameter {name}";
        if (HasResult(member) && docs.Element("returns") is null)
            yield return "lacks its result";
    }

    private static bool HasResult(MemberDeclarationSyntax member) =>
        member switch
        {
            MethodDeclarationSyntax method => method.ReturnType.ToString() != "void",
            OperatorDeclarationSyntax or ConversionOperatorDeclarationSyntax => true,
            _ => false,
        };
}
