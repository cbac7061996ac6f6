namespace MarkovianRobots;

/// <summary>
/// A bound on the length of a swarm's tables. As a type argument it is known when the swarm is compiled, so that a
/// small table is looked up in registers, without a branch.
/// </summary>
internal interface ITableSize
{
    /// <summary>No table has more entries than this.</summary>
    static abstract int Bound { get; }

    /// <summary>One AVX2 register.</summary>
    public struct Four : ITableSize
    {
        public static int Bound => 4;
    }

    /// <summary>Two AVX2 registers, or one of AVX-512.</summary>
    public struct Eight : ITableSize
    {
        public static int Bound => 8;
    }

    /// <summary>Two AVX-512 registers.</summary>
    public struct Sixteen : ITableSize
    {
        public static int Bound => 16;
    }

    /// <summary>Gathered from memory.</summary>
    public struct Any : ITableSize
    {
        public static int Bound => int.MaxValue;
    }
}
