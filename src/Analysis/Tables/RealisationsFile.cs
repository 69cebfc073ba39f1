using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using Realisation = (CdmaSweep.Contracts.Sweeps.Run Run, CdmaSweep.Contracts.RunResult Result);

namespace CdmaSweep.Analysis.Tables;

/// <summary>realisations.parquet: every realisation at every time.</summary>
internal static class RealisationsFile
{
    public static Task WriteAsync(Stream target, Sweep sweep, IEnumerable<Realisation> all)
    {
        var table = new ParquetTable(sweep, found => found.Run.Point.Layout.TimesIn(found.Result));
        ParquetTable.Column Values(string name, Func<ResultLayout, RunResult, int, double> cell) =>
            ParquetTable.Numbers<double>(name, (found, rows) =>
            {
                var layout = found.Run.Point.Layout;
                for (int time = 0; time < rows.Length; time++)
                    rows[time] = cell(layout, found.Result, time);
            });
        ParquetTable.Column Of(Quantity quantity) =>
            Values(quantity.Column, (layout, result, time) => layout.Read(result, time, quantity)!.Value);

        ParquetTable.Column[] columns =
        [
            .. table.Leading,
            ParquetTable.PerRun("realisation", run => run.Realisation),
            ParquetTable.Numbers<double>("t", (found, rows) =>
                sweep.Context.TimesOf(found.Run.Point).AsSpan(0, rows.Length).CopyTo(rows)
            ),
            Of(Quantity.M),
            Of(Quantity.E),
            Of(Quantity.F),
            .. table.Trailing,
            Values("ber", ErrorRate),
            .. table.Newest,
        ];
        return table.WriteAsync(target, columns, all, sweep.Context.Times.Length);
    }

    private static double ErrorRate(ResultLayout layout, RunResult result, int time) =>
        layout.Read(result, time, Quantity.Ber) ?? (1 - layout.Read(result, time, Quantity.M)!.Value) / 2;
}
