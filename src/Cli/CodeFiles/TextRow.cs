using System.Globalization;
using System.Text.RegularExpressions;

namespace CdmaSweep.Cli.CodeFiles;

/// <summary>One line of a matrix, cut into cells.</summary>
/// <param name="Line">Its number in the file.</param>
/// <param name="Text">Without a comment, brackets or a separator at its end.</param>
/// <param name="Separator">A space stands for any run of blanks.</param>
internal sealed partial record TextRow(int Line, string Text, char Separator)
{
    /// <summary>Without quotes. A separator between quotes does not cut.</summary>
    public IEnumerable<string> Cells
    {
        get
        {
            bool isQuoted = false;
            for (int start = 0, end = 0; end <= Text.Length; end++)
            {
                if (end < Text.Length)
                {
                    isQuoted ^= Text[end] == '"';
                    if (isQuoted || !(Separator == ' ' ? char.IsWhiteSpace(Text[end]) : Text[end] == Separator))
                        continue;
                }

                if (Separator != ' ' || end > start)
                    yield return Text.AsSpan(start, end - start).Trim().Trim("\"'").Trim().ToString();

                start = end + 1;
            }
        }
    }

    /// <summary>With a decimal point or comma. NaN for anything but a finite number.</summary>
    public static double NumberIn(string cell) =>
        cell is not ([',', ..] or [.., ','])
        && double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : double.NaN;

    public static bool IsComplex(string cell) => Complex().IsMatch(cell);

    /// <summary>Whether it was meant as an entry, even if it cannot be one.</summary>
    public static bool IsEntry(string cell) =>
        !double.IsNaN(NumberIn(cell)) || IsComplex(cell) || Missing().IsMatch(cell);

    [GeneratedRegex(@"^\(?[-+]?\.?[0-9][-+0-9.,eE ]*[ij]\)?$", RegexOptions.NonBacktracking)]
    private static partial Regex Complex();

    [GeneratedRegex("^(?:[-+]?(?:nan|inf|infinity)|na|#[^ ]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();
}
