using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using CdmaSweep.Physics.Dmft;

namespace CdmaSweep.Methods;

/// <summary>
/// One run of the exact theory by sampled paths. Its steps and paths follow from its times, so it serves no others.
/// </summary>
internal sealed class PathSolution(Point point, MeanField solution) : IComputation
{
    public double Progress => solution.Progress;

    public bool Advance()
    {
        solution.Advance();
        return solution.IsFinished;
    }

    public byte[] Save() => solution.Save();

    public RunResult Finish()
    {
        var rows = solution.Measurements;
        var result = Measured.ResultOf(point, rows, isExtendable: false);
        var (last, decoder) = (rows[^1], solution.DecoderErrorRate);

        BasinLabel BasinAt(double shift)
        {
            Quality? next = last.Next is { } step ? step with { M = step.M + shift } : null;
            return Measured.Basins(point)(
                last with
                {
                    State = last.State with { M = last.State.M + shift },
                    Next = next,
                }
            );
        }

        result.DecoderErrorRate = decoder.Value;
        result.GroupErrorRates.Add(solution.GroupErrorRates.Select(group => group.Value));
        result.Sampled = new Sampled
        {
            FinalMError = last.Error.M,
            DecoderError = decoder.Error,
            GroupErrors = { solution.GroupErrorRates.Select(group => group.Error) },
            IsNearDivide = BasinAt(-last.Error.M) != BasinAt(last.Error.M),
            TwoTime = { solution.TwoTimeValues },
        };
        return result;
    }

    public void Dispose() => solution.Dispose();
}
