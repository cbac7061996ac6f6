using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots.Tests;

/// <summary>
/// A plain solver of the master equation on a line of length one, for the speeds 0, 1/2 and 1 and without D0. Robots
/// hop exactly from site to site, and change their state in between (Strang's splitting). It keeps fronts sharp, and
/// shares nothing with the library's solvers. Mirrors are a ring of twice the length.
/// </summary>
internal static class LatticeSolver
{
    /// <summary>Starts, edges and fronts lie on sixteenths, and any two speeds part by a divisor of 12 sites.</summary>
    private const int FewestSites = 16 * 12;

    /// <summary>The probabilities of the bins at a multiple of 1/4 in time, extrapolated from two lattices.</summary>
    public static double[] Solve(Study study, double time, int bins)
    {
        double[] coarse = Solve(study, time, bins, FewestSites);
        double[] fine = Solve(study, time, bins, 2 * FewestSites);
        return [.. fine.Zip(coarse, (better, worse) => better + (better - worse) / 3)];
    }

    private static double[] Solve(Study study, double time, int bins, int sites)
    {
        bool isRing = study.Domain.IsPeriodic(0);
        int ring = isRing ? sites : 2 * sites;
        double step = 2.0 / sites;
        double Fold(double site) => (site > sites ? ring - site : site) / sites;
        double[] places = [.. Enumerable.Range(0, ring).Select(site => Fold(site))];
        double[][] halfSteps = Array.ConvertAll(places, place => Transitions(study, place, step / 2));
        int[] hops =
        [
            .. study.Coefficients.ConstantSpeeds.SelectMany(speed => new[] { (int)(2 * speed), -(int)(2 * speed) }),
        ];

        double[][] masses = Array.ConvertAll(places, place => Starting(study, place));
        double[][] changed = Array.ConvertAll(places, _ => new double[hops.Length]);
        for (int count = 0; count < Math.Round(time / step); count++)
        {
            for (int site = 0; site < ring; site++)
                Multiply(halfSteps[site], masses[site], changed[site]);
            var arrived = new double[hops.Length];
            for (int site = 0; site < ring; site++)
            {
                for (int channel = 0; channel < hops.Length; channel++)
                    arrived[channel] = changed[(site - hops[channel] + ring) % ring][channel];
                Multiply(halfSteps[site], arrived, masses[site]);
            }
        }

        // A site on an edge counts half on either side.
        var binned = new double[bins];
        for (int site = 0; site < ring; site++)
        {
            binned[(int)(Fold((site + ring - 0.5) % ring) * bins)] += masses[site].Sum();
            binned[(int)(Fold(site + 0.5) * bins)] += masses[site].Sum();
        }
        return Array.ConvertAll(binned, mass => mass / binned.Sum());
    }

    private static void Multiply(double[] matrix, double[] vector, double[] product)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            double sum = 0;
            for (int column = 0; column < vector.Length; column++)
                sum += matrix[row * vector.Length + column] * vector[column];
            product[row] = sum;
        }
    }

    private static double[] Starting(Study study, double place)
    {
        const double Beside = 1e-9;
        double DensityAt(double position) => study.Start.Density.Evaluate(("x", position));
        double mass = study.Start.Point is [var point]
            ? (Math.Abs(place - point) < Beside ? 1 : 0)
            : DensityAt(place - Beside) + DensityAt(place + Beside);
        return
        [
            .. study
                .StartingStates(study.Arena.FieldsAt([place]))
                .SelectMany(share => new[] { mass * share, mass * share }),
        ];
    }

    /// <summary>Channel 2i is state i heading right, and the next one is that state heading left.</summary>
    private static double[] Transitions(Study study, double place, double duration)
    {
        var chain = study.Chain;
        double[] rates = chain.Rates(study.Arena.FieldsAt([place]));
        var generator = Matrix<double>.Build.Dense(2 * chain.States, 2 * chain.States);
        for (int index = 0; index < 2 * chain.Count; index++)
        {
            var (transition, heading) = Math.DivRem(index, 2);
            double kept = (1 + chain.Transitions[transition].Turn.Parameter.Value) / 2;
            int from = 2 * chain.From[transition] + heading;
            generator[from, from] -= rates[transition];
            generator[2 * chain.To[transition] + heading, from] += kept * rates[transition];
            generator[2 * chain.To[transition] + 1 - heading, from] += (1 - kept) * rates[transition];
        }
        return MatrixExponential.Of(generator, duration).ToRowMajorArray();
    }
}
