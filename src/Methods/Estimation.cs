using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics.Dynamics;

namespace CdmaSweep.Methods;

/// <summary>One simulated run of any detector but the Gibbs sampler, in slices.</summary>
internal sealed class Estimation(Point point, Estimator estimator, bool isExtendable) : IComputation
{
    public double Progress => estimator.Progress;

    public bool Advance()
    {
        estimator.Advance();
        return estimator.IsFinished;
    }

    public byte[] Save() => estimator.Save();

    public RunResult Finish()
    {
        var result = Measured.ResultOf(point, estimator.Measurements, isExtendable);
        result.GroupErrorRates.Add(PhysicsTerms.ModelOf(point).Powers.ErrorRatesOf(estimator.Estimate));
        return result;
    }

    public void Dispose() => estimator.Dispose();
}
