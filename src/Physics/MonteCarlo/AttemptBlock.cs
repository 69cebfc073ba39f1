using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>
/// The random numbers of a block of attempts. They depend only on the run and on the attempt's number, so no kernel,
/// width or interruption can change them. An attempt draws a user and a uniform u, and sets the spin to +1 if
/// 2βh > logit u, which is Glauber's rule. A rough logit, made in bulk, settles every case that is not close.
/// </summary>
internal sealed unsafe class AttemptBlock<TV> : IDisposable
    where TV : unmanaged, IVector<TV>
{
    public const int Size = 2048;

    // A float's bits are its logarithm to within 0.06, and cutting u to 31 bits adds at most 1/SmallestRoughU.
    private const double RoughLogitError = 0.1;
    private const int SmallestRoughU = 32;

    private readonly AlignedBuffer<uint> buffer = new(3 * Size);
    private readonly ulong stream;
    private readonly int users;
    private readonly double fieldPerLogit;
    private long number = -1;

    public AttemptBlock(ulong stream, int users, double beta)
    {
        (this.stream, this.users, fieldPerLogit) = (stream, users, users / (4 * beta));
        Margin = (int)Math.Min(RoughLogitError * fieldPerLogit + 3, 1 << 26);
    }

    /// <summary>Whether thresholds fit in 32 bits with room to spare. They do unless β is tiny.</summary>
    public bool ThresholdsFit => fieldPerLogit < 1 << 23;

    /// <summary>Whether this block's thresholds are within <see cref="Margin"/> of the truth. Very rarely an extreme u spoils them.</summary>
    public bool HasThresholds { get; private set; }

    /// <summary>The error of a threshold, with room for rounding a field to a whole number.</summary>
    public int Margin { get; }

    public int* Users => (int*)buffer.Start;

    /// <summary>The value of N·h/2 above which the spin becomes +1, roughly.</summary>
    public int* Thresholds => (int*)buffer.Start + 2 * Size;

    private uint* Uniforms => buffer.Start + Size;

    public void Load(long block)
    {
        if (block == number)
            return;
        number = block;
        RandomBits<TV>.Fill(SplitMix.Branch(stream, (ulong)block), (ulong*)buffer.Start, Size);
        HasThresholds = Shape() && ThresholdsFit;
    }

    /// <summary>The exact outcome of one attempt on a spin whose N·h/2 is <paramref name="halfField"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public bool SetsRight(int slot, double halfField)
    {
        double lead = halfField - Thresholds[slot];
        return HasThresholds && Math.Abs(lead) > Margin ? lead > 0 : SetsRightExactly(slot, halfField);
    }

    public void Dispose() => buffer.Dispose();

    private bool SetsRightExactly(int slot, double halfField)
    {
        uint coarse = Uniforms[slot];
        if (halfField == 0)
            return coarse < 1U << 31;

        // Only a close call needs u beyond its first 32 bits.
        double fine = new SplitMix(SplitMix.Branch(~stream, (ulong)(number * Size + slot))).Uniform();
        return halfField > fieldPerLogit * PortableLog.Of((coarse + fine) / (~coarse + (1 - fine)));
    }

    /// <summary>Turns random words into users and thresholds. False if some u is too extreme for a rough logit.</summary>
    [MethodImpl(Hot.Loop)]
    private bool Shape()
    {
        TV count = TV.Create((ulong)users), highHalves = TV.Create(~0UL << 32), largest = TV.Create(int.MaxValue);
        TV scale = TV.Create((float)(ThresholdsFit ? fieldPerLogit * 0.6931471805599453 / (1 << 23) : 0)), smallest = largest;
        TV* user = (TV*)Users, uniform = (TV*)Uniforms, threshold = (TV*)Thresholds;
        for (int i = 0; i < Size * 4 / sizeof(TV); i++)
        {
            var word = user[i];
            user[i] = TV.ShiftRight<ulong>(TV.MultiplyLowHalves(word, count), 32)
                | (TV.MultiplyLowHalves(TV.ShiftRight<ulong>(word, 32), count) & highHalves);

            TV u = TV.ShiftRight<uint>(uniform[i], 1), complement = u ^ largest;
            smallest = TV.Min<int>(smallest, TV.Min<int>(u, complement));
            var logit = TV.Subtract<int>(TV.Int32ToSingle(u), TV.Int32ToSingle(complement));
            threshold[i] = TV.SingleToInt32(TV.Multiply<float>(TV.Int32ToSingle(logit), scale));
        }

        return TV.Sum<int>(TV.ShiftRight<int>(TV.Subtract<int>(smallest, TV.Create(SmallestRoughU)), 31)) == 0;
    }
}
