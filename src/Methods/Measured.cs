using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using static CdmaSweep.Methods.PhysicsTerms;

namespace CdmaSweep.Methods;

/// <summary>Turns a detector's measurements into a result.</summary>
internal static class Measured
{
    private const int QuantitiesOfState = 3;

    public static ResultLayout Simulated { get; } =
        new(Quantity.Ber, Quantity.NextM, Quantity.NextBer) { HasErrorRate = true };

    public static ResultLayout ClosedForm { get; } =
        new(Quantity.Ber, Quantity.NextM, Quantity.NextBer) { HasErrorRate = true, IsClosedForm = true };

    public static ResultLayout Sampled { get; } =
        new(
            Quantity.Ber,
            Quantity.NextM,
            Quantity.NextBer,
            Quantity.M.Error,
            Quantity.E.Error,
            Quantity.F.Error,
            Quantity.Energy.Error,
            Quantity.Ber.Error,
            Quantity.NextM.Error,
            Quantity.NextBer.Error
        )
        {
            HasErrorRate = true,
            MayEndEarly = true,
        };

    /// <summary>With the last decision's error rate, and, if it is extendable, how it stood at each time.</summary>
    public static RunResult ResultOf(Point point, IReadOnlyList<Measurement> rows, bool isExtendable)
    {
        var layout = point.Layout;
        var basinOf = Basins(point);
        var result = new RunResult
        {
            Basin = basinOf(rows[^1]),
            FinalM = rows[^1].State.M,
            DecoderErrorRate = rows[^1].BitErrorRate,
            GroupErrorRates = { rows[^1].GroupErrorRates ?? [] },
        };
        if (rows[^1].Next is { } next)
            result.NextM = next.M;

        result.Values.Capacity = rows.Count * layout.Quantities.Count;
        foreach (var row in rows)
        {
            var (m, e, f) = Finite(row.State);
            if (layout.Quantities.Count == QuantitiesOfState)
            {
                layout.Append(result, (Quantity.M, m), (Quantity.E, e), (Quantity.F, f));
                continue;
            }
            ReadOnlySpan<(Quantity, double?)> values =
            [
                (Quantity.M, m),
                (Quantity.E, e),
                (Quantity.F, f),
                (Quantity.Ber, row.BitErrorRate),
                (Quantity.NextM, row.Next?.M),
                (Quantity.NextBer, row.Next?.BitErrorRate),
                (Quantity.M.Error, row.Error.M),
                (Quantity.E.Error, row.Error.E),
                (Quantity.F.Error, row.Error.F),
                (Quantity.Energy.Error, row.OtherErrors.Energy),
                (Quantity.Ber.Error, row.OtherErrors.BitErrorRate),
                (Quantity.NextM.Error, row.OtherErrors.Next.M),
                (Quantity.NextBer.Error, row.OtherErrors.Next.BitErrorRate),
            ];

            // Each layout has the first so many of these.
            layout.Append(result, values[..layout.Quantities.Count]);
        }

        if (isExtendable && !point.IsTimeless)
        {
            result.Endings = new Endings
            {
                ValuesPerTime = layout.Quantities.Count,
                Basins = { rows.Select(basinOf) },
                DecoderErrorRates = { rows.Select(row => row.BitErrorRate) },
                NextM = { rows.Select(row => row.Next?.M).OfType<double>() },
            };
        }

        return result;
    }

    /// <summary>The basin of each measurement. They hold whether or not the theory can name it.</summary>
    public static Func<Measurement, BasinLabel> Basins(Point point)
    {
        if (point.IsTimeless)
            return _ => BasinLabel.Unique;

        var model = ModelOf(point);
        if (point.Parameters.HasFileCodes || !Equilibria.AreKnownFor(model))
            return _ => BasinLabel.Unresolved;
        try
        {
            var equilibria = Equilibria.Of(model);
            return row => LabelOf(equilibria.SideOf(Math.Min(row.State.M, row.Next?.M ?? 1)));
        }
        catch (ArithmeticException)
        {
            return _ => BasinLabel.Unresolved;
        }
    }
}
