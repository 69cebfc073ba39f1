using CdmaSweep.Analysis.Drawing;
using CdmaSweep.Analysis.Results;
using CdmaSweep.Contracts;

namespace CdmaSweep.Analysis.Figures.Comparisons;

/// <summary>
/// The share of runs in which each detector finds the message, along load, noise or the starting overlap.
/// </summary>
internal static class FoundByDetectorFigure
{
    private const string Caption = "Each detector has a row. Its cells are coloured by what became of most runs.";

    public static Figure Draw(Comparison comparison, Place place, Axis axis)
    {
        var (sweep, shown) = (comparison.Sweep, comparison.Select(axis));
        var held = shown.Some(comparison.ValuesOn(axis), Landmarks.MostCells, $"values of {sweep.Units.WordOf(axis)}");
        held = [.. held.OrderBy(value => sweep.Units.Typed(axis, value))];
        var xs = held.ConvertAll(value => sweep.Units.Typed(axis, value));

        // Linear detectors have no start. The first row is at the top.
        var rivals = comparison.Rivals.Where(rival => rival.Part.Detector.Heeds(axis)).Reverse().ToList();
        List<AxisValue> rows = [.. rivals.Select(rival => AxisValue.Of(rival.Name))];
        var x = axis == Axes.M ? Landmarks.StartingOverlap : new Scale(sweep.Units.LabelOf(axis));

        var speakers = rivals.Select(rival => rival.Speaker).Distinct().ToList();
        var panel = new Panel(
            string.Join("; ", speakers.Select(lane => lane.Title)),
            x.Holding(xs),
            Scale.OfWords("", rows)
        );
        PointSummary SummaryAt(int column, int row) =>
            rivals[row].Results.SummaryOf(rivals[row].At(rivals[row].Speaker, place.With(axis, held[column])));
        panel.Frame(panel.Outcomes(speakers.MaxBy(lane => lane.Method.HasRealisations)!, xs, rows, SummaryAt));
        foreach (var rival in rivals.Where(rival => speakers.Count > 1 && !rival.Speaker.Method.HasRealisations))
            shown.Remark($"{rival.Name} is by the {rival.Speaker.Title}.");

        var channels = held.SelectMany(value => comparison.ChannelsAt(place.With(axis, value)));
        string name = $"found-by-detector-{axis}".ToLowerInvariant().Replace('_', '-');
        return new Figure(name, "Which detector finds the message", comparison.Describe(place, axis), Caption, [panel])
        {
            Notes = [Landmarks.Meaning(sweep, channels), .. shown.Notes],
        };
    }
}
