using System.Globalization;
using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>
/// The motifs and designs of the paper (Gómez Nava, Großmann and Peruani, 2018), and common swimmers.
/// </summary>
/// <remarks>
/// A rate is per time, and may be a number, a formula in c or a symbol. It must be finite and zero or above: a number
/// is checked at once, and a formula when a study is built. See "Adaptive motif 2" in docs/theory.md.
/// </remarks>
/// <example>
/// <code>
/// Motif climber = Catalogue.Motif1(alpha: 9 * c + 1, beta: 5);
/// Motif seeker = Catalogue.Adaptive(Catalogue.TargetRate(target: 1), low: 1, high: 10);
/// Console.WriteLine(new Robot(climber, speed: 0.01).Reduce().Behaviour(0, 1));
/// Console.WriteLine(new Robot(seeker, speed: 0.01).Reduce().Behaviour(0, 2).GathersAt[0]);
/// </code>
/// </example>
public static class Catalogue
{
    /// <summary>One state that turns at a rate. It never gathers.</summary>
    /// <param name="rate">The rate of turning, per time; zero or above.</param>
    /// <param name="turn">The turn; by default a reversal.</param>
    /// <returns>A motif with the state "1".</returns>
    /// <exception cref="StudyException">
    /// A rate is a negative or non-finite number, or a rate or the turn depends on x, y, z or t.
    /// </exception>
    public static Motif Memoryless(Formula rate, Turn? turn = null) =>
        Motif.Empty.Transition("1", "1", rate, turn ?? Turn.Reverse);

    /// <summary>The paper's motif 1: 1 → 2 at α, and 2 → 1 at β with a turn. It gathers if α/β depends on c.</summary>
    /// <param name="alpha">α, the rate of 1 → 2, per time; zero or above.</param>
    /// <param name="beta">β, the rate of 2 → 1, per time; zero or above.</param>
    /// <param name="turn">The turn of 2 → 1; by default a reversal.</param>
    /// <returns>A motif with the states "1" and "2".</returns>
    /// <inheritdoc cref="Memoryless" path="/exception"/>
    public static Motif Motif1(Formula alpha, Formula beta, Turn? turn = null)
    {
        var outward = Motif.Empty.Transition("1", "2", alpha);
        return outward.Transition("2", "1", beta, turn ?? Turn.Reverse);
    }

    /// <summary>The paper's motif 2: motif 1 with a second way back, at γ, that does not turn.</summary>
    /// <param name="alpha">α, the rate of 1 → 2, per time; zero or above.</param>
    /// <param name="beta">β, the rate of 2 → 1 with the turn, per time; zero or above.</param>
    /// <param name="gamma">γ, the rate of 2 → 1 without a turn, per time; zero or above.</param>
    /// <param name="turn">The turn; by default a reversal.</param>
    /// <returns>A motif with the states "1" and "2".</returns>
    /// <inheritdoc cref="Memoryless" path="/exception"/>
    public static Motif Motif2(Formula alpha, Formula beta, Formula gamma, Turn? turn = null) =>
        Motif1(alpha, beta, turn).Transition("2", "1", gamma);

    /// <summary>
    /// Motif 2 with α = β₊β₋/β and γ = (β₊ − β)(β − β₋)/β, whose runs and D are the same at every c. It gathers where β
    /// is low.
    /// </summary>
    /// <param name="beta">β(c), the rate of turning, per time. It must stay from β₋ to β₊, or γ is negative.</param>
    /// <param name="low">β₋, per time: a constant above zero.</param>
    /// <param name="high">β₊, per time: a constant above β₋.</param>
    /// <param name="turn">The turn; by default a reversal.</param>
    /// <returns>A motif with the states "1" and "2".</returns>
    /// <inheritdoc cref="Memoryless" path="/exception"/>
    /// <example>
    /// <code>
    /// Motif motif = Catalogue.Adaptive(Catalogue.MaximaRate(), low: 1, high: 10);
    /// Console.WriteLine(new Robot(motif, speed: 0.01).Reduce().Behaviour(0, 3).ConstantDiffusion);
    /// </code>
    /// </example>
    public static Motif Adaptive(Formula beta, Formula low, Formula high, Turn? turn = null)
    {
        var alpha = high * low / beta;
        var gamma = (high - beta) * (beta - low) / beta;
        return Motif2(alpha, beta, gamma, turn);
    }

