namespace MarkovianRobots;

/// <summary>
/// Notices a first row or column of a matrix that may hold numbers or coordinates rather than values. Such a line
/// could also belong to a ramp, so it counts only if the lines after it are unlike it.
/// </summary>
internal static class MatrixLabels
{
    /// <summary>A matrix needs this many lines each way to tell labels from values.</summary>
    private const int FewestLines = 3;

    /// <summary>Coordinates are even to this share of a step, however they were rounded.</summary>
    private const double StepSlack = 0.1;

    /// <summary>Coordinates lie this many times further from the next line than that does from the one after.</summary>
    private const double FarApart = 5;

    public static IEnumerable<string> Warnings(List<double> pixels, int width)
    {
        int height = pixels.Count / width;
        if (width < FewestLines || height < FewestLines)
            yield break;

        // The corner is passed over, since it may label neither.
        double[] Row(int row) => [.. Enumerable.Range(1, width - 1).Select(column => pixels[row * width + column])];
        double[] Column(int column) => [.. Enumerable.Range(1, height - 1).Select(row => pixels[row * width + column])];

        const string Advice = "It is read as values; remove it if it holds labels.";
        if (Suspicion(Row) is { } ofRow)
            yield return $"The first row of the field's matrix {ofRow}. {Advice}";
        if (Suspicion(Column) is { } ofColumn)
            yield return $"The first column of the field's matrix {ofColumn}. {Advice}";
    }

    /// <summary>Why the first of the lines may hold labels; null if nothing suggests that.</summary>
    private static string? Suspicion(Func<int, double[]> line)
    {
        double[] first = line(0);
        double[] second = line(1);
        double[] third = line(2);

        // Numbering starts at 0 or 1, either in the corner or after it.
        bool startsAsNumbering = first[0] is 0 or 1 or 2;
        if (startsAsNumbering && CountsInOnes(first) && !CountsInOnes(second))
            return "counts up in ones";

        bool standsApart = Distance(first, second) > FarApart * Distance(second, third);
        if (HasEvenSteps(first) && standsApart)
            return "goes in even steps, unlike the rest";
        return null;
    }

    private static bool CountsInOnes(double[] line) => line.Index().All(at => at.Item == line[0] + at.Index);

    private static bool HasEvenSteps(double[] line)
    {
        if (line.Length < FewestLines)
            return false;

        double step = (line[^1] - line[0]) / (line.Length - 1);
        double slack = StepSlack * Math.Abs(step);
        return line.Index().All(at => Math.Abs(at.Item - line[0] - at.Index * step) < slack);
    }

    private static double Distance(double[] a, double[] b) => a.Zip(b, (p, q) => Math.Abs(p - q)).Sum();
}
