using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>
/// The sum of the codes of a set of users. Over the wrong users it is ρ = η(σ⁰ − σ)/2, and the residual
/// y − ησ is 2ρ + ν. It is kept in the narrowest lanes that provably hold it, since those are the fastest.
/// </summary>
internal sealed class CodeSum<TV>(Codes codes) : IDisposable
    where TV : unmanaged, IVector<TV>
{
    // Sixteen 16-bit chips are summed before widening, and 32-bit totals are safe up to this many chips.
    private const int LargestByte = sbyte.MaxValue, LargestShort = short.MaxValue / 16, MostNarrowChips = 1 << 20;

    private readonly bool[] members = new bool[codes.Users];
    private readonly int[] chips = new int[codes.Chips];
    private ChipVector vector = codes.Chips <= MostNarrowChips ? new ChipVector<TV, sbyte>(codes) : new ChipVector<TV, int>(codes);
    private int limit = codes.Chips <= MostNarrowChips ? LargestByte : int.MaxValue;
    private int changesUntilCheck = LargestByte;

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
        // It takes more room to move to narrower lanes than to stay in them, so that it does not go back and forth.
        int largest = vector.Largest();
        bool Suits(int candidate) => codes.Chips <= MostNarrowChips && largest <= candidate - (candidate == limit ? candidate / 12 : candidate / 4);
        int best = Suits(LargestByte) ? LargestByte : Suits(LargestShort) ? LargestShort : int.MaxValue;
        if (best != limit)
        {
            vector.CopyTo(chips);
            vector.Dispose();
            vector = best == LargestByte ? new ChipVector<TV, sbyte>(codes) : best == LargestShort ? new ChipVector<TV, short>(codes) : new ChipVector<TV, int>(codes);
            vector.CopyFrom(chips);
            limit = best;
        }

        // Each change moves a chip by one.
        changesUntilCheck = Math.Min(limit - largest, 128);
    }
}
