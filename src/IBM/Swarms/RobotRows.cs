using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>What a swarm's robots keep from tick to tick: a row for each quantity, with a robot in each lane.</summary>
/// <remarks>
/// The robots' own rows are followed by the tape's, whose first four are its inputs x, y, z and t. Those are the
/// robots' positions and times themselves, so the rates are evaluated without a copy.
/// </remarks>
internal readonly struct RobotRows
{
    /// <summary>The time of a lane without a robot, past every limit.</summary>
    public const double Vacant = 1e300;

    private const int RandomARow = 0;
    private const int RandomBRow = 1;
    private const int FirstHeadingRow = 2;
    private const int StateRow = FirstHeadingRow + SpaceTime.MostAxes;
    private const int NumberRow = StateRow + 1;
    private const int FirstTapeRow = NumberRow + 1;

    /// <summary>The rows up to and including t make up a robot. The tape's others are computed afresh.</summary>
    private const int RowsOfARobot = FirstTapeRow + SpaceTime.Coordinates;

    /// <summary>The bits of <see cref="RandomStream.A"/>.</summary>
    public readonly Row RandomA;

    /// <summary>The bits of <see cref="RandomStream.B"/>.</summary>
    public readonly Row RandomB;

    /// <summary>A unit vector, by axis.</summary>
    public readonly RowBlock Heading;

    /// <summary>The motif's state, as an encoded index.</summary>
    public readonly Row State;

    /// <summary>The robot's number in the run.</summary>
    public readonly Row Number;

    /// <summary>A row for each slot of <see cref="Rules.Tape"/>.</summary>
    public readonly RowBlock TapeSlots;

    /// <summary>By axis, in the field's frame.</summary>
    public readonly RowBlock Position;

    /// <summary>Each robot's own time, or <see cref="Vacant"/>.</summary>
    public readonly Row Time;

    private readonly RowBlock all;

    /// <summary>Names the rows, and fills in the tape's constants.</summary>
    public RobotRows(RowBlock rows, Tape tape)
    {
        all = rows;
        RandomA = rows[RandomARow];
        RandomB = rows[RandomBRow];
        Heading = rows.Slice(FirstHeadingRow, SpaceTime.MostAxes);
        State = rows[StateRow];
        Number = rows[NumberRow];
        TapeSlots = rows.Slice(FirstTapeRow, tape.Slots);
        Position = TapeSlots.Slice(0, SpaceTime.MostAxes);
        Time = TapeSlots[SpaceTime.Time];
        tape.FillConstants(TapeSlots);
    }

    /// <summary>The number of rows, with those of a tape.</summary>
    public static int Count(Tape tape) => FirstTapeRow + tape.Slots;

    [MethodImpl(Lanes.Inline)]
    public bool IsOccupied(int lane) => Time[lane] < Vacant;

    [MethodImpl(Lanes.Inline)]
    public int StateOf(int lane) => Lanes.DecodeIndex(State[lane]);

    [MethodImpl(Lanes.Inline)]
    public RandomStream StreamOf(int lane) =>
        new()
        {
            A = BitConverter.DoubleToUInt64Bits(RandomA[lane]),
            B = BitConverter.DoubleToUInt64Bits(RandomB[lane]),
        };

    [MethodImpl(Lanes.Inline)]
    public void SetStream(int lane, in RandomStream random)
    {
        RandomA[lane] = BitConverter.UInt64BitsToDouble(random.A);
        RandomB[lane] = BitConverter.UInt64BitsToDouble(random.B);
    }

    /// <summary>Exchanges the robots of two lanes.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Swap(int lane, int otherLane)
    {
        nint stride = all.Stride;
        for (nint rowStart = 0; rowStart < RowsOfARobot * stride; rowStart += stride)
        {
            Row row = all.Whole.Slice(rowStart, stride);
            (row[lane], row[otherLane]) = (row[otherLane], row[lane]);
        }
    }
}
