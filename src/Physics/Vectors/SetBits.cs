using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CdmaSweep.Physics.Vectors;

/// <summary>Lists the set bits of a bit string, a byte at a time and without branches.</summary>
internal static unsafe class SetBits
{
    // For each byte, the places of its set bits, padded to eight.
    private static readonly ushort[] Places =
    [
        .. Enumerable.Range(0, 256).SelectMany(value => Enumerable.Range(0, 8).OrderBy(bit => ~value >> bit & 1)).Select(bit => (ushort)bit),
    ];

    /// <summary>Writes the places and returns their count. Up to eight more entries are overwritten.</summary>
    [MethodImpl(Hot.Loop)]
    public static int List(ReadOnlySpan<byte> bits, ushort* target)
    {
        ushort* next = target;
        Vector128<ushort> first = default, eight = Vector128.Create<ushort>(8);
        fixed (ushort* places = Places)
        {
            foreach (nuint value in bits)
            {
                (first + Vector128.Load(places + 8 * value)).Store(next);
                next += (uint)BitOperations.PopCount(value);
                first += eight;
            }
        }

        return (int)(next - target);
    }
}
