namespace MarkovianRobots;

/// <summary>
/// What can be wrong with a motif's graph. K_l is the matrix by which order l of the heading relaxes; see "Studies
/// without a reduction" in docs/theory.md.
/// </summary>
internal enum Defect
{
    None,

    /// <summary>Some K_l with l ≥ 3 is singular: f and D hold, but headings never mix fully.</summary>
    Unmixed,

    /// <summary>K_2 is singular: each robot keeps to its own line.</summary>
    Lines,

    /// <summary>M, which is K_1, is singular: a robot never forgets its heading.</summary>
    Ballistic,

    /// <summary>The chain has several closed classes, so the outcome depends on the start.</summary>
    SeveralClasses,

    /// <summary>In the one closed class, robots neither swim nor diffuse.</summary>
    Still,
}
