using CdmaSweep.Analysis.Drawing;
using CdmaSweep.Analysis.Results;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using Color = ScottPlot.Color;

namespace CdmaSweep.Analysis.Figures.Comparisons;

/// <summary>One setting among those compared.</summary>
internal sealed record Rival(PartResults Results, Setting Setting, string Name, Color Colour)
{
    public Part Part => Results.Part;

    public AxisValue Powers => Setting.Values[Axes.Powers]!.Value;

    /// <summary>Its simulation at the largest N, or its theories.</summary>
    public IEnumerable<Lane> Lanes(bool simulated) =>
        from method in Part.Methods
        where method.HasRealisations == simulated && method.Covers(new Parameters(Setting.Values))
        select Part.LanesOf(method).Last();

    /// <summary>The simulation if there is one, and otherwise a theory.</summary>
    public Lane Speaker => Lanes(simulated: true).Concat(Lanes(simulated: false)).First();

    /// <summary>At α and β_s as the grid holds them.</summary>
    public Point At(Lane lane, Place place)
    {
        var parameters = new Parameters(Setting.Values.With(Axes.Alpha, place.Alpha).With(Axes.BetaS, place.Noise));
        return lane.At(Part.Resolve(parameters), Part.Detector.IsTimeless ? StartSpec.Unused : place.Start);
    }

    /// <summary>Its channel there, with the optimal detector.</summary>
    public Parameters ChannelAt(Place place) =>
        Part.Resolve(
            new Parameters()
                .With(Axes.Alpha, place.Alpha)
                .With(Axes.BetaS, place.Noise)
                .With(Axes.Codes, Setting.Values[Axes.Codes]!.Value)
                .With(Axes.Powers, Powers)
        );

    public Pen PenOf(Lane lane) => new($"{Name}; {lane}", Colour, Landmarks.LineOf(lane.Method)) { IsInLegend = false };
}

/// <summary>A channel, as the grid holds it, and a start.</summary>
internal sealed record Place(AxisValue Alpha, AxisValue Noise, StartSpec Start)
{
    public Place With(Axis axis, AxisValue value) =>
        axis == Axes.Alpha ? this with { Alpha = value }
        : axis == Axes.BetaS ? this with { Noise = value }
        : this with { Start = Start.With(axis, value) };
}
