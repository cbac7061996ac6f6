namespace MarkovianRobots.Gallery;

/// <summary>
/// A motif that is not in the paper: a clock of four steps, of which only the first senses the field. Its runs are more regular than
/// motif 1's, so it diffuses less and gathers more. Expect a contrast of 5.55, against motif 1's 2.62 with the same mean run time.
/// </summary>
internal static class Clock
{
    public static Exhibit Run()
    {
        var motif = Catalogue.Clock([9 * c + 1, 15, 15, 15]);
        var validation = new Study(new Robot(motif, speed: 0.1), Arena.Line(1, x)).Validate();
        return new(
            Figure.Grid(2, motif.Plot(), validation.Plot()),
            "the contrast",
            validation.Master!.Densities[0].Contrast
        );
    }
}
