using System.Globalization;
using System.IO.Hashing;
using Google.Protobuf;

namespace CdmaSweep.Contracts;

/// <summary>The values on the axes of codes and of powers.</summary>
internal static class ChannelWords
{
    public const int MostGroups = 16;

    public static readonly Allowed Decibels = new(-40, 40);
    public static readonly AxisValue Binary = AxisValue.Of("binary");
    public static readonly AxisValue Gaussian = AxisValue.Of("gaussian");
    public static readonly AxisValue EqualPowers = AxisValue.Of("0");

    private const string FilePrefix = "file:";

    public static bool IsFile(AxisValue codes) => codes.Word?.StartsWith(FilePrefix, StringComparison.Ordinal) == true;

    /// <summary>It follows from the numbers alone, so a file may be renamed or saved in another form.</summary>
    public static string WordOf(CodeMatrix matrix) =>
        $"{FilePrefix}{XxHash3.HashToUInt64(new CodeMatrix(matrix) { Word = "" }.ToByteArray()):x16}";

    /// <summary>Such as "0 6". Groups that are all alike are equal powers.</summary>
    public static AxisValue OfPowers(IReadOnlyList<double> decibels) =>
        decibels.Distinct().Count() > 1 ? AxisValue.Of(string.Join(' ', decibels.Select(Words.Exact))) : EqualPowers;

    /// <summary>NaN for a part that is no number.</summary>
    public static double[] DecibelsOf(AxisValue powers) =>
        Array.ConvertAll(powers.ToString().Split(' '), text =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double level) ? level : double.NaN
        );

    public static bool IsProfile(AxisValue powers) =>
        DecibelsOf(powers) is { Length: <= MostGroups } levels
        && levels.All(Decibels.Contains)
        && OfPowers(levels) == powers;

    public static string DescribeCodes(AxisValue codes) =>
        IsFile(codes) ? "codes from a file"
        : codes == Gaussian ? "Gaussian codes"
        : "binary codes";

    public static string DescribePowers(AxisValue powers) =>
        powers == EqualPowers ? "equal powers" : $"powers {powers.ToString().Replace(' ', '/')} dB";
}
