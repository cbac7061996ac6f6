namespace MarkovianRobots;

/// <summary>Saves densities for other programs: as arrays for NumPy, and as image data for ParaView.</summary>
/// <remarks>
/// The values are the means over the bins, as doubles. Missing folders are made, and files are replaced whole or not at
/// all.
/// </remarks>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1, rotationalDiffusivity: 0.5);
/// var study = new Study(robot, Arena.Plane(1, 1, x * y));
/// Density density = FokkerPlanck.Stationary(study, tolerance: 1e-3);
/// density.SaveNpy("out/density.npy");
/// density.SaveVtk("out/density.vti");
/// FokkerPlanck.Evolve(study, times: [1, 5], tolerance: 1e-3).SaveVtk("out/cloud.pvd");
/// </code>
/// </example>
public static class GridFiles
{
    /// <summary>Writes the values as a NumPy array with one index for each axis, x first.</summary>
    /// <param name="density">The density.</param>
    /// <param name="path">The file, whose name usually ends in .npy.</param>
    /// <exception cref="StudyException">The file cannot be written.</exception>
    public static void SaveNpy(this Density density, string path) =>
        Output.Write([new(path, NpyFormat.Content([density], withTimeAxis: false))]);

    /// <summary>Writes the values as a NumPy array indexed by time, and then by each axis, x first.</summary>
    /// <param name="evolution">The densities. Their times are not written.</param>
    /// <param name="path">The file, whose name usually ends in .npy.</param>
    /// <exception cref="StudyException">The file cannot be written.</exception>
    public static void SaveNpy(this Evolution evolution, string path) =>
        Output.Write([new(path, NpyFormat.Content(evolution.Densities, withTimeAxis: true))]);

    /// <summary>
    /// Writes VTK image data for ParaView: the density, with a simulation's standard error or the master equation's
    /// current.
    /// </summary>
    /// <param name="density">The density.</param>
    /// <param name="path">The file, whose name usually ends in .vti.</param>
    /// <exception cref="StudyException">The file cannot be written.</exception>
    public static void SaveVtk(this Density density, string path) => Output.WriteFile(path, VtkFormat.Image(density));

    /// <summary>
    /// Writes a series for ParaView: a collection (.pvd) with the times, and beside it a .vti file for each time. The
    /// frames of an earlier series of that name are replaced or removed.
    /// </summary>
    /// <param name="evolution">The densities.</param>
    /// <param name="path">The collection, such as "out/cloud.pvd", whose frames are cloud_0.vti and so on.</param>
    /// <exception cref="StudyException">The name does not end in .pvd, or a file cannot be written.</exception>
    public static void SaveVtk(this Evolution evolution, string path)
    {
        if (Path.GetExtension(path) != ".pvd")
            throw new StudyException("A VTK series is saved as a collection.", "End the name in .pvd.", file: path);

        string folder = Path.GetDirectoryName(path) ?? "";
        string name = Path.GetFileNameWithoutExtension(path);
        var earlierFrames = VtkFormat.ListedFrames(path);
        List<string> stale = [];
        for (int index = evolution.Densities.Count; index < earlierFrames.Count; index++)
        {
            string frame = VtkFormat.FrameName(name, index);
            if (earlierFrames.Contains(frame))
                stale.Add(Path.Combine(folder, frame));
        }
        var files = VtkFormat.Files(name, evolution.Densities);
        Output.Write(files.Select(file => file.In(folder)), stale);
    }
}
