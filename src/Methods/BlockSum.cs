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
        misfit = saved?.Misfit is null ? null : new RunningMoments(1, saved.Misfit);
        (found, Count) = (saved?.Found ?? 0, basins.Sum());
        realisationsByHalfErrors = saved is null
            ? Array.ConvertAll(usersByGroup, _ => new Dictionary<int, int>())
            : [.. saved.Errors.Select(counts => counts.HalfErrors.Zip(counts.Realisations).ToDictionary())];
    }

    public int Count { get; private set; }

    public void Add(RunResult result)
    {
        Count++;
        basins[(int)result.Basin]++;
        if (result.Basin == BasinLabel.Unreachable)
            return;

        int ran = Count - basins[(int)BasinLabel.Unreachable];
        int times = arrivals.Length;
        found += Outcome.Of(result).HasFound(target, times) ? 1 : 0;
        if (layout.ArrivalOf(result, target, times) is { } arrival)
            arrivals[arrival]++;
        for (int i = 0; i < result.Values.Count; i++)
            values.Add(i, result.Values[i], ran);
        for (int time = 0; time < times; time++)
            energies.Add(time, layout.EnergyAt(result, time), ran);
        if (result.HasReceivedPower)
        {
            misfit ??= new RunningMoments(1, null);
            misfit.Add(0, layout.EnergyAt(result, times - 1) + result.ReceivedPower, ran);
        }

        for (int group = 0; group < usersByGroup.Length; group++)
        {
            int halfErrors = result.HalfErrors(group, usersByGroup[group]);
            var counts = realisationsByHalfErrors[group];
            counts[halfErrors] = counts.GetValueOrDefault(halfErrors) + 1;
        }
    }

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

        public void Add(int place, double sample, int count)
        {
            double change = sample - means[place];
            means[place] += change / count;
            squares[place] += change * (sample - means[place]);
        }

        public Moments ToMessage() => new() { Means = { means }, Squares = { squares } };
    }
}
