using MathNet.Numerics.Providers.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>Math.NET's provider of dense algebra, which a variable of the environment may choose.</summary>
internal static class LinearAlgebraProvider
{
    private const string Variable = "MathNetNumericsLAProvider";
    private static readonly string? Wanted = Environment.GetEnvironmentVariable(Variable);

    public static string Name => Load().ToString()!;

    /// <summary>Refuses a provider that is asked for and missing, which would fail in the middle of a run.</summary>
    public static void Require()
    {
        if (!string.IsNullOrEmpty(Wanted))
            Load();
    }

    private static ILinearAlgebraProvider Load()
    {
        try
        {
            return LinearAlgebraControl.Provider;
        }
        catch (Exception error) when (!string.IsNullOrEmpty(Wanted) && error is not OutOfMemoryException)
        {
            throw new StudyException(
                $"{Variable} asks for the provider {Words.Quoted(Wanted)}, which cannot be loaded "
                    + $"({error.Message.TrimEnd('.')}).",
                "Unset that variable, or use the library from a program that references the provider's package "
                    + "and its native libraries."
            );
        }
    }
}
