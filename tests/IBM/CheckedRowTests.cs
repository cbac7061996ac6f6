#if CHECKED
using System.Diagnostics;

namespace MarkovianRobots.Tests;

/// <summary>In the checked build, a view refuses every access beyond its ends.</summary>
public class CheckedRowTests
{
    private const int Length = Lanes.Widest;

    [Test]
    public void An_access_beyond_a_row_throws()
    {
        using var memory = new Scratch(3 * Length);
        var rows = new RowBlock(memory.AsRow(), Length);
        Row middle = rows[1];
        int lastVector = Length - PortableLanes.Count;

        middle.Store<PortableLanes>(lastVector, 5);
        Assert.That(middle[Length - 1], Is.EqualTo(5));

        Assert.Throws<UnreachableException>(() => middle[-1] = 0);
        Assert.Throws<UnreachableException>(() => middle[Length] = 0);
        Assert.Throws<UnreachableException>(() => middle.Load<PortableLanes>(lastVector + 1));
        Assert.Throws<UnreachableException>(() => middle.Store<WideLanes>(1, 0));
        Assert.Throws<UnreachableException>(() => middle.AsSpan(Length + 1));
        Assert.Throws<UnreachableException>(() => _ = rows[3]);
    }

    [Test]
    public void A_lookup_beyond_a_table_throws()
    {
        using var memory = new Scratch(2 * Length);
        Row table = memory.AsRow().Slice(0, Length);
        void LookUp(int bound, double index) => table.Lookup<PortableLanes>(bound, index);

        Assert.DoesNotThrow(() => LookUp(Length, Lanes.EncodeIndex(Length - 1)));

        // Past the bound, past the table, in registers that the table does not fill, and not encoded.
        Assert.Throws<UnreachableException>(() => LookUp(4, Lanes.EncodeIndex(4)));
        Assert.Throws<UnreachableException>(() => LookUp(int.MaxValue, Lanes.EncodeIndex(Length)));
        Assert.Throws<UnreachableException>(() => LookUp(2 * Length, Lanes.EncodeIndex(0)));
        Assert.Throws<UnreachableException>(() => LookUp(Length, 1));
    }
}
#endif
