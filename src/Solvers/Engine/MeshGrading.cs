namespace MarkovianRobots;

/// <summary>A place where cells must be no wider than a size.</summary>
/// <param name="Position">The place.</param>
/// <param name="Size">The size.</param>
/// <param name="IsExact">Whether that holds at the very place if it is no face, and not only at the next face.</param>
internal readonly record struct GradingTarget(double Position, double Size, bool IsExact = false);

/// <summary>
/// Halves cells until none is wider than a target's size plus its distance from that target. Every narrow cell is a
/// target too, so widths change gradually everywhere.
/// </summary>
internal static class MeshGrading
{
    /// <summary>How many times as wide as its neighbour a cell may be before it is halved.</summary>
    private const double NeighbourRatio = 4;

    /// <summary>A cell that exceeds its allowed width only by rounding is left whole.</summary>
    private const double RoundingSlack = 1.001;

    /// <summary>No half is narrower than this share of the axis, so that rounding keeps faces well apart.</summary>
    private const double NarrowestShare = 4e-13;

    /// <summary>The given faces, which are sorted and start at zero, with new ones among them.</summary>
    public static List<double> Towards(List<double> faces, List<GradingTarget> targets)
    {
        faces = targets.Where(target => target.IsExact).Aggregate(faces, HalvedAround);
        double[] allowed = AllowedWidths(faces, targets);
        double narrowest = NarrowestShare * faces[^1];
        List<double> graded = [0];

        void AddCell(double low, double high, double allowedAtLow, double allowedAtHigh)
        {
            double half = (high - low) / 2;
            double tightest = Math.Min(allowedAtLow, allowedAtHigh);
            if (2 * half <= RoundingSlack * tightest || half < narrowest)
            {
                graded.Add(high);
                return;
            }
            double allowedAtMiddle = tightest + half;
            AddCell(low, low + half, allowedAtLow, allowedAtMiddle);
            AddCell(low + half, high, allowedAtMiddle, allowedAtHigh);
        }

        for (int i = 1; i < faces.Count; i++)
            AddCell(faces[i - 1], faces[i], allowed[i - 1], allowed[i]);
        return graded;
    }

    /// <summary>The faces, with the cell that holds a target halved until it has the target's size.</summary>
    private static List<double> HalvedAround(List<double> faces, GradingTarget target)
    {
        List<double> halved = [.. faces];
        while (true)
        {
            int found = halved.BinarySearch(target.Position);
            if (found >= 0 || halved[~found] - halved[~found - 1] <= RoundingSlack * target.Size)
                return halved;
            halved.Insert(~found, (halved[~found - 1] + halved[~found]) / 2);
        }
    }

    /// <summary>The widest cell that may touch each face.</summary>
    private static double[] AllowedWidths(List<double> faces, List<GradingTarget> targets)
    {
        double length = faces[^1];
        int last = faces.Count - 1;
        var allowed = new double[faces.Count];
        for (int i = 0; i <= last; i++)
        {
            double widthBefore = i > 0 ? faces[i] - faces[i - 1] : length;
            double widthAfter = i < last ? faces[i + 1] - faces[i] : length;
            allowed[i] = NeighbourRatio * Math.Min(widthBefore, widthAfter);
        }
        foreach (var target in targets)
        {
            int found = faces.BinarySearch(target.Position);
            int face = found >= 0 ? found : Math.Min(~found, last);
            allowed[face] = Math.Min(allowed[face], target.Size);
        }

        // Each limit spreads both ways, and loosens by the distance that it has gone.
        for (int i = 1; i <= last; i++)
            allowed[i] = Math.Min(allowed[i], allowed[i - 1] + faces[i] - faces[i - 1]);
        for (int i = last - 1; i >= 0; i--)
            allowed[i] = Math.Min(allowed[i], allowed[i + 1] + faces[i + 1] - faces[i]);
        return allowed;
    }
}
