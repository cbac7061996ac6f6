namespace MarkovianRobots.Gallery;

/// <summary>
/// A motif that is not in the paper: a clock of four steps, of which only the first senses the field.
/// Its runs are more regular than motif 1's, so it diffuses less and gathers more.
/// Expect a contrast of 5.55, against motif 1's 2.62 with the same mean run time.
/// </summary>
internal static class Clock
{
    // Three such steps last as long as motif 1's one step at the rate 5.
    private const double BlindRate = 15;

    public static Exhibit Run()
    {
        var motif = Catalogue.Clock([9 * c + 1, BlindRate, BlindRate, BlindRate]);
        var study = new Study(new Robot(motif, speed: 0.1), Arena.Line(length: 1, field: x));
        var validation = study.Validate();

        var figure = Figure.Grid(columns: 2, motif.Plot(), validation.Plot());
        return new(figure, "the contrast", validation.Master!.Densities[0].Contrast);
    }
}
