using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using Parquet;
using Parquet.Schema;
using Realisation = (CdmaSweep.Contracts.Sweeps.Run Run, CdmaSweep.Contracts.RunResult Result);

namespace CdmaSweep.Analysis.Tables;

/// <summary>A Parquet file in which each run has some rows, written one row group at a time.</summary>
/// <param name="sweep">The sweep.</param>
/// <param name="rowsOf">How many rows a run has.</param>
internal sealed class ParquetTable(Sweep sweep, Func<Realisation, int> rowsOf)
{
    private const int RowsPerGroup = 50_000;

    private IEnumerable<Axis> FixedAxes => sweep.Catalogue.Axes.Where(axis => !axis.IsFurther);

    /// <summary>The key that begins a table.</summary>
    public IEnumerable<Column> Leading =>
        [
            Texts("method", run => run.Point.Method.Word),
            .. FixedAxes.Where(axis => !axis.IsOfStart).Select(Of),
            HasUsers ? PerRun("users", run => run.Point.Users) : Optional("users", _ => null),
            Texts("start", run => run.Point.StartCell),
            .. FixedAxes.Where(axis => axis.IsOfStart).Select(Of),
        ];

    /// <summary>The engineers' units, and the detector.</summary>
    public IEnumerable<Column> Trailing =>
        [
            PerRun("load", run => sweep.Units.LoadOf(run.Point.Parameters)),
            PerRun("ebn0_db", run => sweep.Units.DecibelsOf(run.Point.Parameters)),
            .. sweep.Catalogue.Axes.Where(axis => axis.IsOfDetector).Select(Of),
        ];

    /// <summary>The rest of the key.</summary>
    public IEnumerable<Column> Newest =>
        sweep.Catalogue.Axes.Where(axis => axis.IsFurther && !axis.IsOfDetector).Select(Of);

    /// <summary>False for a table of theories, whose column of users is empty.</summary>
    public bool HasUsers { get; init; } = true;

    /// <param name="target">The file, which it closes.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="runs">The runs.</param>
    /// <param name="mostRowsOfRun">Sets how many runs make a row group.</param>
    public async Task WriteAsync(Stream target, Column[] columns, IEnumerable<Realisation> runs, int mostRowsOfRun)
    {
        await using var file = target;
        await using var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(columns.Select(column => column.Field)),
            file
        );
        foreach (var batch in runs.Where(found => rowsOf(found) > 0).Chunk(Math.Max(1, RowsPerGroup / mostRowsOfRun)))
        {
            using var group = writer.CreateRowGroup();
            foreach (var column in columns)
                await column.WriteAsync(group, batch);
        }
    }

    public Column PerRun<T>(string name, Func<Run, T> cell)
        where T : struct => Numbers<T>(name, (found, rows) => rows.Fill(cell(found.Run)));

    /// <summary>A column whose cells are filled for one run at a time.</summary>
    public Column Numbers<T>(string name, Action<Realisation, Span<T>> fill)
        where T : struct
    {
        var field = new DataField<T>(name);
        return new Column(field, (group, batch) => group.WriteAsync<T>(field, Cells(batch, fill)));
    }

    private Column Of(Axis axis)
    {
        // The words of β are all worked out by the time that there is a run.
        if (axis.IsFurther && axis.Words.Count > 0)
            return Texts(axis.Column, run => run.Point.Cell(axis)?.ToString());
        bool isNeverEmpty = !axis.IsOfStart && !axis.IsOfDetector && sweep.Parts.All(part => part.Detector.Heeds(axis));
        return isNeverEmpty
            ? PerRun(axis.Column, run => run.Point.NumberAt(axis))
            : Optional(axis.Column, run => run.Point.Cell(axis)?.Number);
    }

    private Column Optional(string name, Func<Run, double?> cell)
    {
        var field = new DataField<double?>(name);
        return new Column(field, (group, batch) =>
            group.WriteAsync<double>(
                field,
                Cells<double?>(batch, (found, rows) => rows.Fill(cell(found.Run))).AsMemory()
            )
        );
    }

    private Column Texts(string name, Func<Run, string?> cell)
    {
        var field = new DataField<string>(name);
        return new Column(field, (group, batch) =>
            group.WriteAsync(field, Cells<string?>(batch, (found, rows) => rows.Fill(cell(found.Run))))
        );
    }

    private T[] Cells<T>(Realisation[] batch, Action<Realisation, Span<T>> fill)
    {
        var cells = new T[batch.Sum(rowsOf)];
        var rest = cells.AsSpan();
        foreach (var found in batch)
        {
            int rows = rowsOf(found);
            fill(found, rest[..rows]);
            rest = rest[rows..];
        }

        return cells;
    }

    internal sealed record Column(DataField Field, Func<ParquetRowGroupWriter, Realisation[], Task> WriteAsync);
}
