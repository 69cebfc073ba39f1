using System.Globalization;
using System.Text.Json.Nodes;
using CdmaSweep.Physics;

namespace CdmaSweep.Bench;

/// <summary>The installed program from start to exit, with storing and export.</summary>
internal static class WholeProgram
{
    private const int Repeats = 5;
    private const int RepeatsOfShortRuns = 7;
    private const int Realisations = 18_000;
    private const int WebPort = 17480;

    // The page asks for the status every second, and less often for its figures.
    private const int SecondsPerMap = 3;
    private const int SecondsPerPoint = 9;

    public static async Task<string> MeasureAsync(Workshop workshop)
    {
        async Task<double> MedianAsync(Func<Task<Job>> run)
        {
            var seconds = new List<double>();
            for (int repeat = 0; repeat < RepeatsOfShortRuns; repeat++)
                seconds.Add((await run()).Seconds);
            return seconds.Median();
        }

        double onePoint = await MedianAsync(() => workshop.SweepAsync(Sweeps.OnePoint));
        double help = await MedianAsync(() => workshop.RunAsync("--help"));
        double equilibrium = await MedianAsync(() => workshop.RunAsync("equilibrium --alpha 0.5 --beta-s 17"));

        var whole = new List<(double Seconds, double OfOne, double OfTwo)>();
        var slowdowns = new List<double>();
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            var before = await BareRatesAsync(workshop);
            double seconds = (await workshop.SweepAsync(Sweeps.WorkloadA(Realisations))).Seconds;
            var after = await BareRatesAsync(workshop);
            double rate = Realisations / seconds;
            double twiceOne = before.One + after.One;
            double sideBySide = (before.Two + after.Two) / 2;
            whole.Add((seconds, rate / twiceOne, rate / sideBySide));

            string sweep = Sweeps
                .Simulated(300, 0.5, 17, 30, 100, """kind = "overlap", M = { from = 0, to = 0.99, count = 100 }""")
                .Replace("beta_s = 17", "beta_s = { from = 16, to = 30, count = 100 }");
            slowdowns.Add(await WatchedAsync(workshop, sweep) / (await workshop.SweepAsync(sweep)).Seconds - 1);
        }

        string wholeRun = $"a `run` of workload A on two threads ({whole.Median(run => run.Seconds):0} s)";
        double slowdown = slowdowns.Median();
        return Page.Table(
            "work | measured | target",
            $"{wholeRun}, against twice the bare kernel's rate | **{whole.Median(run => run.OfOne):0%}** | 90%",
            $"the same, against two bare kernels side by side | {whole.Median(run => run.OfTwo):0%} | ",
            $"a sweep of one DRT point | **{onePoint:0.00} s** | under 2 s",
            $"`--help`, `equilibrium` | {help:0.00} s, {equilibrium:0.00} s | ",
            $"time added to a sweep of a million runs by an open dashboard | **{slowdown:0.0%}** | at most 5%"
        );
    }

    public static string BareRateHere()
    {
        static void Run(int realisation) =>
            Simulation.Run(new Model(0.5, 17, 17), Start.Random, 2000, [0, 100, 1000], 0, realisation);

        // The first calls only warm up the compiler.
        Timing.PerCall(0.7, Run);
        return $"{1 / Timing.PerCall(3, Run)}";
    }

    /// <summary>The mean rate of two cores, each with the other idle, and their total rate side by side.</summary>
    private static async Task<(double One, double Two)> BareRatesAsync(Workshop workshop)
    {
        async Task<double> RateAsync(int core) =>
            double.Parse(await workshop.InChildAsync(core, ["bare"]), CultureInfo.InvariantCulture);
        double alone = (await RateAsync(0) + await RateAsync(1)) / 2;
        double[] together = await Task.WhenAll(RateAsync(0), RateAsync(1));
        return (alone, together.Sum());
    }

    /// <summary>Asks for what the page asks for, as often as it does.</summary>
    private static async Task<double> WatchedAsync(Workshop workshop, string sweep)
    {
        workshop.Prepare(sweep);
        var run = await workshop.StartAsync($"run ~/s.toml --out ~/out --threads 2 --web {WebPort}");
        var ended = run.EndAsync();
        await run.SaysAsync("to compute");
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{WebPort}/api/") };
        try
        {
            for (long round = 0, drawnAt = -1; await Task.WhenAny(ended, Task.Delay(1000)) != ended; round++)
            {
                var status = JsonNode.Parse(await http.GetStringAsync("status"))!["sweeps"]![0]!;
                long done = status["done"]!.GetValue<long>();
                if (round % SecondsPerMap != 0 || done == drawnAt)
                    continue;
                drawnAt = done;
                foreach (string route in round % SecondsPerPoint == 0 ? (string[])["map", "point"] : ["map"])
                    await http.GetStringAsync($"{route}?sweep={status["id"]}&x=beta_s&y=M");
            }
        }
        catch (HttpRequestException error) when (error.StatusCode is null)
        {
            // The run has ended.
        }

        return (await ended).Seconds;
    }
}
