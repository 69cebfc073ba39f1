using System.Text.RegularExpressions;

namespace CdmaSweep.Cli.CodeFiles;

/// <summary>Finds the rows of a text, and what separates their cells.</summary>
internal static partial class TextRows
{
    private const string Separators = "\t;|, ";
    private const int RowsSampled = 8;
    private const int CellsSampled = 100;

    /// <summary>Without comments and empty rows. Null if there are more than so many.</summary>
    public static List<TextRow>? Of(string text, int most)
    {
        var rows = new List<TextRow>();
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            string bare = Decoration().Replace(line, "").Replace('−', '-').Replace('–', '-');
            if (bare.AsSpan().ContainsAnyExcept(Separators + "\"\u00A0"))
                rows.Add(new TextRow(number, bare.AsSpan().TrimEnd(Separators).ToString(), ' '));
            if (rows.Count > most)
                return null;
        }

        char separator = Separators.MaxBy(candidate => rows.TakeLast(RowsSampled).Sum(row => Fit(row, candidate)));
        return rows.ConvertAll(row => row with { Separator = separator });
    }

    /// <summary>The numbers that a separator would give, less the words.</summary>
    private static int Fit(TextRow row, char separator) =>
        (row with { Separator = separator })
            .Cells.Where(cell => cell != "")
            .Take(CellsSampled)
            .Sum(cell => TextRow.IsEntry(cell) ? 1 : -1);

    // A spreadsheet's #N/A or #DIV/0! is an entry that went wrong, and no comment.
    [GeneratedRegex(
        """
            \#(?!N/A|NV\b|[A-Z/0]{3,8}[!?]).* | (?:^|\s)(?:%|//).* | ^\s*\w{1,60}\s*=\s*\[ | [\[\]\uFEFF\u200B\u001A]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Decoration();
}
