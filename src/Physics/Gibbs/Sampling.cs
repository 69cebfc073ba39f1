using System.Diagnostics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Plain;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Gibbs;

/// <summary>Puts the Gibbs sampler to work on a drawn disorder.</summary>
internal static class Sampling
{
    /// <summary>
    /// Prepares a run, or takes it up from <paramref name="saved"/>. Null if the start cannot be reached.
    /// An extendable one is for an <see cref="ExtendableRun"/> to drive.
    /// </summary>
    public static Sampler? Begin(
        this IDisorder disorder,
        GibbsDetector detector,
        RunSetting setting,
        SamplerState? saved,
        CancellationToken stop
    ) =>
        disorder switch
        {
            Disorder<Bits512> typed => BeginAtWidth(typed, detector, setting, saved, stop),
            Disorder<Bits256> typed => BeginAtWidth(typed, detector, setting, saved, stop),
            Disorder<Bits128> typed => BeginAtWidth(typed, detector, setting, saved, stop),
            PlainDisorder plain => BeginPlain(plain, detector, setting, saved, stop),
            _ => throw new UnreachableException(),
        };

    /// <summary>The same for the paper's sampler.</summary>
    public static Sampler? Begin(
        this IDisorder disorder,
        Model model,
        Start start,
        double[] times,
        SamplerState? saved,
        CancellationToken stop
    ) => disorder.Begin(GibbsDetector.Plain, new RunSetting(model, start, times), saved, stop);

    private static PlainSampler? BeginPlain(
        PlainDisorder disorder,
        GibbsDetector detector,
        RunSetting setting,
        SamplerState? saved,
        CancellationToken stop
    )
    {
        var spins = new PlainSpins(disorder, setting.Model.Channel);
        if (FirstState(spins, setting, saved, stop) is not { } state)
            return null;
        var clock = new Clock(disorder.Key.Users, detector.Parallel);
        ulong stream = setting.StreamOfUpdates(disorder.Key, detector);
        return new PlainSampler(spins, state, clock, setting, detector.ScheduleTo(setting.Model.Beta), stream);
    }

    /// <summary>Sets the spins to the saved state, or else to the start.</summary>
    private static SamplerState? FirstState(
        ISpins spins,
        RunSetting setting,
        SamplerState? saved,
        CancellationToken stop
    )
    {
        if (saved is not null)
        {
            spins.SetWrong(saved.Wrong);
            return saved;
        }

        bool isReached = InitialSpins.Prepare(spins, setting.Start, setting.RandomForStart(spins.Key), stop);
        return isReached ? new SamplerState(spins.WrongUsers.ToArray()) : null;
    }

    private static Sampler? BeginAtWidth<TV>(
        Disorder<TV> disorder,
        GibbsDetector detector,
        RunSetting setting,
        SamplerState? saved,
        CancellationToken stop
    )
        where TV : unmanaged, IVector<TV>
    {
        var spins = new Configuration<TV>(disorder, setting.Model.Channel);
        Sampler? sampler = null;
        try
        {
            if (FirstState(spins, setting, saved, stop) is not { } state)
                return null;

            var clock = new Clock(spins.Users, detector.Parallel);

            var schedule = detector.ScheduleTo(setting.Model.Beta);
            ulong stream = setting.StreamOfUpdates(disorder.Key, detector);
            sampler = clock.IsParallel
                ? new ParallelSampler<TV>(spins, state, clock, setting, schedule, stream)
                : new SequentialSampler<TV>(spins, state, setting, schedule, stream);
            return sampler;
        }
        finally
        {
            // Once there is a sampler, the spins are its own.
            if (sampler is null)
                spins.Dispose();
        }
    }
}
