using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Contracts;

/// <summary>
/// The axes and methods that a program knows. The reader, the limits, the grid, the tables, the figures and the
/// dashboard all loop over these, so a new one is a new entry here and no new case elsewhere.
/// </summary>
internal sealed class Catalogue
{
    private readonly Dictionary<int, Axis> axesByTag;
    private readonly Dictionary<int, Method> methodsByTag;
    private readonly Dictionary<StartKind, Axis[]> axesByStart;

    /// <exception cref="ArgumentException">Two entries share a tag, or a further axis has no default.</exception>
    public Catalogue(IEnumerable<Axis> axes, IEnumerable<Method> methods)
    {
        Axes = [.. axes.OrderBy(axis => axis.Tag)];
        Methods = [.. methods.OrderBy(method => method.Tag)];
        GridAxes = [.. Axes.Where(axis => !axis.IsOfStart)];
        axesByTag = Axes.ToDictionary(axis => axis.Tag);
        methodsByTag = Methods.ToDictionary(method => method.Tag);
        axesByStart = Enum.GetValues<StartKind>()
            .ToDictionary(kind => kind, kind => Axes.Where(axis => axis.StartKinds.Contains(kind)).ToArray());
        if (Axes.FirstOrDefault(axis => axis.IsFurther && axis.Default is null) is { } lacking)
            throw new ArgumentException($"{lacking} needs a default, for the runs that are stored without it.");
    }

    /// <summary>By rising tag, which is the order of the tables' keys.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>By rising tag. A sweep that names none gets the first.</summary>
    public IReadOnlyList<Method> Methods { get; }

    /// <summary>The axes under [grid], [channel] and [[detector]].</summary>
    public IReadOnlyList<Axis> GridAxes { get; }

    /// <summary>The overlap that a run must reach in a sweep without [target]. It takes physics to know it.</summary>
    public required Func<Parameters, double> DefaultTarget { get; init; }

    /// <summary>The axes that give a start of this kind.</summary>
    public IReadOnlyList<Axis> AxesOf(StartKind kind) =>
        axesByStart.GetValueOrDefault(kind) ?? throw Unknown("kind of start", (int)kind);

    public Axis AxisTagged(int tag) => axesByTag.GetValueOrDefault(tag) ?? throw Unknown("axis", tag);

    public Method MethodTagged(int tag) => methodsByTag.GetValueOrDefault(tag) ?? throw Unknown("method", tag);

    private static BadInputException Unknown(string noun, int tag) =>
        new($"this release knows no {noun} with the number {tag}");
}
