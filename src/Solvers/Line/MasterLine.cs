using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The master equation along one axis, in angular moments: ∂u_l/∂t = −v·∂(a_{l−1}·u_{l−1} + a_l·u_{l+1}) − K_l·u_l + D0·∂²u_l + U·∂u_l,
/// where U is the field's speed. In 1D, u_0 = P⁺ + P⁻ and u_1 = P⁺ − P⁻. Even moments live at centres and odd ones on faces.
/// </summary>
internal sealed class MasterLine : LineSystem
{
    private readonly StudyEquation equation;
    private readonly Coefficients coefficients;
    private readonly int top,
        n,
        samples;
    private readonly double[][] moments;
    private readonly double[] points;

    /// <summary>Keeps the orders up to <paramref name="top"/>, and averages the rates over <paramref name="samples"/> points in each half cell.</summary>
    public MasterLine(Problem problem, Mesh mesh, int top, int samples)
        : base(
            problem,
            mesh,
            (top + 1) * problem.Equation.Study!.Coefficients.States,
            problem.Equation.Study.Coefficients.States
        )
    {
        equation = (StudyEquation)problem.Equation;
        (coefficients, n, this.top, this.samples) = (
            equation.Study.Coefficients,
            equation.Study.Coefficients.States,
            top,
            samples
        );
        moments = equation.Moments(top);
        points = mesh.Points([.. Enumerable.Range(0, 2 * samples).Select(i => (i + 0.5) / (2 * samples))]);
        for (int j = 0; j < mesh.Cells; j++)
        {
            for (int l = 1; l <= top; l++)
            {
                for (int i = 0; i < n; i++)
                {
                    if (l % 2 == 0)
                        Weights[At(l, j) + i] = mesh.Widths[j];
                    for (int face = j; l % 2 == 1 && face <= j + 1; face++)
                        Weights[At(l, face) + i] += IsOpen(face) ? mesh.Widths[j] / 2 : 0;
                }
            }
        }
    }

    // A diffusive layer too thin to represent acts as none.
    private bool Diffuses => coefficients.Diffusivity > 1e-11 * Mesh.Faces[^1] * coefficients.TopSpeed;

    public override double[] Stationary()
    {
        // Inverse iteration. Where headings are conserved, a finite step keeps those of the uniform start.
        bool gentle = equation.Diagnosis.ConservesHeadings;
        double step = (gentle ? 1e3 : 1e14) * Problem.Scales.SlowTime,
            before = double.PositiveInfinity;
        double[] state = NewState(),
            next = NewState();
        for (int j = 0; j < Mesh.Cells; j++)
            state.AsSpan(DensityAt(j), n).Fill(1 / (n * Mesh.Faces[^1]));
        for (int pass = 0; pass < 300; pass++)
        {
            Solve(0, step, state, next);
            Vectors.AddScaled(state, -1, Normalised(next));
            // A small change that has stopped shrinking is rounding, which the differences between grids go on to measure.
            double change = Norm(state);
            if (change < Math.Max(1e-11, Accuracy / 10) || (change >= before && change < 1e-7))
                return next;
            (state, next, before) = (next, state, change);
        }
        throw new ConvergenceException(
            "The master equation does not settle on one stationary state. Ask for densities at given times instead."
        );
    }

    public override double[] Read(double[] state, double time)
    {
        double[] through = Fluxes(state);
        double speed = Problem.Arena.Velocity[Axis],
            norm = 2 * Math.Sqrt(coefficients.Dimension);
        return Binned(2 * n + 2, time, (j, values) =>
        {
            values[0] = Total(state, j);
            for (int i = 0; i < n; i++)
                (values[1 + i], values[1 + n + i]) = (
                    state[At(0, j) + i],
                    (state[At(1, j) + i] + state[At(1, j + 1) + i]) / norm
                );
            values[^1] = (through[j] + through[j + 1]) / 2 + speed * values[0];
        });
    }

    protected override void Assemble(double time)
    {
        double[][] coordinates = Problem.Points(time);
        coordinates[Axis] = points;
        double[] field = equation.FieldAt(points.Length, coordinates);
        double[][] rates = equation.Rates(field);
        bool turnsVary = Enumerable.Range(0, coefficients.Chain.Count).Any(equation.VariesItsTurn);
        for (int l = 0; l <= top; l++)
        {
            Transitions(l, rates, turnsVary && l > 0 ? equation.Rates(field, l) : rates);
            for (int i = 0; i < n; i++)
            {
                if (l % 2 == 0)
                    ThroughFaces(l, i);
                else
                    ThroughCentres(l, i);
            }
        }
    }

    // A block holds the odd moments of the cell's left face, then the even ones from the highest down.
    private int At(int order, int position) =>
        Offsets[position] + n * (order % 2 == 1 ? (top + 1) / 2 - 1 - order / 2 : top - order / 2);

    /// <summary>Whether odd moments can be non-zero on a face. They vanish at a reflecting wall, and with D0 at an absorbing one.</summary>
    private bool IsOpen(int face) =>
        Ring || (face > 0 && face < Mesh.Cells) || (Absorbs(face == 0 ? 0 : 1) && !Diffuses);

