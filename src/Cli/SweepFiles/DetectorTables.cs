using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Cli.SweepFiles;

/// <summary>Reads the [[detector]] blocks.</summary>
internal sealed class DetectorTables(Catalogue catalogue, StartTables starts)
{
    private const string Name = "[[detector]]";

    private readonly Axis[] axes =
    [
        Axes.Beta,
        .. catalogue.GridAxes.Where(axis => axis.IsOfDetector && axis != Axes.Detector),
    ];
    private int valuesRead;

    /// <summary>In the file's order, which figures keep. A block that repeats another is dropped.</summary>
    public List<DetectorGrid> Read(TableNode root, SweepDefinition sweep)
    {
        if (root["detector"] is not { } node)
            return [];

        var blocks = node.OneOrMore("detector");
        if (blocks.Count > Limits.DetectorBlocks)
            throw node.Place.Error(
                $"there are {blocks.Count:N0} {Name} blocks, and the limit is {Limits.DetectorBlocks}."
            );

        var methods = starts.MethodsOf(root);
        var tables = blocks.Select(block => block.Table(Name, ["kind", "methods", .. axes.Select(axis => axis.Word)]));
        return [.. tables.Select(table => ReadBlock(table, methods, sweep)).Distinct()];
    }

    private static void CheckSchedule(TableNode block)
    {
        var (from, cool) = (block[Axes.BetaFrom.Word], block[Axes.Cool.Word]);
        if (from is not null && cool is null)
            throw from.Place.Error("beta_from needs cool, the time by which the schedule reaches beta.");
        if (cool is not null && from is null)
            throw cool.Place.Error("cool needs beta_from, the inverse temperature at which the schedule begins.");
    }

    private DetectorGrid ReadBlock(TableNode block, List<Method> ofSweep, SweepDefinition sweep)
    {
        var word = block.Required("kind", Name);
        var kind = word.Choice("kind", [.. Detectors.All.Select(kind => (kind.Word, kind))]);
        if (!kind.IsDefinedAt(sweep.Alpha[0], sweep.Codes is not null))
        {
            throw word.Place.Error(
                $"the {kind} needs more chips than users: alpha above {kind.AlphaAbove}, which is a load below 1. "
                    + $"The grid has alpha = {sweep.Alpha[0].Rounded()}. LMMSE works at any load."
            );
        }

        var methods = block["methods"] is { } own ? starts.ReadMethods(own) : ofSweep;
        var grid = new DetectorGrid { Methods = { methods.Select(method => method.Tag) } };
        grid.Write(Axes.Detector, [AxisValue.Of(kind.Word)]);
        foreach (var axis in axes)
        {
            if (block[axis.Word] is not { } given)
                continue;
            if (!kind.Heeds(axis))
                throw given.Place.Error(ExplainIgnored(kind, axis));

            var values = block.ValuesOn(axis, Name);
            valuesRead += values.Length;
            if (valuesRead > Limits.ValuesPerAxis)
                throw block.Place.Error(
                    $"the detectors list more than {Limits.ValuesPerAxis:N0} values in all, which is the limit."
                );
            grid.Write(axis, values);
        }

        CheckSchedule(block);
        return grid;
    }

    private static string ExplainIgnored(DetectorKind kind, Axis axis)
    {
        string lack =
            axis == Axes.Parallel ? "no order of updates to choose"
            : axis == Axes.Beta ? "no temperature"
            : "no temperature, and so no schedule";
        string takers = string.Join(" and ", Detectors.All.Where(other => other.Heeds(axis)));
        return $"{kind} takes no {axis}: it has {lack}. Only {takers} take it.";
    }
}
