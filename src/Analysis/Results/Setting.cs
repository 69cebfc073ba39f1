using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Analysis.Results;

/// <summary>One detector with all that a receiver can choose for it, on whatever channel.</summary>
/// <param name="Values">β as it was typed, and the further axes.</param>
internal readonly record struct Setting(Coordinates Values)
{
    public DetectorKind Detector => new Parameters(Values).Detector;

    public static Setting Of(Outline sweep, Point point)
    {
        var values = default(Coordinates);
        foreach (var axis in sweep.Catalogue.GridAxes.Where(axis => axis == Axes.Beta || axis.IsFurther))
            values = values.With(axis, sweep.Typed(axis, point)!.Value);
        return new Setting(values);
    }

    /// <summary>Such as "AMP", or "Gibbs, β = 7, parallel = 0.25".</summary>
    /// <param name="sweep">The channel is named only where this varies it.</param>
    /// <param name="withKind">Whether to name the kind of a detector that has a β.</param>
    public string Name(Sweep sweep, bool withKind = true)
    {
        var values = Values;
        var varied = sweep.Catalogue.GridAxes.Where(axis => axis.IsOfChannel && sweep.Parts[0].Grid[axis].Count > 1);
        string further =
            values.Describe(axis => axis.IsFurther && (!axis.IsOfDetectorOrChannel || axis == Axes.Parallel), digits: 4)
            + string.Concat(varied.Select(axis => $", {axis.Describe(values[axis]!.Value, digits: 4)}"));
        if (!Detector.IsThermal)
            return Detector.Label + further;

        var last = Values[Axes.Beta]!.Value;
        string beta = withKind && !last.IsFinite ? Phrases.Value(Axes.Beta, last) : Phrases.Decoder(last);
        if (Values[Axes.Cool] is { Word: null } cool && Values[Axes.BetaFrom] is { } first)
        {
            // Whether this cools or heats can depend on the channel.
            beta =
                $"β from {Phrases.Value(Axes.BetaFrom, first)} to {Phrases.Value(Axes.Beta, last)} "
                + $"by t = {cool.Number.Rounded()}";
        }

        return (withKind ? $"{Detector.Label}, " : "") + beta + further;
    }
}
