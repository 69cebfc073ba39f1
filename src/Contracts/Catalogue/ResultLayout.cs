using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Contracts;

/// <summary>A number that a run gives at each output time.</summary>
internal sealed class Quantity(string column, bool mayBeAbsent = false)
{
    public static readonly Quantity M = new("M");
    public static readonly Quantity E = new("E");
    public static readonly Quantity F = new("F");
    public static readonly Quantity Q = new("q");
    public static readonly Quantity Entropy = new("entropy", mayBeAbsent: true);
    public static readonly Quantity Replicon = new("replicon", mayBeAbsent: true);

    /// <summary>The error rate of the estimate's sign. Where a layout lacks it, it is (1 − M)/2.</summary>
    public static readonly Quantity Ber = new("ber");

    /// <summary>One parallel step later.</summary>
    public static readonly Quantity NextM = new("M_next", mayBeAbsent: true);

    /// <summary>One parallel step later.</summary>
    public static readonly Quantity NextBer = new("ber_next", mayBeAbsent: true);

    /// <summary>E − F, whose error does not follow from theirs. No layout holds the value itself.</summary>
    public static readonly Quantity Energy = new("energy");

    /// <summary>Its standard error, in a layout that holds that too.</summary>
    public Quantity Error =>
        field ?? Interlocked.CompareExchange(ref field, new($"{column}_err", mayBeAbsent), null) ?? field;

    /// <summary>Its name in tables.</summary>
    public string Column => column;

    public bool MayBeAbsent => mayBeAbsent;
}

/// <summary>
/// What a method's <see cref="RunResult.Values"/> hold: for each output time M, E and F, then its own quantities,
/// with NaN for one that is absent. A released method's layout is part of the store's format.
/// </summary>
internal sealed class ResultLayout(params Quantity[] own)
{
    // The identity, the labels and the fields' headers.
    private const int BytesBesideValues = 48;

    private readonly Quantity[] quantities = [Quantity.M, Quantity.E, Quantity.F, .. own];

    public IReadOnlyList<Quantity> Quantities => quantities;

    /// <summary>Whether a run may stop short of the last output time.</summary>
    public bool MayEndEarly { get; init; }

    /// <summary>Whether <see cref="RunResult.DecoderErrorRate"/> means anything.</summary>
    public bool HasErrorRate { get; init; }

    /// <summary>Whether its values are closed forms, whose errors are given as zero.</summary>
    public bool IsClosedForm { get; init; }

    public long Bytes(int times) => BytesBesideValues + (long)sizeof(double) * quantities.Length * times;

    /// <summary>How many output times the run reached.</summary>
    public int TimesIn(RunResult result) => result.Values.Count / quantities.Length;

    /// <summary>The quantity's place among <see cref="Quantities"/>, or null if this layout lacks it.</summary>
    public int? PlaceOf(Quantity quantity)
    {
        for (int place = 0; place < quantities.Length; place++)
        {
            if (quantities[place] == quantity)
                return place;
        }

        return null;
    }

    /// <summary>The value at the output time of this index, or null if there is none.</summary>
    public double? Read(RunResult result, int time, Quantity quantity)
    {
        double value = PlaceOf(quantity) is { } place ? result.Values[time * quantities.Length + place] : double.NaN;
        return double.IsNaN(value) ? null : value;
    }

    /// <summary>E − F at the output time of this index.</summary>
    public double EnergyAt(RunResult result, int time) =>
        Read(result, time, Quantity.E)!.Value - Read(result, time, Quantity.F)!.Value;

    /// <summary>A theory that stops short stays where it stopped.</summary>
    public double OverlapAt(RunResult result, int time) =>
        time < TimesIn(result) ? Read(result, time, Quantity.M)!.Value : result.FinalM;

    /// <summary>E − F at each output time of a result's values.</summary>
    public void FindEnergies(ReadOnlySpan<double> values, Span<double> energies)
    {
        var (e, f) = (PlaceOf(Quantity.E)!.Value, PlaceOf(Quantity.F)!.Value);
        for (int time = 0, row = 0; time < energies.Length; time++, row += quantities.Length)
            energies[time] = values[row + e] - values[row + f];
    }

    /// <summary>The first output time at which values are at the target, and one parallel step later too.</summary>
    public int? ArrivalIn(ReadOnlySpan<double> values, double target)
    {
        var (m, next) = (PlaceOf(Quantity.M)!.Value, PlaceOf(Quantity.NextM));
        for (int time = 0, row = 0; row < values.Length; time++, row += quantities.Length)
        {
            if (Outcome.Reaches(double.MinNumber(values[row + m], values[row + (next ?? m)]), target))
                return time;
        }

        return null;
    }

    /// <summary>The same among so many times, for a run that may have stopped short of them.</summary>
    public int? ArrivalOf(RunResult result, double target, int times) =>
        ArrivalIn([.. result.Values], target)
        ?? (TimesIn(result) < times && Outcome.Reaches(result.FinalM, target) ? TimesIn(result) : null);

    /// <summary>Adds the next output time, whose quantities are named in the layout's order.</summary>
    public void Append(RunResult result, params ReadOnlySpan<(Quantity Quantity, double? Value)> values)
    {
        for (int place = 0; place < Math.Max(values.Length, quantities.Length); place++)
        {
            if (values.Length != quantities.Length || values[place].Quantity != quantities[place])
                throw new ArgumentException("These are not the layout's quantities, in order.", nameof(values));
            result.Values.Add(values[place].Value ?? double.NaN);
        }
    }

    /// <summary>Whether a run that had a start, and did not fail, could have given these values.</summary>
    public bool Fits(RunResult result, int times)
    {
        var (reached, rest) = Math.DivRem(result.Values.Count, quantities.Length);
        if (rest != 0 || reached > times || (reached < times && !MayEndEarly))
            return false;
        for (int i = 0; i < result.Values.Count; i++)
        {
            double value = result.Values[i];
            if (!double.IsFinite(value) && !(double.IsNaN(value) && quantities[i % quantities.Length].MayBeAbsent))
                return false;
        }

        return true;
    }
}
