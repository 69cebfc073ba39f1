using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CdmaSweep.Physics.Vectors;

/// <summary>Lists the set bits of whole 32-bit words, without branches.</summary>
internal static unsafe class SetBits
{
    // For each byte, the places of its set bits, padded to eight.
    private static readonly ushort[] Places =
    [
        .. Enumerable.Range(0, 256).SelectMany(value => Enumerable.Range(0, 8).OrderBy(bit => ~value >> bit & 1)).Select(bit => (ushort)bit),
    ];

    /// <summary>Writes the places and returns their count. They come in any order, and up to 32 more entries are overwritten.</summary>
    [MethodImpl(Hot.Loop)]
    public static int List(ReadOnlySpan<byte> bits, ushort* target)
    {
        ushort* next = target;
        if (Avx512Vbmi2.IsSupported)
        {
            // A 32-bit word, repeated, fills 16-bit lanes with its low and its high half in turn.
            Vector512<ushort> half = Vector512<ushort>.Indices & Vector512<ushort>.One, bit = Vector512<ushort>.Indices >> 1;
            Vector512<ushort> tests = Avx512BW.ShiftLeftLogicalVariable(Vector512<ushort>.One, bit), place = (half << 4) + bit;
            foreach (uint word in MemoryMarshal.Cast<byte, uint>(bits))
            {
                Avx512Vbmi2.Compress(default, Vector512.Equals(Vector512.Create(word).AsUInt16() & tests, tests), place).Store(next);
                next += (uint)BitOperations.PopCount(word);
                place += Vector512.Create<ushort>(32);
            }

            return (int)(next - target);
        }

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
