using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Numerics;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Amp;

/// <summary>
/// Approximate message passing (docs/detectors.md), in the units of the chips y:
/// <code>
///     r ← y − ηm + br      v = |r|²/pN      m ← tanh[(ηᵀr + |η|²m)/Nv]      b = Σ|η|²(1 − m²)/pNv
/// </code>
/// It cannot diverge, since |m| ≤ 1 and b ≤ 1/v.
/// </summary>
internal sealed class MessagePassing(Reception reception, double[] estimate, double[] times)
    : IteratedEstimator(reception, estimate, new Clock(reception.Users, Parallel: 1), times)
{
    // Without noise the residual can vanish altogether.
    private const double SmallestVariance = 1e-30;

    // br, the Onsager term that the next residual gets.
    private readonly double[] reaction = new double[reception.Chips];
    private readonly double[] residual = new double[reception.Chips];
    private readonly double[] updated = new double[reception.Users];

    protected override double[][] Memory => [reaction];

    [MethodImpl(Hot.Loop)]
    protected override bool Tick()
    {
        double users = Reception.Users;
        PortableSums.Combine(residual, Reception.Y, -1, Guess);
        PortableSums.Combine(residual, residual, 1, reaction);
        double v = Math.Max(PortableSums.Dot(residual, residual) / (Reception.Chips * users), SmallestVariance);

        Reception.Despread(residual, updated);
        Reception.AddOwnSignal(updated, Estimate);
        PortableTanh.Apply(updated, 1 / (users * v));

        double b = Reception.Undecided(updated) / (users * v);
        foreach (ref double chip in residual.AsSpan())
            chip *= b;

        bool hasChanged = !updated.AsSpan().SequenceEqual(Estimate) || !residual.AsSpan().SequenceEqual(reaction);
        updated.CopyTo(Estimate, 0);
        residual.CopyTo(reaction, 0);
        return hasChanged;
    }
}
