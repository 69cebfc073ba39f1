namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>How a run finds the field on a user.</summary>
internal enum Kernel
{
    /// <summary>Begin with the residual, and change to cached fields once that pays.</summary>
    Automatic,

    /// <summary>One masked dot product per attempt. J never exists.</summary>
    Residual,

    /// <summary>One subtraction per attempt, and one row of J per flip.</summary>
    Cached,
}

/// <summary>
/// Decides when a run should change to cached fields. It goes by the flip rate that the run shows,
/// which sums up α, β, β_s and the start. Costs are in processor cycles, from the kernel benchmark.
/// </summary>
internal sealed class KernelChoice(DisorderKey key, Tuning tuning)
{
    private readonly double narrowness = Math.Pow(512.0 / (int)tuning.Width, 1.5);

    private double AttemptCost => 22 + narrowness * key.Chips / 40.0;

    private double FlipCost => 100 + Math.Sqrt(narrowness) * key.Users / 9.0;

    private double RowCost => 500 + key.Chips + narrowness * key.Users * (key.Chips + 500.0) / 700;

    /// <param name="flipRate">Flips per attempt, lately.</param>
    /// <param name="done">Attempts so far.</param>
    /// <param name="remaining">Attempts to come.</param>
    /// <param name="rowsKept">Rows of J that earlier runs left, or null if the codes are not yet transposed.</param>
    public bool CachePays(double flipRate, long done, long remaining, int? rowsKept)
    {
        double users = key.Users, missing = 1 - (rowsKept ?? 0) / users;
        double homeless = Math.Max(0, 1 - tuning.CouplingMemory / (2 * users * users));
        double savedPerAttempt = AttemptCost - 2 - flipRate * (FlipCost - AttemptCost + homeless * RowCost);
        double newRows = users * missing * (1 - Math.Exp(-flipRate * remaining / (2 * users)));
        double setUp = users * AttemptCost + (rowsKept is null ? users * key.Chips / 15 : 0);
        if (remaining * savedPerAttempt < setUp + newRows * RowCost)
            return false;

        // Most users that flip early never flip again. Waiting spares their rows, but must not cost more than those.
        return flipRate * missing * RowCost / 3 < savedPerAttempt || done * savedPerAttempt > newRows * RowCost / 4;
    }
}
