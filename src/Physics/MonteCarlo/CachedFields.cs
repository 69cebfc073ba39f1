using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>
/// Every user's field, kept up to date through rows of J, so that a rejected attempt costs one subtraction.
/// A right user's entry is N·h/2 − margin, and a wrong user's is N·h/2 + margin + 2^31. Either way,
/// entry − threshold is negative whenever the attempt could flip the spin.
/// </summary>
internal sealed unsafe class CachedFields<TV> : IDisposable
    where TV : unmanaged, IVector<TV>
{
    private readonly Couplings<TV> couplings;
    private readonly AlignedBuffer<int> entries;
    private readonly double[] bias;
    private readonly int margin;
    private readonly int vectors;

    public CachedFields(Configuration<TV> spins, int margin)
    {
        (couplings, bias, this.margin) = (spins.Disorder.Couplings, spins.Bias, margin);
        vectors = (spins.Users + 63) / 64 * 256 / sizeof(TV);
        entries = new AlignedBuffer<int>(couplings.Length).Cleared();
        for (int user = 0; user < spins.Users; user++)
        {
            long interference = spins.Wrong.Interference(user, Math.Min(user + 1, spins.Users - 1));
            entries.Start[user] = (int)interference + Offset(user, spins.Wrong.Members[user]);
        }
    }

    /// <summary>Whether rows fit in 16 bits, and entries in 31 for every configuration.</summary>
    public static bool Fit(Configuration<TV> spins) =>
        spins.Disorder.Key is { Chips: < 1 << 15 } key && (long)key.Users * key.Chips <= 1 << 30 && Array.TrueForAll(spins.Bias, bias => Math.Abs(bias) < 1 << 27);

    /// <summary>The first attempt from <paramref name="slot"/> on that is not a certain rejection, or <paramref name="end"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public int SkipRejections(int* users, int* thresholds, int slot, int end)
    {
        int* entry = entries.Start;
        uint* user = (uint*)users + slot, last = (uint*)users + end;
        int* threshold = thresholds + slot;
        for (; user + 8 <= last; user += 8, threshold += 8)
        {
            if ((Pair(entry, user, threshold, 0) | Pair(entry, user, threshold, 2) | Pair(entry, user, threshold, 4) | Pair(entry, user, threshold, 6)) >= 0)
                continue;

            // Found without branches, which would be mispredicted.
            uint suspects = 0;
            for (int i = 0; i < 8; i++)
                suspects |= (uint)(entry[user[i]] - threshold[i]) >> 31 << i;
            return (int)(user - (uint*)users) + System.Numerics.BitOperations.TrailingZeroCount(suspects);
        }

        while (user < last && entry[*user] - *threshold >= 0)
        {
            user++;
            threshold++;
        }

        return (int)(user - (uint*)users);
    }

    [MethodImpl(Hot.Inline)]
    public long Interference(int user, bool isWrong) => entries.Start[user] - Offset(user, isWrong);

    [MethodImpl(Hot.Loop)]
    public void Flip(int user, bool becomesWrong)
    {
        short* row = couplings.Row(user);
        TV* entry = (TV*)entries.Start, end = entry + vectors;
        if (becomesWrong)
        {
            for (; entry < end; entry += 2, row += sizeof(TV) / 2)
            {
                entry[0] = TV.Add<int>(entry[0], TV.LoadWidened(row));
                entry[1] = TV.Add<int>(entry[1], TV.LoadWidened(row + sizeof(TV) / 4));
            }
        }
        else
        {
            for (; entry < end; entry += 2, row += sizeof(TV) / 2)
            {
                entry[0] = TV.Subtract<int>(entry[0], TV.LoadWidened(row));
                entry[1] = TV.Subtract<int>(entry[1], TV.LoadWidened(row + sizeof(TV) / 4));
            }
        }

        entries.Start[user] += Offset(user, becomesWrong) - Offset(user, !becomesWrong);
    }

    public void Dispose() => entries.Dispose();

    [MethodImpl(Hot.Inline)]
    private static int Pair(int* entry, uint* user, int* threshold, int at)
    {
        ulong both = *(ulong*)(user + at);
        return (entry[(uint)both] - threshold[at]) | (entry[both >> 32] - threshold[at + 1]);
    }

    [MethodImpl(Hot.Inline)]
    private int Offset(int user, bool isWrong) => double.ConvertToIntegerNative<int>(bias[user]) + (isWrong ? margin + int.MinValue : -margin);
}