    /// <summary>The response function μ(c) of <see cref="Adaptive"/>, with f = μ∇c.</summary>
    /// <param name="beta">β(c), per time, from β₋ to β₊.</param>
    /// <param name="low">β₋, per time: a constant above zero.</param>
    /// <param name="high">β₊, per time: a constant above β₋.</param>
    /// <param name="speed">The speed in both states, in length per time: a number, zero or above, or a symbol.</param>
    /// <param name="dimension">1, 2 or 3; by default 1.</param>
    /// <param name="turn">The turn; by default a reversal.</param>
    /// <param name="rotationalDiffusivity">
    /// Dr, per time: a number, zero or above, or a symbol; by default zero. It has no effect in 1D.
    /// </param>
    /// <returns>μ as a formula in c, in length² per time and unit of c.</returns>
    /// <exception cref="StudyException">
    /// The robot is not valid or has no reduction, as with reversals in 2D or 3D without Dr.
    /// </exception>
    public static Formula AdaptiveResponse(
        Formula beta,
        Formula low,
        Formula high,
        Formula speed,
        int dimension = 1,
        Turn? turn = null,
        Formula? rotationalDiffusivity = null
    )
    {
        // The algebra sees β as an unknown function, and the given one is put in afterwards.
        const string Placeholder = "#beta";
        var motif = Adaptive(Formula.Abstract(Placeholder, 0, c), low, high, turn);
        var robot = new Robot(motif, speed, diffusivity: null, rotationalDiffusivity ?? 0);
        var response = robot.Reduce(dimension).ClosedForm.DriftCoefficient;
        return response.Substitute(Placeholder, beta);
    }

    /// <summary>
    /// The β with which <see cref="Adaptive"/> finds maxima: a tanh from β₊ at c = 0 to β₋ at large c. It is valid for
    /// c from zero up. The defaults are the paper's.
    /// </summary>
    /// <param name="low">β₋, per time, above zero; by default 1.</param>
    /// <param name="high">β₊, per time, above β₋; by default 10.</param>
    /// <param name="centre">The value of c at which β is steepest; by default 1.</param>
    /// <param name="width">The width of the tanh, in units of c, from 1e-60 to 1e60; by default 0.5.</param>
    /// <returns>β as a formula in c, per time.</returns>
    /// <exception cref="StudyException">The width is out of range.</exception>
    public static Formula MaximaRate(double low = 1, double high = 10, double centre = 1, double width = 0.5) =>
        low + RateRange(low, high) * FallingStep(centre, width);

    /// <summary>
    /// The β with which <see cref="Adaptive"/> finds minima: a tanh from β₋ at c = 0 to β₊ at large c. It is valid for
    /// c from zero up.
    /// </summary>
    /// <inheritdoc cref="MaximaRate"/>
    public static Formula MinimaRate(double low = 1, double high = 10, double centre = 1, double width = 0.5) =>
        high - RateRange(low, high) * FallingStep(centre, width);

    /// <summary>
    /// The β with which <see cref="Adaptive"/> gathers at a value: a Gaussian dip from β₊ at c = 0 to β₋ at the target.
    /// It is valid for c from 0 to twice the target.
    /// </summary>
    /// <param name="low">β₋, per time, above zero; by default 1.</param>
    /// <param name="high">β₊, per time, above β₋; by default 10.</param>
    /// <param name="target">The value of c at which robots gather, not zero; by default 1.</param>
    /// <param name="width">The dip's standard deviation, in units of c, from 1e-60 to 1e60; by default 0.5.</param>
    /// <returns>β as a formula in c, per time.</returns>
    /// <exception cref="StudyException">The width is out of range.</exception>
    public static Formula TargetRate(double low = 1, double high = 10, double target = 1, double width = 0.5)
    {
        Limits.Positive(width, "width");
        Formula Dip(Formula at) => 1 - Exp(-Pow((at - target) / width, 2) / 2);
        return low + RateRange(low, high) * Dip(c) / Dip(0);
    }

    /// <summary>The paper's estimate of the fastest Gaussian signal that robots can follow.</summary>
    /// <param name="reduction">The reduction of a robot without symbols.</param>
    /// <param name="height">The value of c at the signal's peak.</param>
    /// <param name="width">The signal's width, a length from 1e-60 to 1e60.</param>
    /// <returns>|χ(height)·height|/width, in length per time.</returns>
    /// <exception cref="StudyException">
    /// The width is out of range, or <see cref="Reduction.At(double)"/> refuses the height.
    /// </exception>
    public static double CriticalSpeed(Reduction reduction, double height, double width)
    {
        reduction.OnlyField("The critical speed", "Sweep over field_velocity instead.");
        double driftCoefficient = reduction.At(height).DriftCoefficient;
        return Math.Abs(driftCoefficient * height) / Limits.Positive(width, "width");
    }

