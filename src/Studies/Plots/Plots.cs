namespace MarkovianRobots;

/// <summary>A picture of each kind of model and result.</summary>
public static class Plots
{
    /// <summary>The motif's diagram: states, rates, and turning transitions dashed.</summary>
    public static Figure Plot(this Motif motif) => MotifDiagram.Draw(motif);

    /// <summary>The field at a time: a curve in 1D, a heat map in 2D, and the middle slice in 3D.</summary>
    public static Figure Plot(this Arena arena, double time = 0) =>
        DensityFigures.Field(arena, Limits.NonNegative(time, "time"));

    /// <summary>A curve in 1D; a heat map and cross-sections in 2D; slices and a radial profile in 3D.</summary>
    public static Figure Plot(this Density density) => DensityFigures.Compare(density);

    /// <summary>In 1D a curve for each of a few times, or a space-time map of many. In 2D and 3D, the last time.</summary>
    public static Figure Plot(this Evolution evolution)
    {
        var frames = evolution.Densities;
        return frames[0].Bins.Skip(1).Any(count => count > 1) ? frames[^1].Plot()
            : frames.Count > 7 ? evolution.PlotSpaceTime()
            : new Chart(
                frames.Count == 1 ? $"Density at t = {frames[0].Time?.Text(4)}" : $"Density: {evolution.Run.Name}",
                "x",
                "density"
            )
            {
                XRange = new(0, frames[0].Size[0]),
            }.Draw([
                .. frames.Select(frame => new Curve(
                    $"t = {frame.Time?.Text(4)}",
                    frame.Centres(),
                    frame.Values,
                    frame.StandardErrors
                )),
            ]);
    }

    /// <summary>The density along x against time, as a heat map; other axes are averaged over.</summary>
    public static Figure PlotSpaceTime(this Evolution evolution, string? title = null) =>
        DensityFigures.Kymograph(evolution.Densities, title);

    /// <summary>The survival curve if it was asked for, and otherwise the exit probabilities.</summary>
    public static Figure Plot(this Exits exits) => Compare([exits]);

    /// <summary>The three methods on one plot: the stationary density, the densities at the first, middle and last time, or the survival curve.</summary>
    public static Figure Plot(this Validation validation)
    {
        int count = validation.Simulation.Densities.Count;
        return count == 0
            ? Compare([.. validation.Answers.Select(answer => answer.Exits!)])
            : Figure.Grid(
                1,
                [
                    .. new[] { 0, count / 2, count - 1 }
                        .Distinct()
                        .Select(frame =>
                            DensityFigures.Compare([.. validation.Answers.Select(answer => answer.Densities[frame])])
                        ),
                ]
            );
    }

    /// <summary>Trajectories: x against t in 1D, and otherwise the paths in x and y with true aspect. The first 50 are drawn.</summary>
    public static Figure Plot(this IEnumerable<Track> tracks)
    {
        var shown = tracks.Take(50).ToList();
        return shown.Exists(track => track.Dimension == 1)
            ? new Chart("Trajectories", "t", "x").Draw([
                .. shown.Select(track => new Curve("", track.Times, track.Axes[0])),
            ])
            : new Chart("Trajectories", "x", "y") { TrueAspect = true }.Draw([
                .. shown.Select(track => new Curve("", track.Axes[0], track.Axes[1])),
            ]);
    }

    /// <summary>χ, dD/dc and D against c, over the values that the study's field takes.</summary>
    public static Figure Plot(this Reduction reduction) => Coefficients(reduction, reduction.Behaviour().FieldRange);

    internal static Figure Coefficients(Reduction reduction, Interval range)
    {
        double[] c = [.. Enumerable.Range(0, 150).Select(i => range.At((i + 0.5) / 150))];
        var local = Array.ConvertAll(c, new LocalTheory(reduction.Study!.Coefficients).At);
        // Rounding noise would otherwise fill the axis of a robot that does not respond.
        double Clean(double slope, double diffusion) => Math.Abs(slope) * range.Width < 1e-11 * diffusion ? 0 : slope;
        return Figure.Grid(
            2,
            new Chart("Robots gather upward where χ exceeds dD/dc", "c", "") { Width = 420, Height = 280 }.Draw(
                new("drift coefficient χ", c, [.. local.Select(at => Clean(at.Drift, at.Diffusion))]),
                new("dD/dc", c, [.. local.Select(at => Clean(at.Drift - at.Gathering, at.Diffusion))]) { Dashed = true }
            ),
            new Chart("Diffusion coefficient D", "c", "") { Width = 420, Height = 274 }.Draw(
                new Curve("D", c, [.. local.Select(at => at.Diffusion)])
            )
        );
    }

    private static Figure Compare(Exits[] all)
    {
        if (all[0].Survival.Count > 0)
        {
            return new Chart(
                "Survival",
                "t",
                all[0].Study?.Domain.Absorbs == false ? "share not yet captured" : "share still inside"
            ).Draw([
                .. all.Select(exits =>
                    DensityFigures.Styled(
                        exits.Run,
                        [.. exits.Survival.Select(point => point.Time)],
                        [.. exits.Survival.Select(point => point.Survivors.Value)],
                        exits.Run.Method == Method.Simulation
                            ? [.. exits.Survival.Select(point => point.Survivors.StandardError)]
                            : null
                    )
                ),
            ]);
        }
        bool hasWalls = all[0].Study?.Domain.Absorbs != false;
        Estimate[] Outcomes(Exits exits) =>
            [
                .. exits.Probabilities.Values.Where(_ => hasWalls),
                .. exits.Captures.Values.Select(capture => capture.Probability),
            ];

        string[] names =
        [
            .. all[0].Probabilities.Keys.Where(_ => hasWalls).Select(NamedWall.NameOf),
            .. all[0].Captures.Keys,
        ];
        double[] places = [.. names.Select((_, i) => i + 1.0)];
        Curve Points(Exits exits) =>
            DensityFigures.Styled(
                exits.Run,
                places,
                Array.ConvertAll(Outcomes(exits), outcome => outcome.Value),
                Array.ConvertAll(Outcomes(exits), outcome => outcome.StandardError)
            );

        string legend = string.Join(", ", names.Select((name, i) => $"{i + 1}: {name}"));
        var chart = new Chart("Exit probabilities", legend, "probability")
        {
            XRange = new(0, names.Length + 1),
            YRange = new(-0.03, 1.03),
        };
        return chart.Draw([.. all.Select(Points)]);
    }
}
