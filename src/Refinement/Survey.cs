using System.Diagnostics;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Refinement;

/// <summary>Why a crossing's place and uncertainty are not to be relied on.</summary>
internal enum CrossingFlag
{
    None,

    /// <summary>The outcomes do not rise across the bracket, so the place is just its middle.</summary>
    FitFailed,

    /// <summary>The fitted midpoint lies outside the bracket, so the place is just its end.</summary>
    NotBracketed,
}

/// <summary>Where the basin changes along a line. On the edge "found", good means found and poor trapped.</summary>
/// <param name="Point">The line's point at that place.</param>
/// <param name="Uncertainty">Half the last bracket for the theory, a standard error for simulation.</param>
/// <param name="Below">The basin at smaller values of the axis.</param>
/// <param name="Above">The basin at larger values.</param>
internal sealed record Crossing(Point Point, double Uncertainty, BasinLabel Below, BasinLabel Above)
{
    public CrossingFlag Flag { get; init; }
}

/// <summary>A way to locate the crossings on a line.</summary>
internal interface ILineSearch
{
    IEnumerable<Crossing> Along(GridLine line, Survey survey, RefineRequest request);

    /// <summary>How many runs it would ask for, if the line had one crossing.</summary>
    double ExpectedRuns(GridLine line, RefineRequest request);
}

/// <summary>
/// The runs that a sweep adds to its grid, as a function of the results so far and of nothing else. The coordinator
/// asks it what to compute next and the analysis asks it what to show, so no order of arrival can matter.
/// </summary>
internal sealed class Survey
{
    private readonly Func<Run, Outcome> outcomeOf;
    private readonly HashSet<Run> probes = [];
    private readonly Dictionary<Part, List<Crossing>> crossingsByPart = [];
    private readonly OrderedDictionary<Point, List<Run>> blocksByPoint = [];

    /// <param name="sweep">The sweep.</param>
    /// <param name="outcomeOf">A run's outcome, or the default if it is not done.</param>
    public Survey(Sweep sweep, Func<Run, Outcome> outcomeOf)
    {
        Sweep = sweep;
        this.outcomeOf = outcomeOf;
        foreach (var part in sweep.Parts)
        {
            crossingsByPart[part] =
            [
                .. from lane in part.Lanes
                from line in LinesOf(part, lane)
                from crossing in SearchOf(lane).Along(line, this, sweep.Definition.Refine)
                select crossing,
            ];
        }

        var counted = sweep.Definition.Counting is null
            ? []
            : sweep.Points.Where(point => point.Method.HasRealisations);
        foreach (var point in counted)
            blocksByPoint.Add(point, ErrorCount.BlocksAt(sweep, point, outcomeOf));

        // Parts may overlap.
        Crossings = [.. sweep.Parts.SelectMany(CrossingsOf).Distinct()];
    }

    public Sweep Sweep { get; }

    public List<Crossing> Crossings { get; }

    /// <summary>The runs beyond the grid that refinement has called for so far, done or not.</summary>
    public IEnumerable<Run> Probes => probes;

    /// <summary>The probes, and the blocks that counting errors has called for so far.</summary>
    public IEnumerable<Run> Added => Probes.Concat(blocksByPoint.Values.SelectMany(blocks => blocks));

    public IEnumerable<Run> AllRuns => Sweep.Runs.Concat(Added);

    /// <summary>The probes of a lane, supposing one crossing on each line.</summary>
    public static double ExpectedRuns(Sweep sweep, Lane lane) =>
        sweep
            .PartsOf(lane.Method)
            .SelectMany(part => LinesOf(part, lane))
            .Sum(line => SearchOf(lane).ExpectedRuns(line, sweep.Definition.Refine));

    public IReadOnlyList<Run> BlocksAt(Point point) => blocksByPoint.GetValueOrDefault(point) ?? [];

    public List<Crossing> CrossingsOf(Part part) => crossingsByPart[part];

    /// <summary>The side of the edge that a run is on.</summary>
    public BasinLabel OnGrid(Run run)
    {
        var outcome = outcomeOf(run);
        if (Sweep.Definition.Refine.Edge == Edge.Basin || !outcome.Ran)
            return outcome.Basin;
        bool hasFound = outcome.HasFound(Sweep.TargetAt(run.Point.Parameters), Sweep.Context.Times.Length);
        return hasFound ? BasinLabel.Good : BasinLabel.Poor;
    }

    /// <summary>
    /// The same, but unresolved where a sampled theory cannot tell. Its crossing is then as narrow as it gets.
    /// </summary>
    public BasinLabel Probe(Run run)
    {
        probes.Add(run);
        var outcome = outcomeOf(run);
        bool isClose =
            Sweep.Definition.Refine.Edge == Edge.Basin
                ? outcome.IsNearDivide
                : outcome.Error > Half.Zero
                    && Math.Abs(outcome.FinalM - Sweep.TargetAt(run.Point.Parameters)) < (double)outcome.Error;
        return isClose ? BasinLabel.Unresolved : OnGrid(run);
    }

    private static IEnumerable<GridLine> LinesOf(Part part, Lane lane) =>
        part.RefinedAxis is { } axis ? GridLine.All(part, lane, axis) : [];

    private static ILineSearch SearchOf(Lane lane) =>
        lane.Method.Search switch
        {
            CrossingSearch.Bisection => new Bisection(),
            CrossingSearch.Halfway => new HalfwaySearch(),
            _ => throw new UnreachableException(),
        };
}
