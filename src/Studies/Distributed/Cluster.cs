using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// This process's place among the ranks that mpirun or srun started, with MPICH's ABI or Open MPI. Get it from
/// <see cref="Join"/>, and give it to <see cref="SweepOptions.Cluster"/> or <see cref="AtlasOptions.Cluster"/>.
/// </summary>
/// <remarks>
/// Use it from one thread, and run the same sweeps and atlases on every rank. A rank that throws an unhandled
/// exception, or that leaves while the others still need it, ends them all.
/// </remarks>
/// <example>
/// This program runs as it is, and under <c>mpirun -n 4</c> too.
/// <code>
/// using var cluster = Cluster.Join();
/// var result = Sweep.Run(
///     point => new Study(new Robot(Catalogue.Motif1(point["k"] * c + 1, 5), 0.1), Arena.Line(1, x)),
///     [Variation.Linear("k", 0, 9, 100)],
///     new SweepOptions { Cluster = cluster }
/// );
/// if (cluster is null || cluster.Rank == 0)
///     Console.WriteLine(result);
/// </code>
/// </example>
public sealed class Cluster : IDisposable
{
    // The ranks go through the same rounds: a roll call, each job, and a farewell. In a round, every other rank asks
    // and rank 0 answers. So a farewell that meets a job shows rank 0 that somebody has left early.

    /// <summary>The exit code of a job that a failed rank ends, if that rank gave none.</summary>
    internal const int FailureCode = 1;

    // A message travels in two parts: a header, which any rank may send, and then that rank's text.
    private const int BodyTag = 1;
    private const int FirstHeaderTag = 2;

    /// <summary>How the message of a rank that leaves begins. Its exit code follows.</summary>
    private const string Farewell = "farewell ";

    // Launchers drop output that they have not passed on by the time of an abort.
    private static readonly TimeSpan OutputDelay = TimeSpan.FromSeconds(0.3);
    private static Cluster? joined;

    private readonly MpiLibrary mpi;
    private int round;
    private volatile bool isInRound;
    private volatile bool hasLeft;

    private Cluster(MpiLibrary mpi)
    {
        this.mpi = mpi;
        AppDomain.CurrentDomain.UnhandledException += (_, thrown) => AbortUnlessLeft(thrown.ExceptionObject);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Leave(Environment.ExitCode);
        Round(CallRoll);
    }

    /// <summary>This process's number, from zero. Rank 0 writes the results.</summary>
    public int Rank => mpi.Rank;

    /// <summary>The number of ranks, at least two.</summary>
    public int Size => mpi.Size;

    /// <summary>The ranks that share this machine's memory, this one included.</summary>
    internal int RanksOnMachine { get; private set; }

    // A rank is at most one round ahead of rank 0, so two tags keep the rounds apart.
    private int HeaderTag => FirstHeaderTag + round % 2;

    /// <summary>Joins the other ranks, if an MPI launcher started several. Call it first in a program.</summary>
    /// <remarks>
    /// The variable MARKOVIAN_ROBOTS_MPI names the MPI library, if it is not found by its usual names, and the value
    /// "none" turns MPI off. If the others have not joined within five minutes (or the seconds in
    /// MARKOVIAN_ROBOTS_MPI_WAIT, from 1 to 1,000,000), the process ends.
    /// </remarks>
    /// <returns>The cluster, the same at every call; null if this process is alone, or MPI is turned off.</returns>
    /// <exception cref="StudyException">
    /// There are several ranks, but no MPI library that sees them; MPI reports an error; or the wait is out of range.
    /// </exception>
    public static Cluster? Join()
    {
        if (joined is not null)
            return joined;
        if (MpiLaunch.From(Environment.GetEnvironmentVariable) is not { } launch)
            return null;
        if (MpiSearch.Connect(launch) is not { } mpi)
            return null;
        joined = new(mpi);
        return joined;
    }

    /// <summary>Waits for the other ranks, and leaves MPI for good. The end of the program does so too.</summary>
    public void Dispose() => Leave(0);

    /// <summary>Leaves in order if every rank is leaving, and otherwise ends them all with this exit code.</summary>
    internal void Leave(int code)
    {
        if (hasLeft)
            return;
        if (isInRound)
            Abort($"Rank {Rank} stopped in the middle of a job.", code);
        Round(() => TakeLeave(code));
        hasLeft = true;
        mpi.Finalise();
    }

