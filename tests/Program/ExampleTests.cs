using System.Net;
using System.Text.RegularExpressions;

namespace CdmaSweep.Tests.Program;

public sealed partial class ExampleTests : Sandbox
{
    private static readonly Dictionary<string, string> MainFigures = new()
    {
        ["best-temperature"] = "map-alpha-beta",
        ["boundary-against-noise"] = "map-beta-s-m",
        ["conventional-start"] = "map-alpha-beta-s",
        ["detectors"] = "edges-by-detector",
        ["error-rate"] = "error-rate-against-ebn0",
        ["figure-1"] = "overlap-against-time",
        ["figure-2"] = "basin-map",
        ["finite-size"] = "good-fraction",
        ["map-against-mpm"] = "final-overlap",
        ["parallel-updates"] = "error-rate-against-time",
        ["perceptron"] = "learning-curve",
        ["three-theories"] = "response-against-correlation",
        ["unequal-powers"] = "error-rate-against-time",
        ["sweep"] = "final-overlap-histograms",
    };

    public static TheoryData<string> Examples =>
        [
            .. Directory
                .GetFiles(Path.Combine(Repository.Root, "examples"))
                .Select(path => Path.GetFileNameWithoutExtension(path)),
        ];

    [SlowTheory]
    [MemberData(nameof(Examples))]
    public async Task Each_example_runs_at_a_small_size(string name)
    {
        await RunAsync($"init {name}");
        Write($"{name}.toml", Sizes().Replace(Read($"{name}.toml"), Shrunk));
        await RunAsync($"run {name}.toml");
        Assert.Empty(Table($"results/{name}/failures.csv"));
        Assert.DoesNotContain("NaN", Read($"results/{name}/trajectories.csv") + Read($"results/{name}/basins.csv"));
        string figure = $"results/{name}/figures/{MainFigures[name]}";
        var plotted = Table($"{figure}.csv");
        Assert.NotEmpty(plotted);
        Assert.Contains(plotted[0].Text("y_axis"), WebUtility.HtmlDecode(Read($"{figure}.svg")));
        Assert.StartsWith("%PDF", Read($"{figure}.pdf"));
        Assert.Contains("PNG", Read($"{figure}.png")[..4]);
    }

    private static string Shrunk(Match size) =>
        size.Groups[1].Value switch
        {
            "users" => "users = [60, 100]",
            "step" => "count = 4",
            "max_realisations" => "max_realisations = 200",
            "tolerance" => "tolerance = 0.05",
            var key => $"{key} = 4",
        };

    [GeneratedRegex(@"\b(users|realisations|max_realisations|step|count|budget|tolerance) = (\[.*\]|[\d.]+(?:e\d)?)")]
    private static partial Regex Sizes();
}
