using System.Numerics;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Methods;

/// <summary>Adds up the realisations of a block, in their order.</summary>
internal sealed class BlockSum
{
    private readonly ResultLayout layout;
    private readonly double target;
    private readonly int[] usersByGroup;
    private readonly int[] basins;
    private readonly int[] arrivals;
    private readonly double[] energyByTime;
    private readonly RunningMoments values;
    private readonly RunningMoments energies;
    private readonly Dictionary<int, int>[] realisationsByHalfErrors;
    private RunningMoments? misfit;
    private int found;

    public BlockSum(Point point, RunContext context, BlockSums? saved)
    {
        int times = context.TimesOf(point).Length;
        (layout, usersByGroup) = (point.Layout, point.UsersByGroup);
        target = context.Target ?? PhysicsTerms.DefaultTargetAt(point.Parameters);
        basins = saved?.Basins.ToArray() ?? new int[Enum.GetValues<BasinLabel>().Length];
        arrivals = saved?.Arrivals.ToArray() ?? new int[times];
        values = new RunningMoments(times * layout.Quantities.Count, saved?.Values);
        energies = new RunningMoments(times, saved?.Energies);
        energyByTime = new double[times];
        misfit = saved?.Misfit is null ? null : new RunningMoments(1, saved.Misfit);
        (found, Count) = (saved?.Found ?? 0, basins.Sum());
        realisationsByHalfErrors = saved is null
            ? Array.ConvertAll(usersByGroup, _ => new Dictionary<int, int>())
            : [.. saved.Errors.Select(counts => counts.HalfErrors.Zip(counts.Realisations).ToDictionary())];
    }

    public int Count { get; private set; }

    public void Add(RunResult result) => Add(result, [.. result.Values]);

    /// <summary>With its values given apart.</summary>
    public void Add(RunResult result, ReadOnlySpan<double> rows)
    {
        Count++;
        basins[(int)result.Basin]++;
        if (result.Basin == BasinLabel.Unreachable)
            return;

        int ran = Count - basins[(int)BasinLabel.Unreachable];
        int times = arrivals.Length;
        found += Outcome.Of(result).HasFound(target, times) ? 1 : 0;
        if (layout.ArrivalIn(rows, target) is { } arrival)
            arrivals[arrival]++;

        layout.FindEnergies(rows, energyByTime);
        values.Add(rows, ran);
        energies.Add(energyByTime, ran);
        if (result.HasReceivedPower)
        {
            misfit ??= new RunningMoments(1, null);
            misfit.Add([energyByTime[^1] + result.ReceivedPower], ran);
        }

        for (int group = 0; group < usersByGroup.Length; group++)
        {
            int halfErrors = result.HalfErrors(group, usersByGroup[group]);
            var counts = realisationsByHalfErrors[group];
            counts[halfErrors] = counts.GetValueOrDefault(halfErrors) + 1;
        }
    }

    public RunResult ToResult() => new() { Basin = BasinLabel.Unresolved, Block = ToMessage() };

    public BlockSums ToMessage() =>
        new()
        {
            Basins = { basins },
            Found = found,
            Arrivals = { arrivals },
            Values = values.ToMessage(),
            Energies = energies.ToMessage(),
            Misfit = misfit?.ToMessage(),
            Errors = { realisationsByHalfErrors.Select(ToMessage) },
        };

    private static ErrorCounts ToMessage(Dictionary<int, int> counts) =>
        new()
        {
            HalfErrors = { counts.Keys.Order() },
            Realisations = { counts.Keys.Order().Select(key => counts[key]) },
        };

    /// <summary>Welford's method, for many quantities that share their count.</summary>
    private sealed class RunningMoments(int length, Moments? saved)
    {
        private readonly double[] means = saved?.Means.ToArray() ?? new double[length];
        private readonly double[] squares = saved?.Squares.ToArray() ?? new double[length];

        public void Add(ReadOnlySpan<double> samples, int count)
        {
            int place = 0;
            for (; place <= samples.Length - Vector<double>.Count; place += Vector<double>.Count)
            {
                var (sample, mean) = (new Vector<double>(samples[place..]), new Vector<double>(means, place));
                var moved = mean + (sample - mean) / count;
                moved.CopyTo(means, place);
                (new Vector<double>(squares, place) + (sample - mean) * (sample - moved)).CopyTo(squares, place);
            }

            for (; place < samples.Length; place++)
            {
                double change = samples[place] - means[place];
                means[place] += change / count;
                squares[place] += change * (samples[place] - means[place]);
            }
        }

        public Moments ToMessage() => new() { Means = { means }, Squares = { squares } };
    }
}
