using System.Diagnostics;
using CdmaSweep.Physics.Amp;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Linear;
using CdmaSweep.Physics.Soft;

namespace CdmaSweep.Physics;

/// <summary>Puts any detector but the Gibbs sampler to work on a drawn disorder.</summary>
internal static class Estimators
{
    /// <summary>
    /// Prepares a run, or takes it up from <paramref name="saved"/>. Null if the start is out of reach.
    /// </summary>
    public static Estimator? Begin(
        IDisorder disorder,
        Detector detector,
        RunSetting setting,
        byte[]? saved,
        CancellationToken stop
    )
    {
        // AMP has no β, and sets out from the spins of the MPM sampler.
        var model = setting.Model;
        if (detector is AmpDetector)
            setting = new RunSetting(model.AtMpm, setting.Start, setting.Times, setting.IsExtendable);

        double[] estimate = new double[disorder.Key.Users];
        if (saved is null && detector is not LinearDetector && setting.Start is not ConventionalStart)
        {
            if (
                disorder.WrongAt(setting.Start, model.Channel, setting.RandomForStart(disorder.Key), stop)
                is not { } wrong
            )
                return null;
            estimate = Array.ConvertAll(wrong, isWrong => isWrong ? -1.0 : 1.0);
        }

        var reception = new Reception(disorder, model.Channel);
        Estimator estimator = detector switch
        {
            SoftDetector { Parallel: 0 } soft => new SequentialCancellation(reception, estimate, soft, setting),
            SoftDetector soft => new ParallelCancellation(reception, estimate, soft, setting),
            AmpDetector => new MessagePassing(reception, estimate, setting.Times),
            LinearDetector linear => new LinearSolver(reception, estimate, linear.Filter, model.BetaS),
            _ => throw new UnreachableException(),
        };
        if (saved is not null)
            estimator.Load(saved);
        return estimator;
    }
}
