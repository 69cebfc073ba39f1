using System.Runtime.InteropServices;

namespace CdmaSweep.Physics.Vectors;

/// <summary>
/// Uncleared memory on a cache line's boundary, outside the garbage-collected heap. A realisation lasts
/// milliseconds and uses megabytes; as arrays, those would cost more in collections than in physics.
/// </summary>
internal sealed unsafe class AlignedBuffer<T> : IDisposable
    where T : unmanaged
{
    private readonly long length;

    public AlignedBuffer(long length)
    {
        this.length = length;
        Start = (T*)HugePages.Allocate((nuint)(length * sizeof(T)));
    }

    public T* Start { get; private set; }

    public Span<T> Span => new(Start, checked((int)length));

    public AlignedBuffer<T> Cleared()
    {
        NativeMemory.Clear(Start, (nuint)(length * sizeof(T)));
        return this;
    }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }
}
