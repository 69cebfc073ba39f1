using System.Collections.Immutable;
using System.Globalization;

namespace CdmaSweep.Physics;

/// <summary>The times at which a run reports, in updates per user.</summary>
internal static class OutputTimes
{
    /// <summary>Where the round times begin, unless a run is very short.</summary>
    public const double FirstRound = 0.01;

    private const string Rule = "Give at least one time; times are finite, not negative, and rising.";

    // On each side of 1, which reaches past the longest run.
    private const int Decades = 12;

    private static readonly int[] HundredthsOfDecade = [100, 125, 160, 200, 250, 320, 400, 500, 630, 800];

    /// <summary>Ten round numbers to a decade. Extendable runs of the theory stop at them: change none.</summary>
    public static ImmutableArray<double> Round { get; } =
    [
        .. from exponent in Enumerable.Range(-Decades, 2 * Decades + 1)
        from digits in HundredthsOfDecade
        select double.Parse($"{digits}e{exponent - 2}", CultureInfo.InvariantCulture),
    ];

    /// <summary>The next round time, and no sooner than the first.</summary>
    public static double RoundAfter(double time)
    {
        int found = Round.BinarySearch(time);
        return time < FirstRound ? FirstRound : Round[found >= 0 ? found + 1 : ~found];
    }

    public static void Check(IReadOnlyList<double> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        bool valid = times.Count > 0 && times[0] >= 0 && double.IsFinite(times[^1]);
        for (int i = 1; valid && i < times.Count; i++)
            valid = times[i] > times[i - 1];
        if (!valid)
            throw new ArgumentException(Rule, nameof(times));
    }
}
