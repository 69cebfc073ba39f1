namespace CdmaSweep.Bench;

/// <summary>The sweep files that the benchmark runs.</summary>
internal static class Sweeps
{
    public const string OnePoint = """
        grid = { alpha = 0.5, beta_s = 17 }
        time = { until = 1000 }
        start = [{ kind = "random" }]
        """;

    public const string TheoryMap = """
        grid = { alpha = 0.5, beta_s = 17 }
        time = { until = 1000 }
        [[start]]
        kind = "energy"
        M = { from = 0, to = 0.99, count = 100 }
        energy = { from = -0.26, to = 0, count = 100 }
        """;

    public static string FrozenMap =>
        TheoryMap.Replace("beta_s = 17", "beta_s = 17, beta = inf").Replace("count = 100", "count = 50");

    public static string Simulated(
        int users,
        double alpha,
        double beta,
        double until,
        int realisations,
        string start = "kind = \"random\""
    ) =>
        $$"""
            methods = ["monte_carlo"]
            grid = { alpha = {{alpha}}, beta_s = {{beta}} }
            time = { until = {{until}}, at = [0, {{until / 10}}] }
            monte_carlo = { users = {{users}}, realisations = {{realisations}} }
            start = [{ {{start}} }]
            """;

    /// <summary>At the default output times, and with more errors wanted than there can be.</summary>
    public static string Counted(int realisations) =>
        $$"""
            methods = ["monte_carlo"]
            grid = { alpha = 1, beta_s = 40 }
            time = { until = 30 }
            monte_carlo = { users = 64, errors = 1e9, max_realisations = {{realisations}} }
            start = [{ kind = "random" }]
            """;

    public static string WorkloadA(int realisations) => Simulated(2000, 0.5, 17, 1000, realisations);

    /// <summary>A thousand starts, with runs of some microseconds.</summary>
    public static string Cheap(int runs) =>
        Simulated(32, 0.5, 17, 10, runs / 1000, "kind = \"overlap\", M = { from = 0, to = 0.999, count = 1000 }");
}
