using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Coordinator.Scheduling;

/// <summary>Holds a worker's report to what its task could have produced, before anything is stored.</summary>
internal static class ReportCheck
{
    private const double MostSeconds = 1e12;
    private const int LongestReason = 10_000;

    /// <summary>What is wrong with the report, if anything.</summary>
    public static string? Problem(Report report, TaskSigner signer, Catalogue catalogue)
    {
        if (report.Task is not { } task || !signer.IsGenuine(task))
            return "its task was not leased by a coordinator of this store";
        var context = RunContext.Of(task);
        var leased = new Dictionary<RunId, Run>();
        foreach (var run in task.Runs.Select(spec => spec.ToRun(catalogue)))
            leased[context.IdOf(run)] = run;
        if (report.Checkpoint is { } saved && !(leased.ContainsKey(RunId.Of(saved)) && saved.Progress is >= 0 and <= 1))
            return "its checkpoint is not for a run of the task";
        var reported = report.Results.Select(RunId.Of).ToHashSet();
        if (reported.Count < report.Results.Count || !reported.All(leased.ContainsKey))
            return "a result is not for a run of the task";

        bool areWellFormed = report.Results.All(result =>
        {
            var run = leased[RunId.Of(result)];
            var point = run.Point;
            int times = context.TimesOf(point).Length;
            return IsWellFormed(result, run, times)
                && HasWellFormedEndings(result, point.Layout, times)
                && (point.IsTimeless || !result.IsTimeless);
        });
        return areWellFormed && report.Seconds is >= 0 and < MostSeconds ? null : "a result is malformed";
    }

    private static bool IsWellFormed(RunResult result, Run run, int times)
    {
        var layout = run.Point.Layout;
        bool ran = result.Basin is not (BasinLabel.Failed or BasinLabel.Unreachable);
        bool hasRows = ran && !run.IsBlock;
        int groups = hasRows ? run.Point.Parameters.GroupsInDecibels.Length : 0;
        return (hasRows ? layout.Fits(result, times) : result.Values.Count == 0)
            && (ran && run.IsBlock ? IsWellFormed(result.Block, run, times) : result.Block is null)
            && result.GroupErrorRates.Count == groups
            && result.GroupErrorRates.All(rate => rate is >= 0 and <= 1)
            && (result.Sampled is null || result.Sampled.GroupErrors.Count == groups)
            && result.Basin != BasinLabel.None
            && Enum.IsDefined(result.Basin)
            && Enum.IsDefined(result.Fate)
            && Math.Abs(result.FinalM) <= 1
            && Math.Abs(result.NextM) <= 1
            && result.DecoderErrorRate is >= 0 and <= 1
            && result.Failure.Length <= LongestReason
            && HasWellFormedTwoTime(result, layout.TimesIn(result));
    }

    private static bool IsWellFormed(BlockSums? block, Run run, int times)
    {
        static bool Has(Moments? moments, int count) => moments?.Means.Count == count && moments.Squares.Count == count;
        return block is not null
            && block.Basins.Count == Enum.GetValues<BasinLabel>().Length
            && block.Basins.Sum(count => (long)count) == run.BlockSize
            && block.Arrivals.Count == times
            && Has(block.Values, times * run.Point.Layout.Quantities.Count)
            && Has(block.Energies, times)
            && (block.Misfit is null || Has(block.Misfit, 1))
            && block.Errors.Count == run.Point.UsersByGroup.Length
            && block.Errors.All(counts => counts.HalfErrors.Count == counts.Realisations.Count);
    }

    private static bool HasWellFormedTwoTime(RunResult result, long rows) =>
        result.Sampled?.TwoTime is not [_, ..] values
        || (values.Count == 3 * rows * (rows + 1) / 2 && values.All(double.IsFinite));

    private static bool HasWellFormedEndings(RunResult result, ResultLayout layout, int times)
    {
        if (result.Endings is not { } endings)
            return true;

        bool IsWholeOrEmpty(int count) => count == times || count == 0;
        return endings.ValuesPerTime == layout.Quantities.Count
            && endings.Basins.Count == times
            && endings.Basins.All(Enum.IsDefined)
            && endings.Fates.All(Enum.IsDefined)
            && IsWholeOrEmpty(endings.Fates.Count)
            && IsWholeOrEmpty(endings.NextM.Count)
            && IsWholeOrEmpty(endings.DecoderErrorRates.Count)
            && (endings.FinalM.Count == times || (endings.FinalM.Count == 0 && layout.TimesIn(result) == times));
    }
}
