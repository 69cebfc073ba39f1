using System.Diagnostics;
using System.Globalization;
using CdmaSweep.Physics;

namespace CdmaSweep.Bench;

/// <summary>Time and memory as N grows, at α = 0.5, β = β_s = 17 and t = 10.</summary>
internal static class LargeSystems
{
    public static async Task<string> MeasureAsync(Workshop workshop)
    {
        var rows = new List<string>();
        double? first = null;
        foreach (int users in (int[])[10_000, 20_000, 50_000, 100_000])
        {
            string[] cells = (await workshop.Launch([Environment.ProcessPath!, "--child", "large", $"{users}"]).EndAsync()).Output.Split(' ');
            double seconds = double.Parse(cells[0], CultureInfo.InvariantCulture), codeBytes = users * (users / 16.0);

            // Ten sweeps and the set-up read the codes about fifteen times over.
            double limit = 15 * codeBytes / Machine.BytesPerSecond((int)codeBytes / 256 * 256);
            first ??= seconds / users / users;
            rows.Add($"{users:N0} | {1e3 * seconds:0.0} | **{seconds / users / users / first:0.00}** | {cells[1]} | {1e3 * limit:0.0} | {limit / seconds:0%}");
        }

        return Page.Table("N | ms | time/N², against N = 10,000 | peak MB | bandwidth limit, ms | share of the limit", rows);
    }

    public static string MeasureHere(int users)
    {
        double seconds = Enumerable.Range(0, 7).Select(_ => Timing.PerCall(0.4, i => Simulation.Run(new Model(0.5, 17, 17), Start.Random, users, [10], 1, i))).Median();
        return $"{seconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:0}";
    }
}
