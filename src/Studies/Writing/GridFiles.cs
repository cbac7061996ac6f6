using System.Buffers.Binary;
using System.Text;

namespace MarkovianRobots;

/// <summary>Saves densities for other programs.</summary>
public static class GridFiles
{
    /// <summary>Writes the values as a NumPy array with one index for each axis, x first.</summary>
    public static void SaveNpy(this Density density, string path) => Output.Write([(path, Npy([density], stacked: false))]);

    /// <summary>Writes the values as a NumPy array indexed by time, and then by each axis.</summary>
    public static void SaveNpy(this Evolution evolution, string path) => Output.Write([(path, Npy(evolution.Densities, stacked: true))]);

    /// <summary>Writes VTK image data (.vti) for ParaView: the density, and its standard error or its current.</summary>
    public static void SaveVtk(this Density density, string path) => Output.WriteFile(path, Vtk(density));

    internal static Action<Stream> Npy(IReadOnlyList<Density> frames, bool stacked) => stream =>
    {
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({(stacked ? $"{frames.Count}, " : "")}{string.Join(", ", frames[0].Bins)},), }}";
        header = header.PadRight((header.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        foreach (var frame in frames) stream.Write(Bytes(frame.Means));
    };

    internal static string Vtk(Density density)
    {
        var bins = density.Binning;
        int[] counts = [.. bins.Counts, .. Enumerable.Repeat(1, 3 - bins.Dimension)];
        // VTK counts x fastest.
        int[] order = [.. Enumerable.Range(0, bins.Total).Select(i => (i % counts[0] * counts[1] + i / counts[0] % counts[1]) * counts[2] + i / (counts[0] * counts[1]))];
        string Data(string name, params double[][] components)
        {
            byte[] values = Bytes([.. order.SelectMany(bin => components.Select(component => component[bin]))]), length = new byte[4];
            BinaryPrimitives.WriteInt32LittleEndian(length, values.Length);
            return $"""<DataArray type="Float64" Name="{name}" NumberOfComponents="{components.Length}" format="binary">{Convert.ToBase64String([.. length, .. values])}</DataArray>""";
        }

        string extent = string.Join(' ', counts.Select((count, axis) => $"0 {(axis < bins.Dimension ? count : 0)}"));
        return $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt32">
            <ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="{string.Join(' ', counts.Select((_, axis) => bins.Width(Math.Min(axis, bins.Dimension - 1)).Exact()))}">
            <Piece Extent="{extent}"><CellData Scalars="density">
            {Data("density", density.Means)}
            {(density.Errors is { } errors ? Data("standard_error", errors) : density.Components is { } parts ? Data("current", [.. parts.Currents, .. Enumerable.Repeat(new double[bins.Total], 3 - bins.Dimension)]) : "")}
            </CellData></Piece></ImageData></VTKFile>

            """;
    }

    private static byte[] Bytes(double[] values)
    {
        var bytes = new byte[8 * values.Length];
        for (int i = 0; i < values.Length; i++) BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(8 * i), values[i]);
        return bytes;
    }
}
