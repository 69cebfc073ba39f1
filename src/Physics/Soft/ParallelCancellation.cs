using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Numerics;
using CdmaSweep.Physics.Randomness;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Soft;

/// <summary>Soft interference cancellation in which a share of the users update at once, from the old fields.</summary>
internal sealed class ParallelCancellation(
    Reception reception,
    double[] estimate,
    SoftDetector detector,
    RunSetting setting
) : IteratedEstimator(reception, estimate, new Clock(reception.Users, detector.Parallel), setting.Times)
{
    // From this share on, two products with the codes are quicker than finding each chosen user's field alone.
    // The two ways round differently, so changing this changes results.
    public const double LeastShareForProducts = 0.125;

    private readonly Schedule schedule = detector.ScheduleTo(setting.Model.Beta);
    private readonly ulong stream = setting.StreamOfUpdates(reception.Disorder.Key, detector);
    private readonly UserPicker picker = new(reception.Users);
    private readonly double[] residual = new double[reception.Chips];

    // What each user would become. Without products, that is known only for the chosen ones.
    private readonly double[] updated = new double[reception.Users];
    private long updatedFor = -1;
    private IRunningFields? fields;

    private bool UsesProducts => detector.Parallel >= LeastShareForProducts;

    public override void Dispose()
    {
        fields?.Dispose();
        base.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    protected override bool Tick()
    {
        var picked = PrepareStep();
        if (UsesProducts && Clock.TimeAt(Ticks) >= schedule.End && updated.AsSpan().SequenceEqual(Estimate))
            return false;

        foreach (int user in picked)
        {
            Estimate[user] = updated[user];
            fields?.Set(user, updated[user]);
        }

        return true;
    }

    protected override Quality? LookAhead()
    {
        double[] next = [.. Estimate];
        foreach (int user in PrepareStep())
            next[user] = updated[user];
        return Quality.Of(next);
    }

    /// <summary>Chooses the users of the coming step, and finds what they become.</summary>
    private ReadOnlySpan<int> PrepareStep()
    {
        var random = new SplitMix(SplitMix.Branch(stream, (ulong)Ticks));
        var picked = picker.Pick(detector.Parallel, ref random);
        if (updatedFor == Ticks)
            return picked;

        updatedFor = Ticks;
        double beta = schedule.BetaAt(Clock.TimeAt(Ticks));
        if (UsesProducts)
        {
            UpdateAll(beta);
            return picked;
        }

        fields ??= Reception.Disorder.NewFields(Reception, Estimate);
        for (int i = 0; i < picked.Length; i++)
            updated[picked[i]] = PortableTanh.Of(
                fields.Of(picked[i], picked[Math.Min(i + 1, picked.Length - 1)]),
                beta
            );
        return picked;
    }

    /// <summary>N·h_k = η_k·(y − ηm) + |η_k|² m_k.</summary>
    [MethodImpl(Hot.Loop)]
    private void UpdateAll(double beta)
    {
        PortableSums.Combine(residual, Reception.Y, -1, Guess);
        Reception.Despread(residual, updated);
        Reception.AddOwnSignal(updated, Estimate);
        PortableTanh.Apply(updated, beta / Reception.Users);
    }
}
