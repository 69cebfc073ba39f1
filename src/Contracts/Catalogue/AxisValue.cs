namespace CdmaSweep.Contracts;

/// <summary>A number or a word. Words sort before numbers.</summary>
internal readonly record struct AxisValue : IComparable<AxisValue>
{
    private readonly double number;

    private AxisValue(double number, string? word)
    {
        this.number = number;
        Word = word;
    }

    /// <summary>Null for a number.</summary>
    public string? Word { get; }

    public double Number => Word is null ? number : throw NoNumber(Word);

    public bool IsFinite => Word is null && double.IsFinite(number);

    public static implicit operator AxisValue(double number) => new(number, null);

    public static AxisValue Of(string word) => new(0, word);

    public int CompareTo(AxisValue other) =>
        (Word, other.Word) switch
        {
            (null, null) => number.CompareTo(other.number),
            (null, _) => 1,
            (_, null) => -1,
            _ => string.CompareOrdinal(Word, other.Word),
        };

    /// <summary>As tables have it.</summary>
    public override string ToString() => Word ?? number.Exact();

    private static InvalidOperationException NoNumber(string word) => new($"\"{word}\" is not a number.");
}
