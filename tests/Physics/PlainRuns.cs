using CdmaSweep.Physics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Gibbs;
using CdmaSweep.Physics.Plain;

namespace CdmaSweep.Tests.Physics;

/// <summary>Runs of any detector on any disorder.</summary>
internal static class PlainRuns
{
    public static IReadOnlyList<Measurement> Detect(
        Model model,
        Detector detector,
        Start start,
        int users,
        double[] times,
        int realisation,
        CodeSource codes
    )
    {
        using var disorder = new PlainDisorder(
            DisorderKey.For(model.Alpha, users, 1, realisation),
            codes,
            model.Powers
        );
        return On(disorder, detector, new RunSetting(model, start, times)).Rows;
    }

    public static (List<Measurement> Rows, double[] Decisions) On(
        IDisorder disorder,
        Detector detector,
        RunSetting setting
    )
    {
        if (detector is GibbsDetector gibbs)
        {
            using var sampler = disorder.Begin(gibbs, setting, null, Repository.Cancel)!;
            sampler.Advance(long.MaxValue);
            return (sampler.State.MeasurementsAt(setting.Times), sampler.Decisions);
        }

        using var estimator = Estimators.Begin(disorder, detector, setting, null, Repository.Cancel)!;
        while (!estimator.IsFinished)
            estimator.Advance();

        return (estimator.Measurements, estimator.Estimate);
    }
}
