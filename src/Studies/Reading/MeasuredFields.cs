using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>The fields in the files that a study file names, each read once for all the points of a sweep.</summary>
/// <param name="folder">The study file's folder, from which their paths start.</param>
internal sealed class MeasuredFields(string folder)
{
    /// <summary>A sweep over a field's options must not keep a field for each point.</summary>
    private const int MostKept = 64;

    /// <summary>The key is the field with its file and options, as a study file would write them.</summary>
    private readonly ConcurrentDictionary<string, Formula> kept = new();

    public Formula Load(string file, FieldFileOptions options, int dimension)
    {
        if (kept.Count > MostKept)
            kept.Clear();
        string key = $"{options.FieldName} = {FieldKeys.Write(file, options)}";
        return kept.GetOrAdd(key, _ => Read(file, options, dimension));
    }

    private Formula Read(string file, FieldFileOptions options, int dimension)
    {
        // The unsmoothed field is kept too, so that a sweep over the smoothing reads the file once.
        if (options.Smooth is { } length)
            return Field.Smooth(Load(file, options with { Smooth = null }, dimension), length);

        // A study that was written on Windows may part its folders with backslashes.
        string asWritten = Path.Combine(folder, file);
        string path = File.Exists(asWritten) ? asWritten : asWritten.Replace('\\', '/');
        return FieldFile.Load(path, dimension, options);
    }
}
