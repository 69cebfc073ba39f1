namespace CdmaSweep.Contracts.Sweeps;

/// <summary>What one run takes. Seconds are for a nominal core; their users scale them by what they measure.</summary>
internal static class RunCost
{
    public static int ValuesPerTime(Method method) => method == Method.Drt ? 6 : 3;

    public static long ResultBytes(Method method, int times) => 48 + 8L * ValuesPerTime(method) * times;

    public static double Seconds(Point point, double[] times)
    {
        if (point.Method == Method.Drt)
            return 2.5e-3 + 2e-5 * times.Length;

        double n = point.Users, p = point.Chips, attempts = n * times[^1];
        double dotProduct = 1e-8 + 1.3e-11 * p * (n * p > 2e8 ? 1.3 : 1);
        double setUp = 1e-5 + 8 * n * dotProduct + times.Length * 2e-9 * (n + p);
        double dynamics = attempts * dotProduct;
        if (CanCacheFields(point))
            dynamics = Math.Min(dynamics, 8 * n * dotProduct + 5e-13 * n * n * p + attempts * (8e-10 + 3e-13 * n));
        return setUp + dynamics + (point.Start.Kind == StartKind.Energy ? 50 * Math.Max(n, 200) * 5 * dotProduct : 0);
    }

    /// <summary>The least that will do, with room to transpose small codes. It never falls as N or α grows.</summary>
    public static long MemoryBytes(Point point, int times)
    {
        long codes = (long)point.Users * ((point.Chips + 511) / 512) * 64;
        return codes + Math.Min(codes, 160_000_000) + 64L * (point.Users + point.Chips) + 256L * times;
    }

    /// <summary>All rows of J, where they can be used at all.</summary>
    public static long CouplingBytes(Point point) => CanCacheFields(point) ? 2L * point.Users * (point.Users + 512) : 0;

    private static bool CanCacheFields(Point point) => point.Chips < 1 << 15 && (long)point.Users * point.Chips <= 1 << 30;
}
