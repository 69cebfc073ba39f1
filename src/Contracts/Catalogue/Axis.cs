namespace CdmaSweep.Contracts;

/// <summary>Something that a sweep can vary. <see cref="Axes"/> has the entries.</summary>
internal sealed class Axis
{
    private const int LastTagOfFormat1 = 6;

    /// <summary>Its number in stores, messages and identities. Never change or reuse one.</summary>
    public required int Tag { get; init; }

    /// <summary>Its key in the sweep file.</summary>
    public required string Word { get; init; }

    /// <summary>What figures and the dashboard call it.</summary>
    public required string Label { get; init; }

    public string? Unit { get; init; }

    /// <summary>The numbers that it takes, or null if it takes only words.</summary>
    public Allowed? Numbers { get; init; }

    /// <summary>The words that it takes. Each means itself, or is a name for a number.</summary>
    public IReadOnlyList<(string Word, AxisValue Meaning)> Words { get; init; } = [];

    /// <summary>Whether it takes a word that is not listed, as one that spells out several numbers.</summary>
    public Func<AxisValue, bool> TakesOtherWord { get; init; } = _ => false;

    /// <summary>What to call a value, if not "word = value".</summary>
    public Func<AxisValue, string>? Phrase { get; init; }

    /// <summary>Null if a sweep must give it. A run's identity leaves out a further axis at its default.</summary>
    public AxisValue? Default { get; init; }

    /// <summary>Another key by which the sweep file may give it.</summary>
    public OtherUnit? OtherUnit { get; init; }

    public bool CanBeRefined { get; init; }

    /// <summary>The kinds of [[start]] that it belongs to. With none, it belongs to [grid].</summary>
    public IReadOnlyList<StartKind> StartKinds { get; init; } = [];

    /// <summary>Whether the file gives it under [[detector]], and not under [grid].</summary>
    public bool IsOfDetector { get; init; }

    /// <summary>Whether the file gives it under [channel].</summary>
    public bool IsOfChannel { get; init; }

    /// <summary>Whether it is neither a start's nor under [grid]. A method may cover only some of its values.</summary>
    public bool IsOfDetectorOrChannel => IsOfDetector || IsOfChannel;

    public bool IsOfStart => StartKinds.Count > 0;

    /// <summary>Whether it lacks a fixed place in identities, stored messages and the tables' key.</summary>
    public bool IsFurther => Tag > LastTagOfFormat1;

    /// <summary>Its name in tables.</summary>
    public string Column => IsOfStart ? $"start_{Word}" : Word;

    public string LabelWithUnit => Unit is null ? Label : $"{Label} ({Unit})";

    /// <summary>What it takes, for a message.</summary>
    public string Domain => Numbers?.ToString() ?? $"one of {string.Join(", ", Words.Select(entry => entry.Word))}";

    public bool Allows(AxisValue value) =>
        value == Default
        || (
            value.Word is null
                ? Numbers?.Contains(value.Number) == true
                : Words.Any(entry => entry.Meaning == value) || TakesOtherWord(value)
        );

    /// <summary>Such as "energy = -0.2".</summary>
    public string Describe(AxisValue value, int digits) =>
        Phrase?.Invoke(value) ?? $"{Word} = {value.Word ?? value.Number.Rounded(digits)}";

    public override string ToString() => Word;
}

/// <summary>The engineers' way to give an axis.</summary>
/// <param name="Word">Its key in the sweep file.</param>
/// <param name="Label">What figures and the dashboard call it.</param>
/// <param name="Numbers">The numbers that it takes.</param>
/// <param name="Convert">From what was typed to what a sweep holds.</param>
internal sealed record OtherUnit(string Word, string Label, Allowed Numbers, Func<double, double> Convert);
