using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The swims of a swarm's flight: a row for each quantity.</summary>
/// <remarks>
/// Most rows hold a queue of the swims that are still under way, in no order. Only <see cref="Start"/> and
/// <see cref="MeanSpeed"/> are by the swarm's lanes.
/// </remarks>
internal readonly struct SwimRows
{
    private const int SingleQueueRows = 9;

    /// <summary>The rows that make up a swim: the single ones, and then its origin and its heading.</summary>
    private const int QueueRows = SingleQueueRows + 2 * SpaceTime.MostAxes;

    private const int StrideRows = 5;
    private const int FirstLaneRow = QueueRows + StrideRows;
    private const int FirstTapeRow = FirstLaneRow + SpaceTime.MostAxes + 1;

    /// <summary>The robot's lane in the swarm.</summary>
    public readonly Row Lane;

    public readonly Row State;
    public readonly Row StartTime;
    public readonly Row Duration;

    /// <summary>The distance at which the swim ends early.</summary>
    public readonly Row Reach;

    public readonly Row Elapsed;
    public readonly Row Distance;

    /// <summary>The duration that the last stride's error suggests for the next.</summary>
    public readonly Row Proposed;

    /// <summary>By how much the stride after the next may grow.</summary>
    public readonly Row MostGrowth;

    public readonly RowBlock Origin;
    public readonly RowBlock Heading;

    /// <summary>The duration of the stride that is being tried.</summary>
    public readonly Row Stride;

    // The speeds in that stride.
    public readonly Row First;
    public readonly Row Middle;
    public readonly Row Last;

    /// <summary>After a stride: the mean speed of a swim that has ended, and below zero for the others.</summary>
    public readonly Row Result;

    /// <summary>By axis and lane: where the swim starts, after the first half of the flight's noise.</summary>
    public readonly RowBlock Start;

    /// <summary>By lane: what the swims have found.</summary>
    public readonly Row MeanSpeed;

    /// <summary>A row for each slot of <see cref="VaryingSpeeds.Tape"/>.</summary>
    public readonly RowBlock TapeSlots;

    private readonly RowBlock all;

    /// <summary>Names the rows, and fills in the tape's constants.</summary>
    public SwimRows(RowBlock rows, Tape tape)
    {
        all = rows;
        Lane = rows[0];
        State = rows[1];
        StartTime = rows[2];
        Duration = rows[3];
        Reach = rows[4];
        Elapsed = rows[5];
        Distance = rows[6];
        Proposed = rows[7];
        MostGrowth = rows[8];
        Origin = rows.Slice(SingleQueueRows, SpaceTime.MostAxes);
        Heading = rows.Slice(SingleQueueRows + SpaceTime.MostAxes, SpaceTime.MostAxes);
        Stride = rows[QueueRows];
        First = rows[QueueRows + 1];
        Middle = rows[QueueRows + 2];
        Last = rows[QueueRows + 3];
        Result = rows[QueueRows + 4];
        Start = rows.Slice(FirstLaneRow, SpaceTime.MostAxes);
        MeanSpeed = rows[FirstLaneRow + SpaceTime.MostAxes];
        TapeSlots = rows.Slice(FirstTapeRow, tape.Slots);
        tape.FillConstants(TapeSlots);
    }

    /// <summary>The number of rows, with those of a tape.</summary>
    public static int Count(Tape tape) => FirstTapeRow + tape.Slots;

    /// <summary>Copies a swim to another place of the queue.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Copy(int from, int to)
    {
        nint stride = all.Stride;
        for (nint rowStart = 0; rowStart < QueueRows * stride; rowStart += stride)
            all.Whole[rowStart + to] = all.Whole[rowStart + from];
    }
}
