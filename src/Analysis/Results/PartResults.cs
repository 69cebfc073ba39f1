using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Refinement;

namespace CdmaSweep.Analysis.Results;

/// <summary>A sweep's results, as far as they concern one of its parts.</summary>
internal sealed class PartResults(ResultSet all, Part part)
{
    public Part Part => part;

    public double[] Times => all.Times;

    public List<Crossing> Crossings => all.Survey.CrossingsOf(part);

    public Outcome OutcomeOf(Run run) => all.OutcomeOf(run);

    public Score ScoreOf(Point point) => all.ScoreOf(point);

    public PointSummary SummaryOf(Point point) => all.SummaryOf(point);

    public MeanTrajectory TrajectoryOf(Point point) => all.TrajectoryOf(point);

    public IEnumerable<(Run Run, RunResult Result)> At(Point point) => all.At(point);
}
