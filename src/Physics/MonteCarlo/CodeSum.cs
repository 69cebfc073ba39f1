using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>
/// The sum of the codes of a set of users. Over the wrong users it is ρ = η(σ⁰ − σ)/2, and the residual
/// y − ησ is 2ρ + ν. It uses 16-bit lanes for as long as a sum of sixteen chips provably fits in them.
/// </summary>
internal sealed class CodeSum<TV>(Codes codes) : IDisposable
    where TV : unmanaged, IVector<TV>
{
    private const int LargestNarrowChip = short.MaxValue / 16;
    private const int MostNarrowChips = 1 << 20;

    private readonly bool[] members = new bool[codes.Users];
    private readonly int[] chips = new int[codes.Chips];
    private ChipVector vector = codes.Chips <= MostNarrowChips ? new ChipVector<TV, short>(codes) : new ChipVector<TV, int>(codes);
    private int changesUntilCheck = LargestNarrowChip;

    public ReadOnlySpan<bool> Members => members;

    /// <summary>Σ_j N·J_kj over the members j other than k.</summary>
    public long Interference(int user, int upcoming) => vector.Project(user, upcoming) - (members[user] ? codes.Chips : 0);

    public void Toggle(int user)
    {
        vector.Add(user, (members[user] = !members[user]) ? 1 : -1);
        if (--changesUntilCheck == 0)
            CheckRange();
    }

    public void SetMembers(ReadOnlySpan<bool> wanted)
    {
        for (int user = 0; (user += wanted[user..].CommonPrefixLength(Members[user..])) < members.Length;)
            Toggle(user);
    }

    /// <summary>The sum in chip order, valid until the next change.</summary>
    public ReadOnlySpan<int> Chips()
    {
        vector.CopyTo(chips);
        return chips;
    }

    public void Dispose() => vector.Dispose();

    private void CheckRange()
    {
        int largest = 0;
        foreach (int chip in Chips())
            largest = Math.Max(largest, Math.Abs(chip));

        // Each change moves a chip by one.
        changesUntilCheck = vector is ChipVector<TV, int> ? int.MaxValue : LargestNarrowChip - largest;
        if (changesUntilCheck > 64)
            return;
        vector.Dispose();
        vector = new ChipVector<TV, int>(codes);
        vector.CopyFrom(chips);
        changesUntilCheck = int.MaxValue;
    }
}
