using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>Random bits in bulk, from eight interleaved xoshiro256++ generators (Blackman and Vigna) whatever the width.</summary>
internal static unsafe class RandomBits<TV>
    where TV : unmanaged, IVector<TV>
{
    private const int Generators = 8;

    /// <summary>Fills <paramref name="words"/> 64-bit words, a multiple of eight.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Fill(ulong key, ulong* target, long words)
    {
        ulong* seeds = stackalloc ulong[4 * Generators];
        var seeder = new SplitMix(key);
        for (int i = 0; i < 4 * Generators; i++)
            seeds[i] = seeder.Next();

        for (int lane = 0; lane < Generators; lane += sizeof(TV) / 8)
        {
            TV s0 = *(TV*)(seeds + lane), s1 = *(TV*)(seeds + Generators + lane);
            TV s2 = *(TV*)(seeds + 2 * Generators + lane), s3 = *(TV*)(seeds + 3 * Generators + lane);
            for (long i = lane; i < words; i += Generators)
            {
                *(TV*)(target + i) = TV.Add<ulong>(TV.RotateLeft(TV.Add<ulong>(s0, s3), 23), s0);
                var shifted = TV.ShiftLeft<ulong>(s1, 17);
                s2 ^= s0;
                s3 ^= s1;
                s1 ^= s2;
                s0 ^= s3;
                s2 ^= shifted;
                s3 = TV.RotateLeft(s3, 45);
            }
        }
    }
}
