using System.Buffers.Binary;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// Densities in version 1.0 of NumPy's array format, which the documentation of numpy.lib.format defines: a preamble, a
/// header that is a Python dictionary, and the values with the last index fastest.
/// </summary>
internal static class NpyFormat
{
    /// <summary>The magic string, the version and the header's length.</summary>
    private const int PreambleBytes = 10;

    /// <summary>The values start at a multiple of this many bytes.</summary>
    private const int Alignment = 64;

    private static ReadOnlySpan<byte> MagicAndVersion =>
        [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    /// <param name="frames">Densities on the same bins.</param>
    /// <param name="withTimeAxis">Whether the first index counts the densities. Without it, give only one.</param>
    public static Action<Stream> Content(IReadOnlyList<Density> frames, bool withTimeAxis) =>
        stream => Write(stream, frames, withTimeAxis);

    /// <summary>Doubles as NumPy and VTK are told to expect them, on any machine.</summary>
    public static byte[] LittleEndian(double[] values)
    {
        var bytes = new byte[sizeof(double) * values.Length];
        for (int i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * i), values[i]);
        return bytes;
    }

    private static void Write(Stream stream, IReadOnlyList<Density> frames, bool withTimeAxis)
    {
        int[] shape = withTimeAxis ? [frames.Count, .. frames[0].Bins] : [.. frames[0].Bins];
        byte[] header = Header(shape);
        var headerLength = new byte[sizeof(ushort)];
        BinaryPrimitives.WriteUInt16LittleEndian(headerLength, (ushort)header.Length);

        stream.Write([.. MagicAndVersion, .. headerLength, .. header]);
        foreach (var frame in frames)
            stream.Write(LittleEndian(frame.Means));
    }

    /// <summary>The dictionary, padded with spaces and ended by a line break.</summary>
    private static byte[] Header(int[] shape)
    {
        string lengths = string.Join(", ", shape);
        string dictionary = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({lengths},), }}";
        int unpadded = PreambleBytes + dictionary.Length + 1;
        int padding = (Alignment - unpadded % Alignment) % Alignment;
        return Encoding.ASCII.GetBytes(dictionary + new string(' ', padding) + "\n");
    }
}
