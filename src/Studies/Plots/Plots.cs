namespace MarkovianRobots;

/// <summary>A picture of each kind of model and result.</summary>
/// <remarks>
/// Where methods stand side by side, the master equation is a solid line, the Fokker–Planck equation a dashed one, and
/// robots are points with bars of one standard error. Axes are in the study's own units.
/// </remarks>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
/// var study = new Study(robot, Arena.Line(1, x));
/// robot.Motif.Plot().Save("out/motif.svg");
/// study.Arena.Plot().Save("out/field.svg");
/// study.Reduce().Plot().Save("out/coefficients.svg");
/// MasterEquation.Stationary(study).Plot().Save("out/density.svg");
/// </code>
/// </example>
public static class Plots
{
    /// <summary>With more curves than this, the palette would repeat.</summary>
    private const int MostTimesAsCurves = 7;

    private const int MostTracks = 50;

    /// <summary>Draws a motif's diagram: its states, its rates, and its turning transitions dashed.</summary>
    /// <param name="motif">The motif. With more than 80 transitions, their rates and turns are not written.</param>
    /// <returns>The diagram. Rates too long for their arrows are numbered, and written out below it.</returns>
    public static Figure Plot(this Motif motif) => MotifDiagram.Draw(motif);

    /// <summary>Draws an arena's fields at one time.</summary>
    /// <param name="arena">The arena.</param>
    /// <param name="time">The time in the study's units: 0, which is the default, or from 1e-60 to 1e60.</param>
    /// <returns>For each, a curve in 1D, a heat map in 2D, and a map through the middle in 3D.</returns>
    /// <exception cref="StudyException">The time is out of range.</exception>
    public static Figure Plot(this Arena arena, double time = 0) =>
        FieldFigures.Draw(arena, Limits.NonNegative(time, "time"));

    /// <summary>Draws a density on its bins. An axis with only one bin is left out.</summary>
    /// <param name="density">The density, from any method.</param>
    /// <returns>
    /// A curve in 1D. In 2D, maps of the field and the density, and two cross-sections. In 3D, two slices, a
    /// cross-section and a radial profile. The cuts pass through the highest bin, or through a marked hole.
    /// </returns>
    public static Figure Plot(this Density density) => DensityFigures.Compare(density);

    /// <summary>Draws the current of a stationary density.</summary>
    /// <param name="density">A stationary density that has a <see cref="Density.Current"/>, and its study.</param>
    /// <returns>
    /// A curve where the fields vary along one axis. Otherwise arrows over the density, in 3D on the plane that holds
    /// most of the current. Arrows are scaled to the longest, so where there is no current they show only its error.
    /// </returns>
    /// <exception cref="StudyException">The density has no current or no study, or is not stationary.</exception>
    public static Figure PlotCurrent(this Density density)
    {
        if (density is { Time: null, HasCurrent: true, Study: not null })
            return CurrentFigures.Draw([density]);
        throw new StudyException(
            "This density holds no stationary current of a study.",
            "Solve the stationary master equation, or with several fields the Fokker–Planck equation."
        );
    }

    /// <summary>Draws densities in time.</summary>
    /// <param name="evolution">The densities, from any method.</param>
    /// <returns>
    /// With bins along x only: a curve for each time, or the map of <see cref="PlotSpaceTime"/> for more than seven
    /// times. Otherwise the density at the last time.
    /// </returns>
    public static Figure Plot(this Evolution evolution)
    {
        var frames = evolution.Densities;
        bool hasBinsBeyondX = frames[0].Bins.Skip(1).Any(count => count > 1);
        if (hasBinsBeyondX)
            return frames[^1].Plot();
        return frames.Count > MostTimesAsCurves ? evolution.PlotSpaceTime() : DensityFigures.CurvesInTime(frames);
    }

    /// <summary>Draws the density along x against time. Other axes are averaged over.</summary>
    /// <param name="evolution">The densities, from any method.</param>
    /// <param name="title">The text above the map. By default it names the quantity and the method.</param>
    /// <returns>A heat map, with time upward.</returns>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
    /// var study = new Study(robot, Arena.Line(1, x));
    /// Evolution evolution = FokkerPlanck.Evolve(study, times: [10, 20, 30, 40]);
    /// evolution.PlotSpaceTime("Climbing the ramp").Save("out/climbing.svg");
    /// </code>
    /// </example>
    public static Figure PlotSpaceTime(this Evolution evolution, string? title = null) =>
        DensityFigures.Kymograph(evolution.Densities, title);

    /// <summary>Draws when or where robots leave.</summary>
    /// <param name="exits">The exits, from any method.</param>
    /// <returns>
    /// The survival curve if times were asked for, and otherwise the probability of each wall and capturing state.
    /// </returns>
    public static Figure Plot(this Exits exits) => ExitFigures.Compare(exits);

    /// <summary>Draws the methods of a validation together.</summary>
    /// <param name="validation">The validation.</param>
    /// <returns>
    /// The stationary density; or the densities at the first, the middle and the last time, one below the other; or the
    /// exits, as <see cref="Plot(Exits)"/> draws them.
    /// </returns>
    public static Figure Plot(this Validation validation)
    {
        Answer[] answers = [.. validation.Answers];
        int frames = validation.Simulation.Densities.Count;
        if (frames == 0)
            return ExitFigures.Compare(Array.ConvertAll(answers, answer => answer.Exits!));

        Figure Compared(int frame) =>
            DensityFigures.Compare(Array.ConvertAll(answers, answer => answer.Densities[frame]));

        int[] shown = [0, frames / 2, frames - 1];
        return Figure.Grid(columns: 1, [.. shown.Distinct().Select(Compared)]);
    }

    /// <summary>Draws trajectories.</summary>
    /// <param name="tracks">Simulated or measured tracks, of which the first 50 are drawn.</param>
    /// <returns>x against t if any of those is in 1D, and otherwise the paths in x and y, with true aspect.</returns>
    public static Figure Plot(this IEnumerable<Track> tracks)
    {
        static Curve AgainstTime(Track track) => new("", track.Times, track.Axes[0]);
        static Curve InPlane(Track track) => new("", track.Axes[0], track.Axes[1]);

        var shown = tracks.Take(MostTracks).ToList();
        if (shown.Exists(track => track.Dimension == 1))
            return new Chart("Trajectories", "t", "x").Draw([.. shown.Select(AgainstTime)]);
        return new Chart("Trajectories", "x", "y") { TrueAspect = true }.Draw([.. shown.Select(InPlane)]);
    }

    /// <summary>Draws χ, dD/dc and D against c, over the values that the study's field takes.</summary>
    /// <param name="reduction">The reduction of a study. That of a robot alone has no range of c.</param>
    /// <returns>
    /// Two charts side by side: χ with dD/dc, and D. With several fields, each one's coefficients and D are drawn over
    /// the arena at t = 0: as curves in 1D, and otherwise as maps.
    /// </returns>
    /// <exception cref="StudyException">The reduction is that of a robot alone.</exception>
    public static Figure Plot(this Reduction reduction) =>
        ReductionFigures.Coefficients(reduction.Study!, reduction.Behaviour());
}
