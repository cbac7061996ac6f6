using System.Globalization;
using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>The paper's motifs and designs, and common swimmers. Every argument that is a formula may be a number, a formula in c or a symbol.</summary>
public static class Catalogue
{
    /// <summary>One state that turns (by default, reverses) at a rate. It never gathers.</summary>
    public static Motif Memoryless(Formula rate, Turn? turn = null) =>
        Motif.Empty.Transition("1", "1", rate, turn ?? Turn.Reverse);

    /// <summary>The paper's motif 1: 1 → 2 at α, and 2 → 1 at β with a turn, by default a reversal.</summary>
    public static Motif Motif1(Formula alpha, Formula beta, Turn? turn = null) =>
        Motif.Empty.Transition("1", "2", alpha).Transition("2", "1", beta, turn ?? Turn.Reverse);

    /// <summary>The paper's motif 2: motif 1 with a second way back, at γ, that does not turn.</summary>
    public static Motif Motif2(Formula alpha, Formula beta, Formula gamma, Turn? turn = null) =>
        Motif1(alpha, beta, turn).Transition("2", "1", gamma);

    /// <summary>Motif 2 with α = β₊β₋/β and γ = (β₊ − β)(β − β₋)/β, whose runs and D are the same at every c. β must stay from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public static Motif Adaptive(Formula beta, Formula low, Formula high, Turn? turn = null) =>
        Motif2(high * low / beta, beta, (high - beta) * (beta - low) / beta, turn);

    /// <summary>The response function μ(c) of <see cref="Adaptive"/>, with f = μ∇c.</summary>
    public static Formula AdaptiveResponse(
        Formula beta,
        Formula low,
        Formula high,
        Formula speed,
        int dimension = 1,
        Turn? turn = null,
        Formula? rotationalDiffusivity = null
    ) =>
        new Robot(Adaptive(Formula.Abstract("#beta", 0, c), low, high, turn), speed, null, rotationalDiffusivity ?? 0)
            .Reduce(dimension)
            .ClosedForm.DriftCoefficient.Substitute("#beta", beta);

    /// <summary>The β with which <see cref="Adaptive"/> finds maxima: a tanh from β₊ at c = 0 to β₋ at large c. The defaults are the paper's.</summary>
    public static Formula MaximaRate(double low = 1, double high = 10, double centre = 1, double width = 0.5) =>
        low + ((Formula)high - low) * Falling(centre, width);

    /// <summary>The β with which <see cref="Adaptive"/> finds minima: a tanh from β₋ at c = 0 to β₊ at large c.</summary>
    public static Formula MinimaRate(double low = 1, double high = 10, double centre = 1, double width = 0.5) =>
        high - ((Formula)high - low) * Falling(centre, width);

    /// <summary>The β with which <see cref="Adaptive"/> gathers at a value: a Gaussian dip from β₊ at c = 0 to β₋ at the target. Valid for c from 0 to twice the target.</summary>
    public static Formula TargetRate(double low = 1, double high = 10, double target = 1, double width = 0.5)
    {
        Formula Dip(Formula at) => 1 - Exp(-Pow((at - target) / Limits.Positive(width, "width"), 2) / 2);
        return low + ((Formula)high - low) * Dip(c) / Dip(0);
    }

    /// <summary>The paper's estimate of the fastest Gaussian signal that robots can follow: |χ(height)|·height/width.</summary>
    public static double CriticalSpeed(Reduction reduction, double height, double width) =>
        Math.Abs(reduction.At(height).DriftCoefficient * height) / Limits.Positive(width, "width");

    /// <summary>A ring of states "1" to "n", left at the given rates; the last step turns, by default a reversal.</summary>
    public static Motif Clock(IReadOnlyList<Formula> rates, Turn? turn = null)
    {
        string Name(int index) => (index % rates.Count + 1).ToString(CultureInfo.InvariantCulture);
        return rates.Count == 0
            ? throw new StudyException("The clock has no steps.", "Give at least one rate.")
            : rates
                .Index()
                .Aggregate(Motif.Empty, (motif, step) =>
                    motif.Transition(
                        Name(step.Index),
                        Name(step.Index + 1),
                        step.Item,
                        step.Index == rates.Count - 1 ? turn ?? Turn.Reverse : null
                    )
                );
    }

    /// <summary>States "run" and "tumble"; the turn, by default uniform, comes as a tumble ends. Give "tumble" speed zero for a bacterium that stops.</summary>
    public static Motif RunAndTumble(Formula tumbleRate, Formula resumeRate, Turn? turn = null) =>
        Motif
            .Empty.Transition("run", "tumble", tumbleRate)
            .Transition("tumble", "run", resumeRate, turn ?? Turn.Uniform);

    /// <summary>States "forward" and "backward", each ended by a reversal. It has a reduction only with rotational diffusion, in 2D or 3D.</summary>
    public static Motif RunReverse(Formula forwardRate, Formula backwardRate) =>
        Swimmer(forwardRate, backwardRate, Turn.Reverse);

    /// <summary>A "forward" run ended by a reversal, and a "backward" run ended by a flick through an angle. For 2D and 3D.</summary>
    public static Motif RunReverseFlick(Formula forwardRate, Formula backwardRate, double flickDegrees = 90) =>
        Swimmer(forwardRate, backwardRate, Turn.Angle(flickDegrees));

    private static Motif Swimmer(Formula forwardRate, Formula backwardRate, Turn back) =>
        Motif
            .Empty.Transition("forward", "backward", forwardRate, Turn.Reverse)
            .Transition("backward", "forward", backwardRate, back);

    private static Formula Falling(double centre, double width) =>
        (1 - Tanh((c - centre) / Limits.Positive(width, "width"))) / (1 + Tanh(centre / width));
}