    /// <summary>A ring of states, passed one after another. The last step turns.</summary>
    /// <param name="rates">The rate at which each state is left, per time: 1 to 200 rates, zero or above.</param>
    /// <param name="turn">The turn of the last step; by default a reversal.</param>
    /// <returns>A motif with the states "1" to "n".</returns>
    /// <exception cref="StudyException">There are no rates or too many, or one is not valid.</exception>
    public static Motif Clock(IReadOnlyList<Formula> rates, Turn? turn = null)
    {
        if (rates.Count == 0)
            throw new StudyException("The clock has no steps.", "Give at least one rate.");

        int last = rates.Count - 1;
        var motif = Motif.Empty;
        for (int state = 0; state < last; state++)
            motif = motif.Transition(NumberedState(state), NumberedState(state + 1), rates[state]);
        return motif.Transition(NumberedState(last), NumberedState(0), rates[last], turn ?? Turn.Reverse);
    }

    /// <summary>
    /// Runs and tumbles, with the turn as a tumble ends. Give "tumble" the speed zero for a bacterium that stops.
    /// </summary>
    /// <param name="tumbleRate">The rate of run → tumble, per time; zero or above.</param>
    /// <param name="resumeRate">The rate of tumble → run, per time; zero or above.</param>
    /// <param name="turn">The turn; by default uniform.</param>
    /// <returns>A motif with the states "run" and "tumble".</returns>
    /// <inheritdoc cref="Memoryless" path="/exception"/>
    /// <example>
    /// <code>
    /// Motif motif = Catalogue.RunAndTumble(tumbleRate: 1, resumeRate: 1 + c);
    /// var bacterium = new Robot(motif, PerState.Of(("run", 20), ("tumble", 0)));
    /// Console.WriteLine(bacterium.Reduce(dimension: 3).At(0.5).Diffusion);
    /// </code>
    /// </example>
    public static Motif RunAndTumble(Formula tumbleRate, Formula resumeRate, Turn? turn = null)
    {
        var tumbling = Motif.Empty.Transition("run", "tumble", tumbleRate);
        return tumbling.Transition("tumble", "run", resumeRate, turn ?? Turn.Uniform);
    }

    /// <summary>
    /// Forward and backward runs, each ended by a reversal. It has a reduction only with rotational diffusion, in 2D or
    /// 3D.
    /// </summary>
    /// <param name="forwardRate">The rate at which a forward run ends, per time; zero or above.</param>
    /// <param name="backwardRate">The rate at which a backward run ends, per time; zero or above.</param>
    /// <returns>A motif with the states "forward" and "backward".</returns>
    /// <inheritdoc cref="Memoryless" path="/exception"/>
    public static Motif RunReverse(Formula forwardRate, Formula backwardRate) =>
        ForwardAndBackward(forwardRate, backwardRate, Turn.Reverse);

    /// <summary>A forward run ended by a reversal, and a backward run ended by a flick. For 2D and 3D.</summary>
    /// <param name="forwardRate">The rate at which a forward run ends, per time; zero or above.</param>
    /// <param name="backwardRate">The rate at which a backward run ends, per time; zero or above.</param>
    /// <param name="flickDegrees">The angle by which the flick turns, from 0 to 180 degrees; by default 90.</param>
    /// <returns>A motif with the states "forward" and "backward".</returns>
    /// <exception cref="StudyException">The angle is out of range, or a rate is not valid.</exception>
    public static Motif RunReverseFlick(Formula forwardRate, Formula backwardRate, double flickDegrees = 90) =>
        ForwardAndBackward(forwardRate, backwardRate, Turn.Angle(flickDegrees));

    /// <summary>"1" for the state with the index 0, and so on.</summary>
    internal static string NumberedState(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);

    private static Motif ForwardAndBackward(Formula forwardRate, Formula backwardRate, Turn afterBackward)
    {
        var reversing = Motif.Empty.Transition("forward", "backward", forwardRate, Turn.Reverse);
        return reversing.Transition("backward", "forward", backwardRate, afterBackward);
    }

    /// <summary>β₊ − β₋, subtracted as formulas and not as doubles.</summary>
    private static Formula RateRange(Formula low, Formula high) => high - low;

    /// <summary>A tanh from 1 at c = 0 to 0 at large c.</summary>
    private static Formula FallingStep(double centre, double width)
    {
        Limits.Positive(width, "width");
        var step = 1 - Tanh((c - centre) / width);
        var stepAtZero = 1 + Tanh(centre / width);
        return step / stepAtZero;
    }
}
