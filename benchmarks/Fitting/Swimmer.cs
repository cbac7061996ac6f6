// The tests share this file, and have no annotations of their own.
#nullable enable

namespace MarkovianRobots.Benchmarks;

/// <summary>One transition of a <see cref="Swimmer"/>.</summary>
/// <param name="From">The state that it leaves.</param>
/// <param name="To">The state that it enters.</param>
/// <param name="Rate">Its rate at a position.</param>
/// <param name="Angle">Draws the angle of its turn, in radians; null for none.</param>
internal sealed record SwimmerTransition(
    int From,
    int To,
    Func<double[], double> Rate,
    Func<Random, double>? Angle = null
);

/// <summary>
/// A swimmer in a box of mirrors, simulated without the library, so that a fit is tested on tracks that share no code
/// with it. Transitions come by thinning, which is exact; the heading diffuses in steps of a twentieth of a frame.
/// A speed that varies is taken at the middle of each stretch of the path within such a step.
/// </summary>
/// <param name="Box">The lengths of the box.</param>
/// <param name="Speeds">By state.</param>
/// <param name="Transitions">The transitions.</param>
/// <param name="RateBound">At least the sum of the rates out of any state, anywhere.</param>
internal sealed record Swimmer(double[] Box, double[] Speeds, SwimmerTransition[] Transitions, double RateBound)
{
    private const int StepsInFrame = 20;

    /// <summary>This share of a flight may be left out.</summary>
    private const double Negligible = 1e-5;

    public double RotationalDiffusivity { get; init; }

    public double Diffusivity { get; init; }

    /// <summary>If given, the speeds are multiplied by this function of the position, which is above zero.</summary>
    public Func<double[], double>? SpeedProfile { get; init; }

    /// <summary>The same for the rotational diffusivity.</summary>
    public Func<double[], double>? RotationProfile { get; init; }

    /// <summary>Each individual's speeds are multiplied by exp(spread·z), with a Gaussian z.</summary>
    public double SpeedSpread { get; init; }

    /// <summary>The same for its rates. The bound must allow for it.</summary>
    public double RateSpread { get; init; }

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>One individual's position and state at each frame, without end.</summary>
    public IEnumerable<(double[] Position, int State)> Frames(double[] start, double frameTime, Random random)
    {
        var individual = new Individual(this, start, random);
        while (true)
        {
            yield return ([.. individual.Position], individual.State);
            int steps = RotationalDiffusivity > 0 || SpeedProfile is not null ? StepsInFrame : 1;
            for (int step = 0; step < steps; step++)
                individual.Advance(frameTime / steps);
        }
    }

    private sealed class Individual
    {
        private readonly Swimmer kind;
        private readonly Random random;
        private readonly double[] heading;
        private readonly double speedFactor;
        private readonly double rateFactor;

        public Individual(Swimmer kind, double[] start, Random random)
        {
            this.kind = kind;
            this.random = random;
            Position = [.. start];
            heading = Array.ConvertAll(start, _ => Gaussian(random));
            Normalise(heading);
            speedFactor = Math.Exp(kind.SpeedSpread * Gaussian(random));
            rateFactor = Math.Exp(kind.RateSpread * Gaussian(random));
        }

        public double[] Position { get; }

        public int State { get; private set; }

        public void Advance(double duration)
        {
            double left = duration;
            while (left > 0)
            {
                double wait = -Math.Log(1 - random.NextDouble()) / kind.RateBound;
                Swim(Math.Min(wait, left));
                if (wait < left)
                    Tick();
                left -= wait;
            }
            if (kind.RotationalDiffusivity == 0)
                return;

            // A Gaussian step in the plane at right angles to the heading, of variance 2·Dr·t along each axis.
            double squares = heading.Skip(1).Sum(_ => Math.Pow(Gaussian(random), 2));
            double rotation = kind.RotationalDiffusivity * (kind.RotationProfile?.Invoke(Position) ?? 1);
            Turn(Math.Sqrt(2 * rotation * duration * squares));
        }

        private static void Normalise(double[] vector)
        {
            double length = Math.Sqrt(vector.Sum(entry => entry * entry));
            for (int axis = 0; axis < vector.Length; axis++)
                vector[axis] /= length;
        }

        /// <summary>The time over a stretch is ∫ ds/v. The midpoint rule in s is even-handed at an edge.</summary>
        private void Swim(double duration)
        {
            if (kind.SpeedProfile is not { } profile)
            {
                Fly(duration, factor: 1);
                return;
            }

            double left = duration;
            while (left > Negligible * duration)
            {
                double here = profile(Position);
                double stretch = speedFactor * kind.Speeds[State] * here * left;
                double midway = profile([.. Position.Zip(heading, (at, along) => at + along * stretch / 2)]);
                double time = left * Math.Min(1, here / midway);
                Fly(time, midway);
                left -= time;
            }
        }

        private void Fly(double duration, double factor)
        {
            for (int axis = 0; axis < Position.Length; axis++)
            {
                double end = Position[axis] + factor * speedFactor * kind.Speeds[State] * heading[axis] * duration;
                if (kind.Diffusivity > 0)
                    end += Math.Sqrt(2 * kind.Diffusivity * duration) * Gaussian(random);
                while (end < 0 || end > kind.Box[axis])
                {
                    end = end < 0 ? -end : 2 * kind.Box[axis] - end;
                    heading[axis] = -heading[axis];
                }
                Position[axis] = end;
            }
        }

        private void Tick()
        {
            double threshold = random.NextDouble() * kind.RateBound;
            foreach (var transition in kind.Transitions.Where(transition => transition.From == State))
            {
                threshold -= rateFactor * transition.Rate(Position);
                if (threshold >= 0)
                    continue;

                State = transition.To;
                if (transition.Angle is not null)
                    Turn(transition.Angle(random));
                return;
            }
        }

        /// <summary>Turns to a random side. On a line, the angle is 0 or π.</summary>
        private void Turn(double angle)
        {
            double[] side = Array.ConvertAll(heading, _ => heading.Length > 1 ? Gaussian(random) : 0);
            double along = side.Zip(heading, (a, b) => a * b).Sum();
            for (int axis = 0; axis < side.Length; axis++)
                side[axis] -= along * heading[axis];
            if (heading.Length > 1)
                Normalise(side);

            for (int axis = 0; axis < heading.Length; axis++)
                heading[axis] = Math.Cos(angle) * heading[axis] + Math.Sin(angle) * side[axis];
            Normalise(heading);
        }
    }
}
