using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovianRobots.Tests;

/// <summary>The rules of docs/architecture.md that the compiler does not hold.</summary>
public class LayerTests
{
    private const string Prefix = "MarkovianRobots.";

    [TestCase("Models", "Analysis IBM Solvers Studies markovian-robots")]
    [TestCase("Analysis", "Solvers Studies")]
    [TestCase("Solvers", "Studies")]
    [TestCase("IBM", "Studies")]
    [TestCase("Studies", "markovian-robots")]
    public void A_layer_shows_its_internals_only_to_those_that_need_them(string layer, string friends)
    {
        var seenBy = Assembly
            .Load(Prefix + layer)
            .GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName.Replace(Prefix, "", StringComparison.Ordinal));
        Assert.That(seenBy, Is.EquivalentTo(friends.Split(' ').Append("Tests")));
    }

    [Test]
    public void Robots_use_nothing_of_the_theory_or_the_solvers()
    {
        var used = Assembly.Load(Prefix + "IBM").GetReferencedAssemblies().Select(assembly => assembly.Name);
        var layers = used.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));
        Assert.That(layers, Is.EqualTo(new[] { Prefix + "Models" }));
    }

    // Only a switch expression without an arm for "any other" stops the build when a kind is added.
    [TestCase(typeof(Wall))]
    [TestCase(typeof(GridEdge))]
    [TestCase(typeof(Folding))]
    public void No_kind_of_wall_is_reached_by_falling_through(Type kinds)
    {
        var mentions = MentionsOfMembers(kinds);
        Assert.That(mentions.Count(kind => SwitchOn(kind) is not null), Is.Positive);
        Assert.That(mentions.Where(LetsOthersFallThrough).Select(Source.Place), Is.Empty);
    }

    /// <summary>Each place in the source that names a member of an enum, such as Wall.Periodic.</summary>
    private static List<SyntaxNode> MentionsOfMembers(Type kinds)
    {
        string[] members = [.. Enum.GetNames(kinds).Select(member => $"{kinds.Name}.{member}")];
        var typeNames = Source.All<IdentifierNameSyntax>().Where(name => name.Identifier.Text == kinds.Name);
        return [.. typeNames.Select(name => name.Parent).Where(node => members.Contains(node.ToString()))];
    }

    /// <summary>The switch expression in one of whose patterns a node stands, if there is one.</summary>
    private static SwitchExpressionSyntax SwitchOn(SyntaxNode node)
    {
        var arm = node.FirstAncestorOrSelf<SwitchExpressionArmSyntax>();
        return arm?.Pattern.Contains(node) == true ? (SwitchExpressionSyntax)arm.Parent : null;
    }

    private static bool LetsOthersFallThrough(SyntaxNode kind)
    {
        if (SwitchOn(kind) is { } choice)
            return choice.Arms.Any(arm => arm.Pattern.DescendantNodesAndSelf().Any(IsCatchAll));

        var use = kind.Parent;
        return use is PatternSyntax or CaseSwitchLabelSyntax
            || use.Kind() is SyntaxKind.EqualsExpression or SyntaxKind.NotEqualsExpression or SyntaxKind.IsExpression;
    }

    private static bool IsCatchAll(SyntaxNode pattern) =>
        pattern is DiscardPatternSyntax or VarPatternSyntax or UnaryPatternSyntax;
}