    [MethodImpl(Lanes.Hot)]
    private void Transitions(int l, double[][] rates, double[][] turned)
    {
        var chain = coefficients.Chain;
        bool odd = l % 2 == 1;
        for (int j = 0; j < Mesh.Cells + (odd && !Ring ? 1 : 0); j++)
        {
            if (odd && !IsOpen(j))
                continue;
            // The two half cells that make up this unknown's length.
            int first = !odd ? 2 * j
                : j > 0 ? 2 * j - 1
                : Ring ? 2 * Mesh.Cells - 1
                : -1,
                second = !odd ? 2 * j + 1
                : j < Mesh.Cells ? 2 * j
                : -1,
                at = At(l, j);
            for (int k = 0; k < chain.Count; k++)
            {
                double leaving = Integral(rates[k], first) + Integral(rates[k], second);
                double arriving =
                    moments[l][k]
                    * (turned == rates ? leaving : Integral(turned[k], first) + Integral(turned[k], second));
                int from = chain.From[k],
                    to = chain.To[k];
                if (l > 0 || from != n - 1)
                    Add(at + from, at + from, from == to ? arriving - leaving : -leaving);
                if (from != to && (l > 0 || to != n - 1))
                    Add(at + to, at + from, arriving);
            }
            for (int i = 0; i < n && l > 0; i++)
                Add(at + i, at + i, -coefficients.ConstantDecay(i, l) * Weights[at + i]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private double Integral(double[] values, int half)
    {
        if (half < 0)
            return 0;
        double sum = 0;
        for (int i = 0; i < samples; i++)
            sum += values[half * samples + i];
        return sum * Mesh.Widths[half / 2] / (2 * samples);
    }

    [MethodImpl(Lanes.Hot)]
    private void ThroughFaces(int l, int i)
    {
        double down = l > 0 ? coefficients.ConstantSpeeds[i] * Harmonics.Coupling(coefficients.Dimension, l - 1, 0) : 0,
            up = l < top ? coefficients.ConstantSpeeds[i] * Harmonics.Coupling(coefficients.Dimension, l, 0) : 0;
        double speed = Problem.Arena.Velocity[Axis],
            diffusivity = coefficients.Diffusivity;
        for (int face = 0; face < Mesh.Cells + (Ring ? 0 : 1); face++)
        {
            int left = face > 0 ? face - 1
                : Ring ? Mesh.Cells - 1
                : -1,
                right = face < Mesh.Cells ? face : -1;
            void Flux(int column, double value)
            {
                if (l == 0)
                    AddMassFlux(face, column, value);
                if (l == 0 && i == n - 1)
                    return;
                if (left >= 0)
                    Add(At(l, left) + i, column, -value);
                if (right >= 0)
                    Add(At(l, right) + i, column, value);
            }

            if (IsOpen(face) && down != 0)
                Flux(At(l - 1, face) + i, down);
            if (IsOpen(face) && up != 0)
                Flux(At(l + 1, face) + i, up);
            if (diffusivity == 0 && speed == 0)
                continue;
            if (left >= 0 && right >= 0)
            {
                double span = Mesh.Widths[left] + Mesh.Widths[right];
                Flux(At(l, left) + i, (2 * diffusivity - speed * Mesh.Widths[right]) / span);
                Flux(At(l, right) + i, (-2 * diffusivity - speed * Mesh.Widths[left]) / span);
            }
            else if (Diffuses && Absorbs(left < 0 ? 0 : 1))
            {
                Flux(
                    At(l, Math.Max(left, right)) + i,
                    (left < 0 ? -2 : 2) * diffusivity / Mesh.Widths[Math.Max(left, right)]
                );
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void ThroughCentres(int l, int i)
    {
        double down = coefficients.ConstantSpeeds[i] * Harmonics.Coupling(coefficients.Dimension, l - 1, 0),
            up = l < top ? coefficients.ConstantSpeeds[i] * Harmonics.Coupling(coefficients.Dimension, l, 0) : 0;
        double speed = Problem.Arena.Velocity[Axis];
        bool lowOpen = IsOpen(0),
            highOpen = IsOpen(Mesh.Cells);
        for (int j = 0; j < Mesh.Cells; j++)
        {
            int left = j > 0 || lowOpen ? At(l, j) + i : -1,
                right = j < Mesh.Cells - 1 || highOpen ? At(l, j + 1) + i : -1;
            void Flux(int column, double value)
            {
                if (left >= 0)
                    Add(left, column, -value);
                if (right >= 0)
                    Add(right, column, value);
            }

            Flux(At(l - 1, j) + i, down);
            if (up != 0)
                Flux(At(l + 1, j) + i, up);
            if (left >= 0)
                Flux(left, coefficients.Diffusivity / Mesh.Widths[j] - speed / 2);
            if (right >= 0)
                Flux(right, -coefficients.Diffusivity / Mesh.Widths[j] - speed / 2);
        }
        // Nothing enters through an absorbing wall, so there P = ∓m.
        if (!Ring && lowOpen)
            Add(At(l, 0) + i, At(l, 0) + i, -coefficients.ConstantSpeeds[i]);
        if (!Ring && highOpen)
            Add(At(l, Mesh.Cells) + i, At(l, Mesh.Cells) + i, -coefficients.ConstantSpeeds[i]);
    }
}
