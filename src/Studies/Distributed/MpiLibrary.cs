using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>The few calls that we make on MPI_COMM_WORLD, in a library of MPICH's ABI or of Open MPI.</summary>
internal sealed unsafe class MpiLibrary
{
    /// <summary>MPI_THREAD_SERIALIZED: any thread may call, but one at a time.</summary>
    private const int ThreadSerialized = 2;

    /// <summary>MPI_SUCCESS.</summary>
    private const int Success = 0;

    private readonly nint library;
    private readonly Handles handles;

    /// <summary>Calls MPI_Init_thread, which waits for the other ranks.</summary>
    public MpiLibrary(nint library)
    {
        this.library = library;
        handles = FindHandles();
        var initialise = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        int provided;
        Check(initialise(null, null, ThreadSerialized, &provided));
        Rank = AskWorld("MPI_Comm_rank");
        Size = AskWorld("MPI_Comm_size");
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>The rank that stands for any sender.</summary>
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
            Check(receive(start, bytes.Length, handles.Byte, rank, tag, handles.World, handles.IgnoredStatus));
    }

    /// <summary>Whether a message with this tag has come from any rank. It does not wait.</summary>
    public bool HasMessage(int tag)
    {
        var probe = (delegate* unmanaged<int, int, nint, int*, nint, int>)Export("MPI_Iprobe");
        int found;
        Check(probe(AnySource, tag, handles.World, &found, handles.IgnoredStatus));
        return found != 0;
    }

    public void Finalise()
    {
        var finalise = (delegate* unmanaged<int>)Export("MPI_Finalize");
        finalise();
    }

    /// <summary>Ends every rank with an exit code.</summary>
    public void Abort(int code)
    {
        var abort = (delegate* unmanaged<nint, int, int>)Export("MPI_Abort");
        abort(handles.World, code);
    }

    private static void Check(int code)
    {
        if (code != Success)
            throw new StudyException($"MPI reported the error {code}.", "Check the launcher's messages.");
    }

    // Open MPI's handles are addresses; MPICH's are fixed integers, which travel in the same registers.
    private Handles FindHandles()
    {
        if (NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint world))
            return new(world, Export("ompi_mpi_byte"), IgnoredStatus: 0, AnySource: -1);
        return new(World: 0x44000000, Byte: 0x4C00010D, IgnoredStatus: 1, AnySource: -2);
    }

    private int AskWorld(string function)
    {
        var ask = (delegate* unmanaged<nint, int*, int>)Export(function);
        int answer;
        Check(ask(handles.World, &answer));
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

    /// <summary>MPI_COMM_WORLD, MPI_BYTE, MPI_STATUS_IGNORE and MPI_ANY_SOURCE, as one family defines them.</summary>
    private readonly record struct Handles(nint World, nint Byte, nint IgnoredStatus, int AnySource);
}
