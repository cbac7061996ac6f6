using System.Buffers.Binary;
using System.Xml;
using System.Xml.Linq;

namespace MarkovianRobots;

/// <summary>
/// Densities in VTK's XML formats: image data (.vti) with a cell for each bin, and ParaView's collection (.pvd), which
/// lists such files with their times. VTK always has three axes.
/// </summary>
internal static class VtkFormat
{
    private const int Axes = 3;

    /// <summary>One .vti file for a stationary density; for densities at times, one each and a .pvd.</summary>
    public static IEnumerable<PendingFile> Files(string name, IReadOnlyList<Density> frames)
    {
        if (frames[0].Time is null)
            return [ImageFile($"{name}.vti", frames[0])];

        var images = frames.Select((frame, index) => ImageFile(FrameName(name, index), frame));
        return [.. images, new($"{name}.pvd", Output.Text(Collection(name, frames)))];
    }

    public static string FrameName(string name, int index) => $"{name}_{index}.vti";

    /// <summary>The text of a .vti file: the density, and its standard error or else its current.</summary>
    public static string Image(Density density)
    {
        var bins = density.Binning;
        var axes = Enumerable.Range(0, Axes);

        // An axis that the arena lacks is flat, and has the spacing of the last one that it has.
        int CellsAlong(int axis) => axis < bins.Dimension ? bins.Counts[axis] : 0;
        double SpacingAlong(int axis) => bins.Width(Math.Min(axis, bins.Dimension - 1));
        string extent = string.Join(' ', axes.Select(axis => $"0 {CellsAlong(axis)}"));
        string spacing = string.Join(' ', axes.Select(axis => SpacingAlong(axis).Exact()));

        int[] order = BinsWithXFastest(bins);
        return $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt32">
            <ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="{spacing}">
            <Piece Extent="{extent}"><CellData Scalars="density">
            {DataArray("density", [density.Means], order)}
            {SecondArray(density, order)}
            </CellData></Piece></ImageData></VTKFile>

            """;
    }

    /// <summary>The files that a collection names. What cannot be read as a collection claims none.</summary>
    public static HashSet<string?> ListedFrames(string path)
    {
        if (!File.Exists(path))
            return [];
        try
        {
            using var stream = File.OpenRead(path);
            var dataSets = XDocument.Load(stream).Descendants("DataSet");
            return [.. dataSets.Select(dataSet => dataSet.Attribute("file")?.Value)];
        }
        catch (Exception error) when (error is XmlException || Output.IsRefusal(error))
        {
            return [];
        }
    }

    /// <summary>
    /// The text is made only when the file is written, so that a long series is never in memory whole.
    /// </summary>
    private static PendingFile ImageFile(string name, Density density)
    {
        void Write(Stream stream)
        {
            var content = Output.Text(Image(density));
            content(stream);
        }
        return new(name, Write);
    }

    /// <summary>Our bins, which are numbered with x slowest, in VTK's order.</summary>
    private static int[] BinsWithXFastest(Binning bins)
    {
        int CountAlong(int axis) => axis < bins.Dimension ? bins.Counts[axis] : 1;
        int xCount = CountAlong(0);
        int yCount = CountAlong(1);
        int zCount = CountAlong(2);

        var order = new int[bins.Total];
        for (int cell = 0; cell < order.Length; cell++)
        {
            int x = cell % xCount;
            int y = cell / xCount % yCount;
            int z = cell / (xCount * yCount);
            order[cell] = (x * yCount + y) * zCount + z;
        }
        return order;
    }

    private static string SecondArray(Density density, int[] order)
    {
        if (density.Errors is { } errors)
            return DataArray("standard_error", [errors], order);
        if (density.Components is not { } components)
            return "";

        var bins = density.Binning;
        var missingAxes = Enumerable.Repeat(new double[bins.Total], Axes - bins.Dimension);
        return DataArray("current", [.. components.Currents, .. missingAxes], order);
    }

    /// <summary>In base 64: the number of bytes, and then each cell's components together.</summary>
    private static string DataArray(string name, double[][] components, int[] order)
    {
        var interleaved = order.SelectMany(bin => components.Select(component => component[bin]));
        byte[] values = NpyFormat.LittleEndian([.. interleaved]);
        var length = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, values.Length);
        return Tag.Around(
            "DataArray",
            Convert.ToBase64String([.. length, .. values]),
            ("type", "Float64"),
            ("Name", name),
            ("NumberOfComponents", $"{components.Length}"),
            ("format", "binary")
        );
    }

    private static string Collection(string name, IReadOnlyList<Density> frames)
    {
        XElement DataSet(Density frame, int index) =>
            new(
                "DataSet",
                new XAttribute("timestep", frame.Time!.Value.Exact()),
                new XAttribute("file", FrameName(name, index))
            );

        var root = new XElement(
            "VTKFile",
            new XAttribute("type", "Collection"),
            new XAttribute("version", "1.0"),
            new XElement("Collection", frames.Select(DataSet))
        );
        return $"<?xml version=\"1.0\"?>\n{root}\n".ReplaceLineEndings("\n");
    }
}
