using System.Numerics;
using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>The spreading codes η, one bit per chip with 1 for +1. Each is padded with zeros to whole cache lines.</summary>
internal sealed unsafe class Codes : IDisposable
{
    private readonly AlignedBuffer<ulong> bits;

    private Codes(int users, int chips)
    {
        (Users, Chips, Words) = (users, chips, (chips + 511) / 512 * 8);
        bits = new AlignedBuffer<ulong>((long)users * Words);
        Ones = new int[users];
    }

    public int Users { get; }

    public int Chips { get; }

    /// <summary>The 64-bit words in one code, padding included.</summary>
    public int Words { get; }

    /// <summary>How many chips of each code are +1.</summary>
    public int[] Ones { get; }

    public ulong* this[int user]
    {
        [MethodImpl(Hot.Inline)]
        get => bits.Start + (long)user * Words;
    }

    public static Codes Draw<TV>(ulong key, int users, int chips)
        where TV : unmanaged, IVector<TV>
    {
        var codes = new Codes(users, chips);
        RandomBits<TV>.Fill(key, codes[0], (long)users * codes.Words);
        for (int user = 0; user < users; user++)
        {
            ulong* code = codes[user];
            for (int word = chips / 64; word < codes.Words; word++)
                code[word] &= word == chips / 64 ? (1UL << chips % 64) - 1 : 0;
            int ones = 0;
            for (ulong* word = code, end = code + codes.Words; word < end; word += 2)
                ones += BitOperations.PopCount(word[0]) + BitOperations.PopCount(word[1]);
            codes.Ones[user] = ones;
        }

        return codes;
    }

    /// <summary>N·J_jk = η_j·η_k.</summary>
    public int Correlation(int j, int k)
    {
        ulong* a = this[j], b = this[k];
        int differences = 0;
        for (int word = 0; word < Words; word++)
            differences += BitOperations.PopCount(a[word] ^ b[word]);
        return Chips - 2 * differences;
    }

    public void Dispose() => bits.Dispose();
}
