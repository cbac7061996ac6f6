using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>The few calls that we make on MPI_COMM_WORLD, in a library of MPICH's ABI or of Open MPI.</summary>
internal sealed unsafe class MpiLibrary
{
    private const int ThreadSerialized = 2;
    private readonly nint library;
    private readonly Handles handles;

    /// <summary>Calls MPI_Init_thread, which waits for the other ranks.</summary>
    public MpiLibrary(nint library)
    {
        this.library = library;
        // Open MPI's handles are addresses; MPICH's are fixed integers, which travel in the same registers.
        handles = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint world)
            ? new(world, Export("ompi_mpi_byte"), IgnoredStatus: 0, AnySource: -1)
            : new(World: 0x44000000, Byte: 0x4C00010D, IgnoredStatus: 1, AnySource: -2);
        var initialise = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        int provided;
        Check(initialise(null, null, ThreadSerialized, &provided));
        Rank = AskWorld("MPI_Comm_rank");
        Size = AskWorld("MPI_Comm_size");
    }

    public int Rank { get; }

    public int Size { get; }

    public int AnySource => handles.AnySource;

    public void Send(ReadOnlySpan<byte> bytes, int rank, int tag)
    {
        var send = (delegate* unmanaged<void*, int, nint, int, int, nint, int>)Export("MPI_Send");
        fixed (byte* start = bytes)
            Check(send(start, bytes.Length, handles.Byte, rank, tag, handles.World));
    }

    public void Receive(Span<byte> bytes, int rank, int tag)
    {
        var receive = (delegate* unmanaged<void*, int, nint, int, int, nint, nint, int>)Export("MPI_Recv");
        fixed (byte* start = bytes)
        {
            Check(receive(start, bytes.Length, handles.Byte, rank, tag, handles.World, handles.IgnoredStatus));
        }
    }

    public bool HasMessage(int tag)
    {
        var probe = (delegate* unmanaged<int, int, nint, int*, nint, int>)Export("MPI_Iprobe");
        int found;
        Check(probe(AnySource, tag, handles.World, &found, handles.IgnoredStatus));
        return found != 0;
    }

    public void Finalise() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))();

    public void Abort(int code) => ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(handles.World, code);

    private static void Check(int code)
    {
        if (code != 0)
            throw new StudyException($"MPI reported the error {code}.", "Check the launcher's messages.");
    }

    private int AskWorld(string function)
    {
        int answer;
        Check(((delegate* unmanaged<nint, int*, int>)Export(function))(handles.World, &answer));
        return answer;
    }

    private nint Export(string name)
    {
        if (NativeLibrary.TryGetExport(library, name, out nint address))
            return address;
        throw new StudyException(
            $"The MPI library has no {name}.",
            $"Set {MpiLaunch.LibraryVariable} to a library of MPICH's ABI or of Open MPI."
        );
    }

    private readonly record struct Handles(nint World, nint Byte, nint IgnoredStatus, int AnySource);
}
