namespace CdmaSweep.Contracts.Sweeps;

/// <summary>A place on the axes that are no start's. A detector that has no β holds β_s for it.</summary>
internal readonly record struct Parameters(Coordinates Values) : IComparable<Parameters>
{
    public Parameters(double alpha, double beta, double betaS)
        : this(Coordinates.Of(new(Axes.Alpha, alpha), new(Axes.Beta, beta), new(Axes.BetaS, betaS))) { }

    public double Alpha => Values.NumberAt(Axes.Alpha);

    public double Beta => Values.NumberAt(Axes.Beta);

    public double BetaS => Values.NumberAt(Axes.BetaS);

    public DetectorKind Detector => Detectors.Named(Values[Axes.Detector]!.Value);

    /// <summary>The share of users that update at once, or 0 for one at a time.</summary>
    public double Parallel => Values.NumberAt(Axes.Parallel);

    public AxisValue Codes => Values[Axes.Codes]!.Value;

    public bool HasFileCodes => ChannelWords.IsFile(Codes);

    public AxisValue Powers => Values[Axes.Powers]!.Value;

    public bool HasEqualPowers => Powers == ChannelWords.EqualPowers;

    /// <summary>The power of each group of users. None if the powers are equal.</summary>
    public double[] GroupsInDecibels => HasEqualPowers ? [] : ChannelWords.DecibelsOf(Powers);

    /// <summary>Eb/N0 = αβ_s/2.</summary>
    public double EbN0 => Alpha * BetaS / 2;

    public static double RatioOf(double decibels) => Math.Pow(10, decibels / 10).ToDigits(15);

    public static double DecibelsOf(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>Rounding makes 2·10/0.4 the 50 that someone would type.</summary>
    public static double BetaSFor(double alpha, double ebN0) => (2 * ebN0 / alpha).ToDigits(14);

    /// <summary>The number that a value of β stands for at this noise.</summary>
    public static double BetaFor(AxisValue beta, double betaS) => beta == Axes.Mpm ? betaS : beta.Number;

    public Parameters With(Axis axis, AxisValue value) => new(Values.With(axis, value));

    /// <summary>With β = β_s in place of "mpm".</summary>
    public Parameters WithBetaResolved() => Values[Axes.Beta] == Axes.Mpm ? With(Axes.Beta, BetaS) : this;

    public int CompareTo(Parameters other) => Values.CompareTo(other.Values);

    public override string ToString() => Units.Plain.Describe(this);
}
