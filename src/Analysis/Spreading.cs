namespace CdmaSweep.Analysis;

internal static class Spreading
{
    /// <summary>At most so many of the items, evenly spread, with both ends. One alone is the middle one.</summary>
    public static List<T> Spread<T>(this IReadOnlyList<T> items, int most)
    {
        if (items.Count <= most)
            return [.. items];
        if (most == 1)
            return [items[items.Count / 2]];
        int last = items.Count - 1;
        return [.. Enumerable.Range(0, most).Select(i => items[(int)Math.Round((double)i * last / (most - 1))])];
    }
}
