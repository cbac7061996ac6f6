using System.Globalization;
using System.Text;

namespace MarkovianRobots;

// What may be a name in a formula, and when two spellings are one name.
internal sealed partial class FormulaParser
{
    /// <summary>One spelling for names that look alike: é composed or not, and the micro sign as μ.</summary>
    public static string Canonical(string name)
    {
        if (Ascii.IsValid(name) || name.Any(MayBeInvalidUnicode))
            return name;
        return name.Normalize(NormalizationForm.FormKC);
    }

    /// <summary>The canonical spelling of a name that a user gives to a symbol or a parameter.</summary>
    /// <exception cref="StudyException">A formula could not use the name.</exception>
    public static string CheckedName(string name)
    {
        if (name.Length == 0 || !StartsName(name[0]) || !name.All(ContinuesName))
        {
            throw new StudyException(
                $"{Words.Quoted(name)} cannot be a name in a formula.",
                "Use letters, digits and _, starting with a letter."
            );
        }
        if (IsPi(name))
            throw new StudyException($"The name {Words.Quoted(name)} is the constant π.", "Choose another name.");
        return Canonical(name);
    }

    /// <summary>Whether it is the name of the field, of a coordinate or of the time.</summary>
    public static bool IsStandardVariable(string name) => name is FieldSet.UsualName or "x" or "y" or "z" or "t";

    /// <summary>Whether it is a letter, _, a plain or lowered digit, or an accent.</summary>
    public static bool ContinuesName(char letter) =>
        StartsName(letter)
        || char.IsAsciiDigit(letter)
        || letter is >= '₀' and <= '₉'
        || char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;

    private static bool StartsName(char letter) => char.IsLetter(letter) || letter == '_';

    private static bool IsPi(string name) => name is "π" or "pi" or "Pi" or "PI";

    // Normalising throws on text that is no valid Unicode.
    private static bool MayBeInvalidUnicode(char letter) => char.IsSurrogate(letter) || letter >= '\uFFFE';
}
