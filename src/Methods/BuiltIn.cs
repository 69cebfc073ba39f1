using CdmaSweep.Contracts;

namespace CdmaSweep.Methods;

/// <summary>The program's methods, and its catalogue.</summary>
internal static class BuiltIn
{
    public static readonly Method Drt = new()
    {
        Tag = 0,
        Word = "drt",
        Label = "theory",
        Caveat = "approximate",
        HasUsers = false,
        HasSeed = false,
        HasRealisations = false,
        StartKinds = [StartKind.Random, StartKind.Conventional, StartKind.Overlap, StartKind.Energy, StartKind.State],
        FurtherAxes = [Axes.BetaFrom, Axes.Cool, Axes.Codes],
        Layout = new(Quantity.Q, Quantity.Entropy, Quantity.Replicon) { MayEndEarly = true },
        Search = CrossingSearch.Bisection,
        Cost = (_, context) => DrtEngine.Cost(context.Times),
        NewEngine = (context, _) => new DrtEngine(context),
    };

    public static readonly Method MonteCarlo = new()
    {
        Tag = 1,
        Word = "monte_carlo",
        Label = "simulation",
        HasUsers = true,
        HasSeed = true,
        HasRealisations = true,
        StartKinds = [StartKind.Random, StartKind.Conventional, StartKind.Overlap, StartKind.Energy],
        Detectors = Detectors.All,
        FurtherAxes = [Axes.Parallel, Axes.BetaFrom, Axes.Cool, Axes.Codes, Axes.Powers],
        CarriesOn = at => at.Detector == Detectors.Gibbs,
        Layout = new() { HasErrorRate = true },
        OtherLayout = at => at.Detector == Detectors.Gibbs && at.Parallel == 0 ? null : Measured.Simulated,
        Search = CrossingSearch.Halfway,
        Cost = MonteCarloEngine.Cost,
        NewEngine = (context, spareBytes) => new MonteCarloEngine(context, spareBytes),
    };

    public static readonly Method Dmft = new()
    {
        Tag = 2,
        Word = "dmft",
        Label = "exact theory",
        HasUsers = false,
        HasSeed = false,
        HasRealisations = false,
        StartKinds = [StartKind.Random, StartKind.Conventional, StartKind.Overlap],
        SamplesPaths = at => at.Detector.IsThermal,
        Detectors = Detectors.All,
        FurtherAxes = [Axes.Parallel, Axes.BetaFrom, Axes.Cool, Axes.Codes, Axes.Powers],
        Layout = Measured.ClosedForm,
        OtherLayout = at => at.Detector.IsThermal ? Measured.Sampled : null,
        Search = CrossingSearch.Bisection,
        Cost = DmftEngine.Cost,
        NewEngine = (context, _) => new DmftEngine(context),
    };

    public static Catalogue Catalogue { get; } =
        new(Axes.All, [Drt, MonteCarlo, Dmft]) { DefaultTarget = PhysicsTerms.DefaultTargetAt };
}
