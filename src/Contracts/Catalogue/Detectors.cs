namespace CdmaSweep.Contracts;

/// <summary>What a sweep needs to know of a kind of detector.</summary>
/// <param name="Word">Its name in the sweep file and the tables.</param>
/// <param name="Label">What figures and the terminal call it.</param>
internal sealed record DetectorKind(string Word, string Label)
{
    /// <summary>Whether it has a β, a schedule and an order of updates.</summary>
    public bool IsThermal { get; init; }

    /// <summary>Whether it answers at once, and so has neither a start nor times.</summary>
    public bool IsTimeless { get; init; }

    /// <summary>It is defined only for α above this.</summary>
    public double AlphaAbove { get; init; }

    /// <summary>If not, the axis makes no further points, and its cells are empty.</summary>
    public bool Heeds(Axis axis) =>
        axis.IsOfStart ? !IsTimeless : IsThermal || axis == Axes.Detector || !(axis == Axes.Beta || axis.IsOfDetector);

    /// <summary>Codes from a file may be orthogonal, so they may be at the limit too.</summary>
    public bool IsDefinedAt(double alpha, bool hasFileCodes) =>
        alpha > AlphaAbove || (hasFileCodes && alpha == AlphaAbove);

    public override string ToString() => Word;
}

/// <summary>The program's detectors.</summary>
internal static class Detectors
{
    public static readonly DetectorKind Gibbs = new("gibbs", "Gibbs") { IsThermal = true };
    public static readonly DetectorKind Soft = new("soft", "soft cancellation") { IsThermal = true };
    public static readonly DetectorKind Amp = new("amp", "AMP");
    public static readonly DetectorKind MatchedFilter = new("matched_filter", "matched filter") { IsTimeless = true };
    public static readonly DetectorKind Decorrelator = new("decorrelator", "decorrelator")
    {
        IsTimeless = true,
        AlphaAbove = 1,
    };
    public static readonly DetectorKind Lmmse = new("lmmse", "LMMSE") { IsTimeless = true };

    private static readonly DetectorKind[] Kinds = [Gibbs, Soft, Amp, MatchedFilter, Decorrelator, Lmmse];

    public static IReadOnlyList<DetectorKind> All => Kinds;

    /// <exception cref="BadInputException">There is no such kind.</exception>
    public static DetectorKind Named(AxisValue value)
    {
        foreach (var kind in Kinds)
        {
            if (kind.Word == value.Word)
                return kind;
        }

        throw new BadInputException($"this release knows no detector '{value}'");
    }
}
