using System.Numerics;
using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>
/// Rows of N·J with a zero diagonal, each made when its user first flips. A row counts, for all users at once,
/// the chips where both codes are +1: the codes are transposed, and carry-save adders sum them bit by bit.
/// </summary>
internal sealed unsafe class Couplings<TV> : IDisposable
    where TV : unmanaged, IVector<TV>
{
    private const int Planes = 15;

    private readonly Codes codes;
    private readonly int panelLength;
    private readonly int capacity;
    private readonly int[] slotOf;
    private readonly AlignedBuffer<TV> transposed;
    private readonly AlignedBuffer<short> twiceOnes;
    private readonly AlignedBuffer<ushort> chosenChips;
    private readonly AlignedBuffer<short> rows;

    /// <param name="codes">Codes of fewer than 2^15 chips.</param>
    /// <param name="memory">Bytes for rows. Rows that do not fit are made again at each use.</param>
    public Couplings(Codes codes, long memory)
    {
        this.codes = codes;
        Length = (codes.Users + 511) / 512 * 512;
        capacity = (int)Math.Min(codes.Users, memory / (2L * Length));
        slotOf = new int[codes.Users];
        rows = new AlignedBuffer<short>((capacity + 1L) * Length);
        chosenChips = new AlignedBuffer<ushort>(codes.Chips + 32);
        twiceOnes = new AlignedBuffer<short>(Length).Cleared();
        for (int user = 0; user < codes.Users; user++)
            twiceOnes.Start[user] = (short)(2 * codes.Ones[user]);

        // One panel for each vector of users. It holds every chip, and then a blank to pad sums with.
        panelLength = codes.Words * 64 + 1;
        transposed = new AlignedBuffer<TV>((long)panelLength * (Length / UsersPerVector));
        for (int first = 0; first < Length; first += UsersPerVector)
            Panel(first)[panelLength - 1] = default;
        Transpose();
    }

    /// <summary>The length of a row: N, padded.</summary>
    public int Length { get; }

    public int RowsKept { get; private set; }

    private static int UsersPerVector => 8 * sizeof(TV);

    public short* Row(int user)
    {
        // Slot 0 is scratch space.
        if (slotOf[user] == 0)
        {
            slotOf[user] = RowsKept < capacity ? ++RowsKept : 0;
            Make(user, rows.Start + (long)slotOf[user] * Length);
        }

        return rows.Start + (long)slotOf[user] * Length;
    }

    public void Dispose()
    {
        transposed.Dispose();
        twiceOnes.Dispose();
        chosenChips.Dispose();
        rows.Dispose();
    }

    [MethodImpl(Hot.Inline)]
    private TV* Panel(int user) => transposed.Start + (long)panelLength * (user / UsersPerVector);

    /// <summary>Bit b of 16-bit lane l holds user b·lanes + l, so that <see cref="Unpack"/> writes users in order.</summary>
    private static int UserAtBit(int position)
    {
        int within = position % UsersPerVector;
        return position - within + within % 16 * (sizeof(TV) / 2) + within / 16;
    }

    /// <summary>Transposes 64 × 64 blocks by swapping ever smaller quadrants, one block in each 64-bit lane.</summary>
    [MethodImpl(Hot.Loop)]
    private void Transpose()
    {
        TV* block = stackalloc TV[64];
        for (int userWord = 0; userWord < Length / 64; userWord++)
        {
            for (int chipWord = 0; chipWord < codes.Words; chipWord += sizeof(TV) / 8)
            {
                for (int i = 0; i < 64; i++)
                {
                    int user = UserAtBit(userWord * 64 + i);
                    block[i] = user < codes.Users ? *(TV*)(codes[user] + chipWord) : default;
                }

                ulong mask = uint.MaxValue;
                for (int span = 32; span > 0; span /= 2, mask ^= mask << span)
                {
                    for (int i = 0; i < 64; i = (i + span + 1) & ~span)
                    {
                        var swap = (TV.ShiftRight<ulong>(block[i], span) ^ block[i + span]) & TV.Create(mask);
                        block[i] ^= TV.ShiftLeft<ulong>(swap, span);
                        block[i + span] ^= swap;
                    }
                }

                ulong* target = (ulong*)(Panel(userWord * 64) + chipWord * 64) + userWord % (sizeof(TV) / 8);
                for (int lane = 0; lane < sizeof(TV) / 8; lane++)
                {
                    for (int i = 0; i < 64; i++, target += sizeof(TV) / 8)
                        *target = ((ulong*)(block + i))[lane];
                }
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Make(int user, short* row)
    {
        ushort* chips = chosenChips.Start;
        int count = SetBits.List(new ReadOnlySpan<byte>(codes[user], (codes.Chips + 31) / 32 * 4), chips);
        int planeCount = BitOperations.Log2((uint)count) + 1;
        new Span<ushort>(chips + count, 32).Fill((ushort)(panelLength - 1));

        TV* planes = stackalloc TV[Planes];
        for (int first = 0; first < Length; first += UsersPerVector)
        {
            CountBits(Panel(first), chips, count, planes, planeCount);
            Unpack(planes, planeCount, codes.Chips - 2 * codes.Ones[user], (TV*)(twiceOnes.Start + first), (TV*)(row + first));
        }

        row[user] = 0;
    }

    /// <summary>Harley and Seal's adder tree. Plane i receives bit i of each user's count.</summary>
    [MethodImpl(Hot.Loop)]
    private static void CountBits(TV* panel, ushort* chips, int count, TV* planes, int planeCount)
    {
        for (int plane = 5; plane < planeCount; plane++)
            planes[plane] = default;

        TV units = default, twos = default, fours = default, eights = default, sixteens = default;
        for (ushort* at = chips, end = chips + count; at < end; at += 32)
        {
            eights = TV.CarrySave(AddEight(panel, at, ref units, ref twos, ref fours), AddEight(panel, at + 8, ref units, ref twos, ref fours), eights, out var first);
            eights = TV.CarrySave(AddEight(panel, at + 16, ref units, ref twos, ref fours), AddEight(panel, at + 24, ref units, ref twos, ref fours), eights, out var second);
            sixteens = TV.CarrySave(first, second, sixteens, out var carry);
            for (TV* plane = planes + 5, last = planes + planeCount; plane < last; plane++)
            {
                var before = *plane;
                *plane = before ^ carry;
                carry &= before;
            }
        }

        planes[0] = units;
        planes[1] = twos;
        planes[2] = fours;
        planes[3] = eights;
        planes[4] = sixteens;
    }

    [MethodImpl(Hot.Inline)]
    private static TV AddEight(TV* panel, ushort* at, ref TV units, ref TV twos, ref TV fours)
    {
        // Inputs are added among themselves first, so that the running sums wait for little.
        var low = TV.CarrySave(panel[at[0]], panel[at[1]], panel[at[2]], out var a);
        var high = TV.CarrySave(panel[at[3]], panel[at[4]], panel[at[5]], out var b);
        low = TV.CarrySave(low, high, panel[at[6]], out var c);
        units = TV.CarrySave(low, panel[at[7]], units, out var d);
        twos = TV.CarrySave(TV.CarrySave(a, b, c, out var e), d, twos, out var f);
        fours = TV.CarrySave(e, f, fours, out var carry);
        return carry;
    }

    /// <summary>η_j·η_k = p − 2·ones_k − 2·ones_j + 4·count. The terms may wrap around, but the sum fits.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Unpack(TV* planes, int planeCount, int constant, TV* twiceOnes, TV* row)
    {
        TV start = TV.Create((short)constant), bit0 = TV.Create<short>(1), bit1 = TV.Create<short>(2), bit2 = TV.Create<short>(4), bit3 = TV.Create<short>(8);
        for (int group = 0; group < 4; group++, twiceOnes += 4, row += 4)
        {
            TV a = TV.Subtract<short>(start, twiceOnes[0]), b = TV.Subtract<short>(start, twiceOnes[1]);
            TV c = TV.Subtract<short>(start, twiceOnes[2]), d = TV.Subtract<short>(start, twiceOnes[3]), weight = bit2;
            for (TV* plane = planes, last = planes + planeCount; plane < last; plane++, weight = TV.Add<short>(weight, weight))
            {
                var bits = *plane;
                *plane = TV.ShiftRight<short>(bits, 4);
                a = TV.AddWhere<short>(a, weight, bits, bit0);
                b = TV.AddWhere<short>(b, weight, bits, bit1);
                c = TV.AddWhere<short>(c, weight, bits, bit2);
                d = TV.AddWhere<short>(d, weight, bits, bit3);
            }

            row[0] = a;
            row[1] = b;
            row[2] = c;
            row[3] = d;
        }
    }
}
