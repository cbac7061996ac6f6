using System.CommandLine;

namespace MarkovianRobots;

/// <summary>One command: its grammar, and what it asks of the library. <see cref="Tool"/> lists them.</summary>
internal abstract class ToolCommand(string name, string description)
{
    public string Name => name;

    /// <summary>Its line in the help.</summary>
    public string Description => description;

    /// <summary>Whether the library writes the folder of --out as it goes, so that a second run resumes.</summary>
    public virtual bool SavesItself => false;

    /// <summary>The files that it reads; for most commands, a study.</summary>
    public virtual Argument[] Inputs(Flags flags) => [flags.Study];

    /// <summary>Its flags, in the order of the help, without --set (for a study), --out and --json.</summary>
    public abstract Option[] Options(Flags flags);

    public abstract Report Run(Call call);
}
