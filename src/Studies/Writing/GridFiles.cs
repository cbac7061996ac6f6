using System.Buffers.Binary;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace MarkovianRobots;

/// <summary>Saves densities for other programs.</summary>
public static class GridFiles
{
    /// <summary>Writes the values as a NumPy array with one index for each axis, x first.</summary>
    public static void SaveNpy(this Density density, string path) =>
        Output.Write([(path, Npy([density], stacked: false))]);

    /// <summary>Writes the values as a NumPy array indexed by time, and then by each axis.</summary>
    public static void SaveNpy(this Evolution evolution, string path) =>
        Output.Write([(path, Npy(evolution.Densities, stacked: true))]);

    /// <summary>Writes VTK image data (.vti) for ParaView: the density, and its standard error or its current.</summary>
    public static void SaveVtk(this Density density, string path) => Output.WriteFile(path, Vtk(density));

    /// <summary>
    /// Writes a series for ParaView: a collection (.pvd) with the times, and beside it a .vti file for each time. The
    /// frames of an earlier series of that name are replaced or removed.
    /// </summary>
    /// <param name="evolution">The densities.</param>
    /// <param name="path">The collection, such as "out/cloud.pvd", whose frames are cloud_0.vti and so on.</param>
    /// <exception cref="StudyException">The name does not end in .pvd, or a file cannot be written.</exception>
    public static void SaveVtk(this Evolution evolution, string path)
    {
        if (Path.GetExtension(path) != ".pvd")
        {
            throw new StudyException("A VTK series is saved as a collection.", "End the name in .pvd.", file: path);
        }
        string folder = Path.GetDirectoryName(path) ?? "";
        string name = Path.GetFileNameWithoutExtension(path);
        var listed = ListedFrames(path);
        var stale = Enumerable
            .Range(0, listed.Count)
            .Skip(evolution.Densities.Count)
            .Select(index => FrameName(name, index))
            .Where(listed.Contains)
            .Select(frame => Path.Combine(folder, frame));
        var files = VtkFiles(name, evolution.Densities).Select(file => (Path.Combine(folder, file.Name), file.Content));
        Output.Write(files, [.. stale]);
    }

    /// <summary>One .vti file for a stationary density; for densities at times, one each and a .pvd.</summary>
    internal static IEnumerable<(string Name, Action<Stream> Content)> VtkFiles(
        string name,
        IReadOnlyList<Density> frames
    )
    {
        static Action<Stream> Image(Density frame) => stream => Output.Text(Vtk(frame))(stream);

        if (frames[0].Time is null)
            return [($"{name}.vti", Image(frames[0]))];
        var images = frames.Select((frame, index) => (FrameName(name, index), Image(frame)));
        return [.. images, ($"{name}.pvd", Output.Text(Collection(name, frames)))];
    }

    internal static Action<Stream> Npy(IReadOnlyList<Density> frames, bool stacked) =>
        stream =>
        {
            string header =
                $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({(stacked ? $"{frames.Count}, " : "")}{string.Join(", ", frames[0].Bins)},), }}";
            header = header.PadRight((header.Length + 11 + 63) / 64 * 64 - 11) + "\n";
            stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
            foreach (var frame in frames)
                stream.Write(Bytes(frame.Means));
        };

    internal static string Vtk(Density density)
    {
        var bins = density.Binning;
        int[] counts = [.. bins.Counts, .. Enumerable.Repeat(1, 3 - bins.Dimension)];
        // VTK counts x fastest.
        int[] order =
        [
            .. Enumerable
                .Range(0, bins.Total)
                .Select(i =>
                    (i % counts[0] * counts[1] + i / counts[0] % counts[1]) * counts[2] + i / (counts[0] * counts[1])
                ),
        ];
        string Data(string name, params double[][] components)
        {
            byte[] values = Bytes([.. order.SelectMany(bin => components.Select(component => component[bin]))]),
                length = new byte[4];
            BinaryPrimitives.WriteInt32LittleEndian(length, values.Length);
            return $"""<DataArray type="Float64" Name="{name}" NumberOfComponents="{components.Length}" format="binary">{Convert.ToBase64String([.. length, .. values])}</DataArray>""";
        }

        string extent = string.Join(' ', counts.Select((count, axis) => $"0 {(axis < bins.Dimension ? count : 0)}"));
        return $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt32">
            <ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="{string.Join(
                ' ',
                counts.Select((_, axis) => bins.Width(Math.Min(axis, bins.Dimension - 1)).Exact())
            )}">
            <Piece Extent="{extent}"><CellData Scalars="density">
            {Data("density", density.Means)}
            {(
                density.Errors is { } errors ? Data("standard_error", errors)
                : density.Components is { } parts
                    ? Data(
                        "current",
                        [.. parts.Currents, .. Enumerable.Repeat(new double[bins.Total], 3 - bins.Dimension)]
                    )
                : ""
            )}
            </CellData></Piece></ImageData></VTKFile>

            """;
    }

    private static string FrameName(string name, int index) => $"{name}_{index}.vti";

    private static string Collection(string name, IReadOnlyList<Density> frames)
    {
        var dataSets = frames.Select(
            (frame, index) =>
                new XElement(
                    "DataSet",
                    new XAttribute("timestep", frame.Time!.Value.Exact()),
                    new XAttribute("file", FrameName(name, index))
                )
        );
        var root = new XElement(
            "VTKFile",
            new XAttribute("type", "Collection"),
            new XAttribute("version", "1.0"),
            new XElement("Collection", dataSets)
        );
        return $"<?xml version=\"1.0\"?>\n{root}\n".ReplaceLineEndings("\n");
    }

    // What cannot be read as a collection claims no frames.
    private static HashSet<string?> ListedFrames(string path)
    {
        if (!File.Exists(path))
            return [];
        try
        {
            using var stream = File.OpenRead(path);
            return [.. XDocument.Load(stream).Descendants("DataSet").Select(frame => frame.Attribute("file")?.Value)];
        }
        catch (Exception error) when (error is XmlException || Output.IsRefusal(error))
        {
            return [];
        }
    }

    private static byte[] Bytes(double[] values)
    {
        var bytes = new byte[8 * values.Length];
        for (int i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(8 * i), values[i]);
        return bytes;
    }
}
