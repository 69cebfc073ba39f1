namespace CdmaSweep.Contracts.Sweeps;

/// <summary>The decoder's errors in a result, by the places of <see cref="Point.UsersByGroup"/>.</summary>
internal static class DecoderErrors
{
    /// <summary>Of all users at place 0, and then of each group.</summary>
    public static double ErrorRate(this RunResult result, int place) =>
        place == 0 ? result.DecoderErrorRate : result.GroupErrorRates[place - 1];

    /// <summary>Twice the errors among so many users, since a tie is half of one.</summary>
    public static int HalfErrors(this RunResult result, int place, int users) =>
        (int)Math.Round(2 * result.ErrorRate(place) * users);
}
