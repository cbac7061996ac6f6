namespace MarkovianRobots;

/// <summary>Finds states that exist only because a name was mistyped in one transition.</summary>
internal static class Spelling
{
    /// <summary>Shorter names are all one edit apart.</summary>
    private const int ShortestName = 3;

    /// <summary>A sentence for each likely slip.</summary>
    public static IEnumerable<string> Slips(Motif motif)
    {
        var changes = motif.Transitions.Where(transition => transition.From != transition.To).ToList();
        var neverLeft = motif.States.Except(changes.Select(transition => transition.From)).ToList();
        var neverEntered = motif.States.Except(changes.Select(transition => transition.To)).ToList();
        HashSet<string> named = [];

        foreach (string state in neverLeft.Union(neverEntered))
        {
            bool isDeadEnd = neverLeft.Contains(state);
            // A slip usually leaves its mark on the right name too: one is never left, and the other never entered.
            var counterparts = isDeadEnd ? neverEntered : neverLeft;
            string? meant = motif
                .States.Where(other => other != state && LookAlike(state, other, counterparts.Contains(other)))
                .OrderByDescending(counterparts.Contains)
                .FirstOrDefault();
            if (meant is null || named.Contains(state))
                continue;

            named.Add(meant);
            string fault = isDeadEnd ? "is never left" : "is never entered";
            yield return $"State {Words.Quoted(state)} {fault}; did you mean {Words.Quoted(meant)}?";
        }
    }

    private static bool LookAlike(string name, string other, bool areCounterparts)
    {
        if (name.Equals(other, StringComparison.OrdinalIgnoreCase))
            return true;
        if (Math.Min(name.Length, other.Length) < ShortestName)
            return false;

        // step1 and step2, or runA and runB, are a series.
        if (WithoutDigits(name) == WithoutDigits(other))
            return false;
        if (name[..^1] == other[..^1] && !areCounterparts)
            return false;

        int allowed = areCounterparts ? Math.Max(1, name.Length / 3) : 1;
        return Words.Distance(name.ToLowerInvariant(), other.ToLowerInvariant()) <= allowed;
    }

    private static string WithoutDigits(string name) => string.Concat(name.Where(letter => !char.IsDigit(letter)));
}
