namespace MarkovianRobots;

/// <summary>
/// A step of du/dt = A(t)·u, with an estimate of its local error. An implicit step of length h is L-stable, and made of
/// solves with 1 − γhA, all with the same γ. See "The master equation" in docs/methods.md.
/// </summary>
internal abstract class TimeScheme
{
    /// <summary>The order of the result; the error estimate is of the same order in the step.</summary>
    public abstract int Order { get; }

    /// <summary>γ: each solve is an implicit step of this share of the whole. Zero for an explicit scheme.</summary>
    public abstract double Gamma { get; }

    /// <summary>The longest step that is stable.</summary>
    public virtual double LongestStep => double.PositiveInfinity;

    public static TimeScheme For(Discretisation grid) =>
        grid.Problem.Equation.Changes ? new Sdirk(grid) : new Laguerre(grid);

    /// <summary>The order of the scheme that <see cref="For"/> gives.</summary>
    public static int OrderFor(Problem problem) => problem.Equation.Changes ? Sdirk.SchemeOrder : Laguerre.SchemeOrder;

    /// <summary>Takes one step.</summary>
    /// <param name="time">The time at its start.</param>
    /// <param name="step">Its length h.</param>
    /// <param name="allowed">Stage times are kept inside this, so that none falls on the far side of a switch.</param>
    /// <param name="state">u at the start, which is left as it is.</param>
    /// <param name="next">Receives u at the end.</param>
    /// <param name="error">Receives the estimate of the local error, and serves as working space until then.</param>
    public abstract void Step(
        double time,
        double step,
        Interval allowed,
        double[] state,
        double[] next,
        double[] error
    );
}
