namespace MarkovianRobots;

/// <summary>The font of all figures, and guesses at the room that text takes in it. Sizes are in pixels.</summary>
internal static class FigureFont
{
    public const string Family = "Helvetica, Arial, sans-serif";

    public const int TitleSize = 13;

    public const int LabelSize = 12;

    /// <summary>The height of a line, over the font's size.</summary>
    public const double LineHeight = 1.2;

    /// <summary>About the mean width of a title's letters.</summary>
    private const double TitleLetterWidth = 6.8;

    // The widths of letters, over the font's size.
    private const double NarrowLetter = 0.34;
    private const double UsualLetter = 0.58;
    private const double WideLetter = 0.82;

    /// <summary>Beyond this come arrows, mathematical signs and ideographs.</summary>
    private const char FirstSymbol = '\u2100';

    /// <summary>A generous guess, since the reader's font is unknown.</summary>
    public static double Width(string text, double size) => size * text.Sum(LetterWidth);

    /// <summary>The number of letters that a title may have in a figure of some width.</summary>
    public static int TitleLetters(double width) => (int)(width / TitleLetterWidth);

    private static double LetterWidth(char letter)
    {
        if ("iljtfr.,;:'() -|".Contains(letter, StringComparison.Ordinal))
            return NarrowLetter;

        bool isWide = letter is 'm' or 'w' or '%' or > FirstSymbol || char.IsUpper(letter);
        return isWide ? WideLetter : UsualLetter;
    }
}