    /// <summary>Runs an exchange that every rank takes part in. One that throws cannot be taken up again.</summary>
    internal void Round(Action exchange)
    {
        ObjectDisposedException.ThrowIf(hasLeft, this);
        if (isInRound)
            Abort($"Rank {Rank} began a job before its last one had ended.", FailureCode);
        isInRound = true;
        exchange();
        round++;
        isInRound = false;
    }

    /// <summary>Sends a message of the present round.</summary>
    internal void Send(int rank, string message)
    {
        byte[] body = Encoding.UTF8.GetBytes(message);
        var header = new Header(Rank, body.Length);
        mpi.Send(MemoryMarshal.AsBytes(new Span<Header>(ref header)), rank, HeaderTag);
        mpi.Send(body, rank, BodyTag);
    }

    /// <summary>Waits for the next message of a job, from any rank.</summary>
    internal (int Rank, string Message) Receive()
    {
        // A blocking receive spins, which would take the first rank's core from its own points.
        if (Rank == 0)
            SleepUntilMessage();
        var (rank, message) = Read();
        if (message.StartsWith(Farewell, StringComparison.Ordinal))
        {
            int code = int.Parse(message.AsSpan(Farewell.Length), CultureInfo.InvariantCulture);
            Abort($"Rank {rank} left before a job that needs it.", code);
        }
        return (rank, message);
    }

    private void AbortUnlessLeft(object error)
    {
        if (!hasLeft)
            Abort($"Rank {Rank} failed: {error}", FailureCode);
    }

    /// <summary>The first round, in which each rank learns how many share its machine.</summary>
    private void CallRoll()
    {
        if (Rank > 0)
            AnswerRoll();
        else
            CountRanksOnMachines();
    }

    private void AnswerRoll()
    {
        Send(0, Environment.MachineName);
        RanksOnMachine = int.Parse(Read().Message, CultureInfo.InvariantCulture);
    }

    private void CountRanksOnMachines()
    {
        var machines = new string[Size];
        machines[0] = Environment.MachineName;
        for (int heard = 1; heard < Size; heard++)
        {
            var (rank, machine) = Read();
            machines[rank] = machine;
        }

        var counts = machines.CountBy(machine => machine).ToDictionary();
        RanksOnMachine = counts[machines[0]];
        for (int rank = 1; rank < Size; rank++)
            Send(rank, counts[machines[rank]].ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>The last round, which ends once every rank has said farewell.</summary>
    private void TakeLeave(int code)
    {
        if (Rank > 0)
            SayFarewell(code);
        else
            AnswerFarewells(code);
    }

    private void SayFarewell(int code)
    {
        Send(0, Farewell + code.ToString(CultureInfo.InvariantCulture));
        SleepUntilMessage();
        Read();
    }

    private void AnswerFarewells(int code)
    {
        for (int heard = 1; heard < Size; heard++)
        {
            SleepUntilMessage();
            bool isLeaving = Read().Message.StartsWith(Farewell, StringComparison.Ordinal);
            if (!isLeaving)
                Abort("Rank 0 left before a job that needs it.", code);
        }
        for (int rank = 1; rank < Size; rank++)
            Send(rank, Farewell);
    }

    // A probe may only set a transfer going, so each sleep follows two.
    private void SleepUntilMessage()
    {
        while (!mpi.HasMessage(HeaderTag) && !mpi.HasMessage(HeaderTag))
            Thread.Sleep(millisecondsTimeout: 1);
    }

    private (int Rank, string Message) Read()
    {
        Header header = default;
        mpi.Receive(MemoryMarshal.AsBytes(new Span<Header>(ref header)), mpi.AnySource, HeaderTag);
        var body = new byte[header.Length];
        mpi.Receive(body, header.Sender, BodyTag);
        return (header.Sender, Encoding.UTF8.GetString(body));
    }

    [DoesNotReturn]
    private void Abort(string reason, int code)
    {
        hasLeft = true;
        Console.Error.WriteLine($"error: {reason}\nAll ranks are stopped.");
        Thread.Sleep(OutputDelay);
        mpi.Abort(code == 0 ? FailureCode : code);
        Environment.FailFast("MPI_Abort returned.");
    }

    /// <summary>Who sends the text that follows, and its length in bytes.</summary>
    private readonly record struct Header(int Sender, int Length);
}
