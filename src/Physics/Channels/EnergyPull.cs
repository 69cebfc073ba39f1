using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Randomness;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Channels;

/// <summary>
/// Draws a configuration uniformly at a given overlap and energy. Metropolis exchanges of a right and a wrong user
/// keep M fixed, while a stiff quadratic bias drags the total misfit U = |y − ησ|²/2N to its goal and holds it there.
/// </summary>
internal sealed class EnergyPull
{
    private const int PullSweeps = 30;
    private const int MixSweeps = 20;
    private const int FewestExchangesPerSweep = 200;

    // The bias is a Gaussian in U of width w = flipSize/4, and this is flipSize²/2w².
    private const double Stiffness = 8;

    // No uniform number is as small as exp(−40), so none is drawn.
    private const double HopelessCost = 40;

    // A run gives up if, after the pull, it is still ten flips and a tenth of the whole way from its goal.
    private const double HopelessFlips = 10;
    private const double PartsOfTheWay = 10;

    private readonly ISpins spins;
    private readonly int[] wrong;
    private readonly int[] right;
    private readonly int exchangesPerSweep;

    // The size of the change in U that one flip makes.
    private readonly double flipSize;
    private SplitMix random;
    private double misfit;

    public EnergyPull(ISpins spins, SplitMix random)
    {
        this.spins = spins;
        this.random = random;
        wrong = [.. Enumerable.Range(0, spins.Key.Users).Where(user => spins.WrongUsers[user])];
        right = [.. Enumerable.Range(0, spins.Key.Users).Where(user => !spins.WrongUsers[user])];
        exchangesPerSweep = wrong.Length == 0 || right.Length == 0 ? 0 : ExchangesPerSweep(spins.Key.Users);
        flipSize = Math.Sqrt(spins.Channel.Alpha * spins.Channel.S);
        misfit = spins.Key.Users * spins.Misfit();
    }

    public static long Exchanges(int users) => (long)(PullSweeps + MixSweeps) * ExchangesPerSweep(users);

    /// <summary>
    /// Whether U ends within one flip's worth of its goal. The goal is a misfit, since E − F scatters with |y|².
    /// </summary>
    public bool Reach<T>(T exchanges, double epsilon, CancellationToken stop)
        where T : IExchanges
    {
        double from = misfit;
        double goal = spins.Key.Users * epsilon + spins.Key.Chips * spins.Channel.S / 2;
        if (goal < 0)
            return false;

        double hopelessGap = Math.Max(HopelessFlips * flipSize, Math.Abs(from - goal) / PartsOfTheWay);

        for (int sweep = 0; sweep < PullSweeps + MixSweeps; sweep++)
        {
            stop.ThrowIfCancellationRequested();
            Sweep(exchanges, sweep, from, goal);
            if (sweep >= PullSweeps && Math.Abs(misfit - goal) > hopelessGap)
                return false;
        }

        return Math.Abs(misfit - goal) <= flipSize;
    }

    private static int ExchangesPerSweep(int users) => Math.Max(users, FewestExchangesPerSweep);

    /// <summary>Whether −ln u is below a cost. The exponent of u settles most cases.</summary>
    [MethodImpl(Hot.Inline)]
    private static bool Rejects(double u, double cost) =>
        cost > PortableLog.BoundOnMinus(u) || -PortableLog.Of(u) < cost;

    [MethodImpl(Hot.Loop)]
    private void Sweep<T>(T exchanges, int sweep, double from, double goal)
        where T : IExchanges
    {
        var (draws, present) = (random, misfit);
        double hopelessSquare = HopelessCost / Stiffness * flipSize * flipSize;
        for (int i = 0; i < exchangesPerSweep; i++)
        {
            // The last part of the way is the hardest, so the pull slows down.
            double remaining = sweep >= PullSweeps ? 0 : 1 - (sweep + (double)i / exchangesPerSweep) / PullSweeps;
            double target = goal + (from - goal) * remaining * remaining;
            ref int j = ref wrong[draws.Below(wrong.Length)];
            ref int k = ref right[draws.Below(right.Length)];
            double gap = target - present;
            if (exchanges.IsSurelyBeyond(j, k, gap, Math.Sqrt(hopelessSquare + gap * gap)))
                continue;

            double proposed = present + exchanges.ChangeOnExchange(j, k);

            // (proposed − target)² − (present − target)², factorised.
            double cost = Stiffness * (proposed - present) * (proposed + present - 2 * target) / (flipSize * flipSize);
            if (cost > HopelessCost || (cost > 0 && Rejects(draws.Uniform(), cost)))
                continue;

            exchanges.Exchange(j, k);
            (j, k, present) = (k, j, proposed);
        }

        (random, misfit) = (draws, present);
    }
}
