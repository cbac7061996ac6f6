namespace MarkovianRobots;

/// <summary>One motif of a <see cref="MotifCensus"/>: its arrows, one of whose rates depends on the field.</summary>
/// <param name="Census">The census, which numbers the arrows.</param>
/// <param name="Set">The arrows, as bits.</param>
/// <param name="Marked">The number of the arrow whose rate depends on the field.</param>
internal readonly record struct MarkedMotif(MotifCensus Census, int Set, int Marked)
{
    public int States => Census.States;

    public Motif Build(Formula sensitiveRate, Formula otherRate)
    {
        var motif = Motif.Empty;
        for (int state = 0; state < States; state++)
            motif = motif.State(Catalogue.NumberedState(state));
        foreach (int k in Census.Members(Set))
        {
            var (from, to, reverses) = Census.Arrows[k];
            var rate = k == Marked ? sensitiveRate : otherRate;
            var turn = reverses ? Turn.Reverse : Turn.None;
            motif = motif.Transition(Catalogue.NumberedState(from), Catalogue.NumberedState(to), rate, turn);
        }
        return motif;
    }

    /// <summary>"1>2* 2>1r": r marks a reversal, and * the rate that depends on the field.</summary>
    public string Code() => string.Join(' ', Census.Members(Set).Select(CodeOfArrow));

    private string CodeOfArrow(int k)
    {
        var (from, to, reverses) = Census.Arrows[k];
        string reversal = reverses ? "r" : "";
        string mark = k == Marked ? "*" : "";
        return $"{Catalogue.NumberedState(from)}>{Catalogue.NumberedState(to)}{reversal}{mark}";
    }
}
