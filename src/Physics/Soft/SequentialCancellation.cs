using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Numerics;
using CdmaSweep.Physics.Randomness;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Soft;

/// <summary>Soft interference cancellation, m_k ← tanh βh_k, of one random user at each tick.</summary>
internal sealed class SequentialCancellation(
    Reception reception,
    double[] estimate,
    SoftDetector detector,
    RunSetting setting
) : IteratedEstimator(reception, estimate, new Clock(reception.Users), setting.Times)
{
    // A product with the codes takes about as long as updating one user in this many.
    private const int UsersPerUpdateOfProduct = 8;

    private readonly Schedule schedule = detector.ScheduleTo(setting.Model.Beta);
    private readonly ulong stream = setting.StreamOfUpdates(reception.Disorder.Key, detector);

    // The fields' count of changes when each user was last updated at the final β.
    private readonly long[] updatedAt = new long[reception.Users];
    private int usersAtRest;
    private IRunningFields? fields;

    protected override int TicksPerProduct => 1 + Reception.Users / UsersPerUpdateOfProduct;

    public override void Dispose()
    {
        fields?.Dispose();
        base.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    protected override bool Tick()
    {
        fields ??= Reception.Disorder.NewFields(Reception, Estimate);
        int user = UserAt(Ticks);
        long changes = fields.Changes;
        if (updatedAt[user] == changes)
            return usersAtRest < Reception.Users;

        double time = Clock.TimeAt(Ticks);
        Estimate[user] = PortableTanh.Of(fields.Of(user, UserAt(Ticks + 1)), schedule.BetaAt(time));
        fields.Set(user, Estimate[user]);
        if (time >= schedule.End)
        {
            updatedAt[user] = fields.Changes;
            usersAtRest = fields.Changes == changes ? usersAtRest + 1 : 1;
        }

        return true;
    }

    private int UserAt(long tick) => new SplitMix(SplitMix.Branch(stream, (ulong)tick)).Below(Reception.Users);
}
