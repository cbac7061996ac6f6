namespace MarkovianRobots;

/// <summary>Where a pixel is in an image or a stack, with each number counted from zero.</summary>
internal readonly record struct PixelPlace(int Column, int Row, int Page)
{
    /// <summary>The place of a pixel from its index within its page, which is stored row by row.</summary>
    public static PixelPlace OfIndex(int index, int width, int page = 0) => new(index % width, index / width, page);

    /// <summary>The pixel as image viewers number it.</summary>
    public override string ToString()
    {
        string pixel = $"pixel x = {Column}, y = {Row}";
        return Page == 0 ? pixel : $"{pixel} of page {Page + 1}";
    }
}
