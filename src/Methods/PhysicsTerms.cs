using System.Diagnostics;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;

namespace CdmaSweep.Methods;

/// <summary>From a run to the library's arguments, and from its answers to a result's labels.</summary>
internal static class PhysicsTerms
{
    private static readonly Dictionary<string, Func<Point, Detector>> Makers = new()
    {
        [Detectors.Gibbs.Word] = point => Detector.Gibbs(point.Parameters.Parallel, CoolingOf(point)),
        [Detectors.Soft.Word] = point => Detector.Soft(point.Parameters.Parallel, CoolingOf(point)),
        [Detectors.Amp.Word] = _ => Detector.Amp,
        [Detectors.MatchedFilter.Word] = _ => Detector.MatchedFilter,
        [Detectors.Decorrelator.Word] = _ => Detector.Decorrelator,
        [Detectors.Lmmse.Word] = _ => Detector.Lmmse,
    };

    public static Model ModelOf(Point point) => ModelAt(point.Parameters);

    public static double DefaultTargetAt(Parameters at) => Target.Overlap(ModelAt(at));

    public static Detector DetectorOf(Point point) => Makers[point.Parameters.Detector.Word](point);

    public static Cooling? CoolingOf(Point point) =>
        point[Axes.Cool] == Axes.None ? null : new Cooling(point.NumberAt(Axes.BetaFrom), point.NumberAt(Axes.Cool));

    public static Clock ClockOf(Point point) => new(point.Users, point.Parameters.Parallel);

    public static Start StartOf(Point point) =>
        point.Start.Kind switch
        {
            StartKind.Random => Start.Random,
            StartKind.Conventional => Start.Conventional,
            StartKind.Overlap => Start.Overlap(point.Start.M),
            StartKind.Energy => Start.Energy(point.Start.M, point.Start.Energy),
            StartKind.State => Start.State(point.Start.M, point.NumberAt(Axes.E), point.NumberAt(Axes.F)),
            _ => throw new UnreachableException(),
        };

    public static BasinLabel LabelOf(Basin basin) =>
        basin switch
        {
            Basin.Good => BasinLabel.Good,
            Basin.Poor => BasinLabel.Poor,
            Basin.Unique => BasinLabel.Unique,
            Basin.Unresolved => BasinLabel.Unresolved,
            Basin.Unreachable => BasinLabel.Unreachable,
            _ => throw new UnreachableException(),
        };

    public static FateLabel LabelOf(Fate? fate) =>
        fate switch
        {
            null => FateLabel.None,
            Fate.Settled => FateLabel.Settled,
            Fate.Frozen => FateLabel.Frozen,
            Fate.Moving => FateLabel.Moving,
            _ => throw new UnreachableException(),
        };

    public static OrderParameters Finite(OrderParameters state) =>
        state.IsFinite ? state : throw new ArithmeticException($"The run left the finite numbers, at {state}.");

    private static Model ModelAt(Parameters at) =>
        new(at.Alpha, at.Beta, at.BetaS) { Powers = Powers.Of(at.GroupsInDecibels) };
}
