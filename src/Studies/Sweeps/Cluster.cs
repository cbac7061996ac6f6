using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// This process's place among the ranks that mpirun or srun started, with MPICH's ABI or Open MPI. Use it from one thread,
/// and dispose of it before the program ends.
/// </summary>
public sealed unsafe class Cluster : IDisposable
{
    private const int HeaderTag = 1, BodyTag = 2;
    private readonly nint library, world, bytes, noStatus;
    private readonly int anySource;
    private bool disposed;

    private Cluster(nint library)
    {
        this.library = library;
        // Open MPI's handles are addresses of exported objects; MPICH's are fixed integers, which travel in the same registers.
        bool open = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint address);
        (world, bytes, noStatus, anySource) = open ? (address, Export("ompi_mpi_byte"), 0, -1) : (0x44000000, 0x4C00010D, 1, -2);
        int provided, rank, size;
        const int Serialized = 2;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(null, null, Serialized, &provided));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(world, &size));
        (Rank, Size) = (rank, size);
    }

    /// <summary>This process's number, from zero. Rank 0 writes the results.</summary>
    public int Rank { get; }

    /// <summary>The number of ranks.</summary>
    public int Size { get; }

    /// <summary>Whether this rank got as far as a job, which ends in order on every rank whatever happens in it.</summary>
    internal bool HasRunJob { get; set; }

    /// <summary>
    /// Joins the other ranks if an MPI launcher started several, and otherwise returns null without loading anything.
    /// The variable MARKOVIAN_ROBOTS_MPI names the MPI library, if it is not found by its usual names.
    /// </summary>
    /// <exception cref="StudyException">There are several ranks, but no MPI library that belongs to their launcher.</exception>
    public static Cluster? Join()
    {
        static int Count(string variable) => int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int count) ? count : 0;
        int open = Count("OMPI_COMM_WORLD_SIZE"), mpich = Count("PMI_SIZE"), expected = Math.Max(Math.Max(open, mpich), Count("SLURM_STEP_NUM_TASKS"));
        if (expected < 2) return null;
        string[] ofOpen = ["libmpi.so.40", "libmpi.40.dylib"], ofMpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
        string[] names = Environment.GetEnvironmentVariable("MARKOVIAN_ROBOTS_MPI") is { Length: > 0 } given ? [given] : open > 0 ? ofOpen : mpich > 0 ? ofMpich : [.. ofOpen, .. ofMpich];
        const string Remedy = "Load the MPI module that belongs to the launcher, or set MARKOVIAN_ROBOTS_MPI to its library.";
        nint library = names.Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
        if (library == 0) throw new StudyException($"{expected} ranks were started, but {Words.List(names, "or")} cannot be loaded.", Remedy);
        var cluster = new Cluster(library);
        if (cluster.Size > 1) return cluster;
        cluster.Dispose();
        throw new StudyException($"{expected} ranks were started, but the MPI library sees only one, so each would do all the work.", Remedy);
    }

    /// <summary>Leaves MPI. Every rank must do so.</summary>
    public void Dispose()
    {
        if (!disposed) ((delegate* unmanaged<int>)Export("MPI_Finalize"))();
        disposed = true;
    }

    /// <summary>Ends every rank. For a failure outside a job, where the others would wait for ever.</summary>
    internal void Abort(int code) => ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(world, code);

    internal void Send(int rank, string message)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        byte[] body = Encoding.UTF8.GetBytes(message + "\n");
        int* header = stackalloc int[] { Rank, body.Length };
        var send = (delegate* unmanaged<void*, int, nint, int, int, nint, int>)Export("MPI_Send");
        Check(send(header, 2 * sizeof(int), bytes, rank, HeaderTag, world));
        fixed (byte* start = body) Check(send(start, body.Length, bytes, rank, BodyTag, world));
    }

    internal (int Rank, string Message) Receive()
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var probe = (delegate* unmanaged<int, int, nint, int*, nint, int>)Export("MPI_Iprobe");
        var receive = (delegate* unmanaged<void*, int, nint, int, int, nint, nint, int>)Export("MPI_Recv");
        // A blocking receive spins, which would take the first rank's core from its own points.
        for (int waiting = 0, tries = 0; Rank == 0 && waiting == 0; tries++)
        {
            Check(probe(anySource, HeaderTag, world, &waiting, noStatus));
            if (waiting == 0 && tries % 2 == 1) Thread.Sleep(1);
        }
        int* header = stackalloc int[2];
        Check(receive(header, 2 * sizeof(int), bytes, anySource, HeaderTag, world, noStatus));
        var body = new byte[header[1]];
        fixed (byte* start = body) Check(receive(start, body.Length, bytes, header[0], BodyTag, world, noStatus));
        return (header[0], Encoding.UTF8.GetString(body.AsSpan(..^1)));
    }

    private static void Check(int code)
    {
        if (code != 0) throw new StudyException($"MPI reported the error {code}.", "Check the launcher's own messages.");
    }

    private nint Export(string name) => NativeLibrary.TryGetExport(library, name, out nint address) ? address
        : throw new StudyException($"The MPI library has no {name}.", "Set MARKOVIAN_ROBOTS_MPI to a library of MPICH's ABI or of Open MPI.");
}
