using System.Text;

namespace MarkovianRobots.Tests;

/// <summary>A temporary folder that is deleted with all that it holds.</summary>
internal sealed class Folder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("robots").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text, Encoding encoding = null)
    {
        File.WriteAllText(this[name], text, encoding ?? new UTF8Encoding(false));
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
