namespace MarkovianRobots;

/// <summary>A file that is yet to be written.</summary>
/// <param name="Path">Where it goes: a bare name, until <see cref="In"/> gives it a folder.</param>
/// <param name="Content">Writes its bytes. Large tables are thus never held in memory.</param>
internal sealed record PendingFile(string Path, Action<Stream> Content)
{
    public PendingFile In(string folder) => this with { Path = System.IO.Path.Combine(folder, Path) };
}
