using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>One whole number per chip.</summary>
internal abstract class ChipVector : IDisposable
{
    /// <summary>The dot product with a user's code. The code of <paramref name="upcoming"/> is fetched meanwhile.</summary>
    public abstract long Project(int user, int upcoming);

    /// <summary>Adds a user's code, times ±1.</summary>
    public abstract void Add(int user, int sign);

    /// <summary>The largest magnitude of any chip.</summary>
    public abstract int Largest();

    public abstract void CopyTo(Span<int> chips);

    public abstract void CopyFrom(ReadOnlySpan<int> chips);

    public abstract void Dispose();
}

/// <summary>
/// Chips in lanes of <typeparamref name="T"/>. Read in the same lanes, a vector of code bits holds 8, 16 or 32 chips
/// per lane. Storing the values by [vector][bit][lane] lines them up with it, so one bit test masks one whole add.
/// </summary>
internal sealed unsafe class ChipVector<TV, T>(Codes codes) : ChipVector
    where TV : unmanaged, IVector<TV>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly AlignedBuffer<T> values = new AlignedBuffer<T>(codes.Words * 64L).Cleared();
    private readonly int vectors = (codes.Chips + 8 * sizeof(TV) - 1) / (8 * sizeof(TV));
    private long total;

    private static int LaneBits => 8 * sizeof(T);

    [MethodImpl(Hot.Loop)]
    public override long Project(int user, int upcoming)
    {
        TV* code = (TV*)codes[user], end = code + vectors, next = (TV*)codes[upcoming], value = (TV*)values.Start;
        TV bit0 = Bit(0), bit1 = Bit(1), bit2 = Bit(2), bit3 = Bit(3), wide = default;
        for (; code < end; code++, next++)
        {
            if (Sse.IsSupported)
                Sse.Prefetch0(next);
            TV bits = *code, even = default, odd = default;
            if (sizeof(T) == 1)
            {
                wide = AddWidened(wide, TV.Add<short>(SumOfFourBytes(bits, value, bit0), SumOfFourBytes(TV.ShiftRight<short>(bits, 4), value + 4, bit0)));
                value += 8;
                continue;
            }

            for (int group = 0; group < LaneBits / 8; group++, value += 8)
            {
                even = TV.AddWhere<T>(TV.AddWhere<T>(even, value[0], bits, bit0), value[2], bits, bit2);
                odd = TV.AddWhere<T>(TV.AddWhere<T>(odd, value[1], bits, bit1), value[3], bits, bit3);
                bits = TV.ShiftRight<T>(bits, 4);
                even = TV.AddWhere<T>(TV.AddWhere<T>(even, value[4], bits, bit0), value[6], bits, bit2);
                odd = TV.AddWhere<T>(TV.AddWhere<T>(odd, value[5], bits, bit1), value[7], bits, bit3);
                bits = TV.ShiftRight<T>(bits, 4);
            }

            wide = AddWidened(wide, TV.Add<T>(even, odd));
        }

        return 2 * (sizeof(T) <= 2 ? TV.Sum<int>(wide) : TV.Sum<long>(wide)) - total;
    }

    [MethodImpl(Hot.Loop)]
    public override void Add(int user, int sign)
    {
        TV* code = (TV*)codes[user], end = code + vectors, value = (TV*)values.Start;
        TV down = TV.Create(T.CreateTruncating(-sign)), up = TV.Create(T.CreateTruncating(2 * sign));
        TV bit0 = Bit(0), bit1 = Bit(1), bit2 = Bit(2), bit3 = Bit(3);
        for (; code < end; code++)
        {
            var bits = *code;
            for (int group = 0; group < LaneBits / 4; group++, value += 4)
            {
                value[0] = TV.AddWhere<T>(TV.Add<T>(down, value[0]), up, bits, bit0);
                value[1] = TV.AddWhere<T>(TV.Add<T>(down, value[1]), up, bits, bit1);
                value[2] = TV.AddWhere<T>(TV.Add<T>(down, value[2]), up, bits, bit2);
                value[3] = TV.AddWhere<T>(TV.Add<T>(down, value[3]), up, bits, bit3);
                bits = TV.ShiftRight<uint>(bits, 4);
            }
        }

        total += sign * (2L * codes.Ones[user] - codes.Chips);
    }

    [MethodImpl(Hot.Loop)]
    public override int Largest()
    {
        // Adding codes also moves the padding, which nothing reads.
        for (uint chip = (uint)codes.Chips; chip < vectors * 8 * sizeof(TV); chip++)
            values.Start[PlaceOf(chip)] = T.Zero;

        TV least = default;
        for (TV* value = (TV*)values.Start, end = value + vectors * LaneBits; value < end; value++)
            least = TV.Min<T>(least, TV.Min<T>(*value, TV.Subtract<T>(default, *value)));
        var lanes = least;
        int largest = 0;
        for (int lane = 0; lane < sizeof(TV) / sizeof(T); lane++)
            largest = Math.Max(largest, -int.CreateTruncating(((T*)&lanes)[lane]));
        return largest;
    }

    public override void CopyTo(Span<int> chips)
    {
        for (int chip = 0; chip < chips.Length; chip++)
            chips[chip] = int.CreateTruncating(values.Start[PlaceOf((uint)chip)]);
    }

    public override void CopyFrom(ReadOnlySpan<int> chips)
    {
        total = 0;
        for (int chip = 0; chip < chips.Length; chip++)
        {
            values.Start[PlaceOf((uint)chip)] = T.CreateTruncating(chips[chip]);
            total += chips[chip];
        }
    }

    public override void Dispose() => values.Dispose();

    [MethodImpl(Hot.Inline)]
    private static uint PlaceOf(uint chip)
    {
        uint within = chip % (uint)(8 * sizeof(TV));
        return chip - within + within % (uint)LaneBits * (uint)(sizeof(TV) / sizeof(T)) + within / (uint)LaneBits;
    }

    /// <summary>Bytes would overflow under masked adds, so they are multiplied by their bits into 16-bit lanes.</summary>
    [MethodImpl(Hot.Inline)]
    private static TV SumOfFourBytes(TV bits, TV* value, TV one) => TV.Add<short>(
        TV.Add<short>(TV.AddWeightedBytes(bits & one, value[0]), TV.AddWeightedBytes(TV.ShiftRight<short>(bits, 1) & one, value[1])),
        TV.Add<short>(TV.AddWeightedBytes(TV.ShiftRight<short>(bits, 2) & one, value[2]), TV.AddWeightedBytes(TV.ShiftRight<short>(bits, 3) & one, value[3])));

    [MethodImpl(Hot.Inline)]
    private static TV Bit(int index) => TV.Create(T.One << index);

    [MethodImpl(Hot.Inline)]
    private static TV AddWidened(TV wide, TV narrow) => sizeof(T) <= 2
        ? TV.Add<int>(wide, TV.AddPairs(narrow))
        : TV.Add<long>(wide, TV.Add<long>(TV.ShiftRight<long>(narrow, 32), TV.ShiftRight<long>(TV.ShiftLeft<long>(narrow, 32), 32)));
}
