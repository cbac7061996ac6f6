namespace MarkovianRobots;

/// <summary>The part of the reduction at one point that needs no derivative. See <see cref="LocalTheory"/>.</summary>
/// <param name="U">u = M⁻ᵀv: how far a robot goes on along its heading, on average, from each state.</param>
/// <param name="W">w_i = v_i·V_i: each state's speed, weighted by its occupancy.</param>
/// <param name="Diffusion">D = D0 + u·w/d. It is not finite where M is singular.</param>
internal readonly record struct LocalTransport(double[] U, double[] W, double Diffusion);
