using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Contracts;

/// <summary>The program's axes.</summary>
internal static class Axes
{
    /// <summary>The value of β that follows β_s.</summary>
    public static readonly AxisValue Mpm = AxisValue.Of("mpm");

    /// <summary>The value of an axis that does not apply. Its cell is empty.</summary>
    public static readonly AxisValue None = AxisValue.Of("");

    private static readonly Allowed Betas = new(1e-6, 1e9, OrInfinite: true);
    private static readonly Allowed Ratios = new(0.001, 1000);
    private static readonly Allowed Energies = new(-1e6, 1e6);

    public static readonly Axis Alpha = new()
    {
        Tag = 0,
        Word = "alpha",
        Label = "α",
        Numbers = Ratios,
        OtherUnit = new("load", "load", Ratios, load => (1 / load.AsTyped()).ToNearestDouble()),
        CanBeRefined = true,
    };

    public static readonly Axis Beta = new()
    {
        Tag = 1,
        Word = "beta",
        Label = "β",
        Numbers = Betas,
        Words = [("mpm", Mpm), ("map", double.PositiveInfinity), ("inf", double.PositiveInfinity)],
        Default = Mpm,
        CanBeRefined = true,
    };

    /// <summary>Given in decibels, it holds the ratio Eb/N0, from which each α gets its own β_s.</summary>
    public static readonly Axis BetaS = new()
    {
        Tag = 2,
        Word = "beta_s",
        Label = "βₛ",
        Numbers = new(0.001, 1e9, OrInfinite: true),
        OtherUnit = new("ebn0_db", "Eb/N0 (dB)", new(-60, 90, OrInfinite: true), Parameters.RatioOf),
        CanBeRefined = true,
    };

    public static readonly Axis M = new()
    {
        Tag = 3,
        Word = "M",
        Label = "M",
        Numbers = new(-1, 1),
        StartKinds = [StartKind.Overlap, StartKind.Energy, StartKind.State],
        CanBeRefined = true,
    };

    public static readonly Axis Energy = new()
    {
        Tag = 4,
        Word = "energy",
        Label = "E − F",
        Numbers = Energies,
        StartKinds = [StartKind.Energy],
        CanBeRefined = true,
    };

    public static readonly Axis E = new()
    {
        Tag = 5,
        Word = "E",
        Label = "E",
        Numbers = Energies,
        StartKinds = [StartKind.State],
        CanBeRefined = true,
    };

    public static readonly Axis F = new()
    {
        Tag = 6,
        Word = "F",
        Label = "F",
        Numbers = Energies,
        StartKinds = [StartKind.State],
        CanBeRefined = true,
    };

    public static readonly Axis Detector = new()
    {
        Tag = 7,
        Word = "detector",
        Label = "detector",
        Words = [.. Detectors.All.Select(kind => (kind.Word, AxisValue.Of(kind.Word)))],
        Default = AxisValue.Of(Detectors.Gibbs.Word),
        IsOfDetector = true,
    };

    public static readonly Axis Parallel = new()
    {
        Tag = 8,
        Word = "parallel",
        Label = "parallel share",
        Numbers = new(1e-6, 1, OrZero: true),
        Default = 0,
        IsOfDetector = true,
        CanBeRefined = true,
    };

    public static readonly Axis BetaFrom = new()
    {
        Tag = 9,
        Word = "beta_from",
        Label = "starting β",
        Numbers = Betas,
        Default = None,
        IsOfDetector = true,
        CanBeRefined = true,
    };

    public static readonly Axis Cool = new()
    {
        Tag = 10,
        Word = "cool",
        Label = "cooling time",
        Numbers = Limits.Time,
        Default = None,
        IsOfDetector = true,
        CanBeRefined = true,
    };

    public static readonly Axis Codes = new()
    {
        Tag = 11,
        Word = "codes",
        Label = "codes",
        Words = [("binary", ChannelWords.Binary), ("gaussian", ChannelWords.Gaussian)],
        TakesOtherWord = ChannelWords.IsFile,
        Phrase = ChannelWords.DescribeCodes,
        Default = ChannelWords.Binary,
        IsOfChannel = true,
    };

    public static readonly Axis Powers = new()
    {
        Tag = 12,
        Word = "powers_db",
        Label = "powers",
        Unit = "dB",
        Words = [("0", ChannelWords.EqualPowers)],
        TakesOtherWord = ChannelWords.IsProfile,
        Phrase = ChannelWords.DescribePowers,
        Default = ChannelWords.EqualPowers,
        IsOfChannel = true,
    };

    public static IReadOnlyList<Axis> All { get; } =
    [Alpha, Beta, BetaS, M, Energy, E, F, Detector, Parallel, BetaFrom, Cool, Codes, Powers];
}
