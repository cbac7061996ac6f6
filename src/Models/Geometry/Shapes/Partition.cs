namespace MarkovianRobots;

/// <summary>Numbered items in groups that can be joined: a disjoint-set forest.</summary>
internal sealed class Partition
{
    private readonly List<int> parents = [];

    /// <summary>Adds an item in a group of its own, and returns its number.</summary>
    public int Add()
    {
        parents.Add(parents.Count);
        return parents.Count - 1;
    }

    public void Join(int item, int other) => parents[RootOf(item)] = RootOf(other);

    /// <summary>Each item's group. The groups are numbered from zero, in the order of their first items.</summary>
    public int[] Groups()
    {
        Dictionary<int, int> numbers = [];
        int GroupOf(int item)
        {
            numbers.TryAdd(RootOf(item), numbers.Count);
            return numbers[RootOf(item)];
        }
        return [.. Enumerable.Range(0, parents.Count).Select(GroupOf)];
    }

    private int RootOf(int item)
    {
        while (parents[item] != item)
        {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }
        return item;
    }
}
