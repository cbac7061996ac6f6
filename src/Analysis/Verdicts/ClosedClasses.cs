namespace MarkovianRobots;

/// <summary>
/// The closed classes of a Markov chain: the sets of states that all reach each other, and reach no other state. They
/// are read from the transitive closure of its graph, by Warshall's algorithm.
/// </summary>
internal static class ClosedClasses
{
    /// <summary>The states of each class in increasing order, and the classes in order of their first states.</summary>
    public static List<int[]> Of(int states, IEnumerable<(int From, int To)> arrows)
    {
        bool[][] reaches = Reachability(states, arrows);
        List<int[]> classes = [];
        for (int state = 0; state < states; state++)
        {
            int[] reached = [.. Enumerable.Range(0, states).Where(other => reaches[state][other])];
            bool isFirstOfItsClass = reached[0] == state;
            if (isFirstOfItsClass && Array.TrueForAll(reached, other => reaches[other][state]))
                classes.Add(reached);
        }
        return classes;
    }

    /// <summary>At [i][j]: whether some path, which may be empty, leads from i to j.</summary>
    private static bool[][] Reachability(int states, IEnumerable<(int From, int To)> arrows)
    {
        var reaches = new bool[states][];
        for (int state = 0; state < states; state++)
        {
            reaches[state] = new bool[states];
            reaches[state][state] = true;
        }
        foreach (var (from, to) in arrows)
            reaches[from][to] = true;

        for (int via = 0; via < states; via++)
        {
            bool[] onward = reaches[via];
            foreach (bool[] reached in reaches)
            {
                if (!reached[via])
                    continue;
                for (int to = 0; to < states; to++)
                    reached[to] |= onward[to];
            }
        }
        return reaches;
    }
}
