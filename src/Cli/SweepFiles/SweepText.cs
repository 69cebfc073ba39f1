using System.Text.RegularExpressions;

namespace CdmaSweep.Cli.SweepFiles;

/// <summary>Turns a file, as people save and type it, into plain TOML with the same line numbers.</summary>
internal static partial class SweepText
{
    private const int MostBytes = 1 << 20;
    private const int MostNesting = 8;

    public static string Read(string path)
    {
        var place = new Place(path);
        if (Directory.Exists(path))
            throw place.Error($"this is a folder, not a sweep file.{AdviceForMissing(path.TrimEnd('/'))}");
        if (!File.Exists(path))
            throw place.Error($"there is no such file.{AdviceForMissing(path)}");

        using var file = File.OpenRead(path);
        byte[] bytes = new byte[MostBytes + 1];
        int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > MostBytes)
            throw place.Error($"a sweep file may hold at most {MostBytes >> 20} MiB. Write long lists as ranges.");
        return Clean(path, TypedText.Decode(bytes[..length]));
    }

    private static string AdviceForMissing(string path)
    {
        const string Init = " `cdma-sweep init` writes one to start from.";
        string folder = Path.GetDirectoryName(path) ?? "";
        string listed = folder == "" ? "." : folder;
        if (!Directory.Exists(listed))
            return Init;
        var names = Directory
            .EnumerateFiles(listed, "*.toml", new EnumerationOptions())
            .Select(Path.GetFileNameWithoutExtension);
        string typed = Path.GetFileName(path);
        string? meant = Expect.Nearest(typed, names!)
            ?? Expect.Nearest(Path.GetFileNameWithoutExtension(typed), names!);
        return meant is null ? Init : $" Did you mean '{Path.Combine(folder, meant)}.toml'?";
    }

    private static string Clean(string path, string text)
    {
        int depth = 0;
        return Tokens().Replace(text, CheckAndReplace);

        string CheckAndReplace(Match token)
        {
            if (token.Value is "[" or "{")
                depth++;
            else if (token.Value is "]" or "}")
                depth--;
            if (depth <= MostNesting && !token.Groups["dots"].Success)
                return Plain(token);

            int line = 1 + text.AsSpan(0, token.Index).Count('\n');
            throw new Place(path, line).Error($"lists, tables and keys may nest at most {MostNesting} deep.");
        }
    }

    private static string Plain(Match token) =>
        token.Groups["blank"].Success ? " "
        : token.Groups["nothing"].Success ? ""
        : token.Groups["curly"].Success ? $"\"{token.Value[1..^1]}\""
        : token.Groups["infinity"].Success ? "inf"
        : token.Value is "−" or "–" ? "-"
        : token.Value;

    // Strings come first, so that nothing inside one is touched. "dots" is a key of more than MostNesting dots.
    [GeneratedRegex(
        """"
            """(?:"{0,2}(?:[^"\\]|\\[\s\S]))*"{3,5} | '''(?:'{0,2}[^'])*'{3,5}
            | "(?:[^"\\\n]|\\.)*" | '[^'\n]*'
            | (?<nothing>\#[^\n]* | [\uFEFF\u200B\u001A]) | (?<blank>[\u00A0\u202F\u2009\u3000])
            | (?<curly>[“„‘][^"“”‘’\n]*[”“’]) | (?<infinity>\b(?i:inf(?:inity)?)\b | ∞)
            | (?<dots>(?:\.[ \t]*[A-Za-z_][\w-]*[ \t]*){9}) | [\[\]{}−–]
            """",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
    )]
    private static partial Regex Tokens();
}
