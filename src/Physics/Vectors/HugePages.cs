using System.Runtime.InteropServices;

namespace CdmaSweep.Physics.Vectors;

/// <summary>Asks Linux for 2 MiB pages. Codes are read in random order, so with small pages nearly every read misses the page table's cache.</summary>
internal static unsafe partial class HugePages
{
    private const nuint Size = 2 << 20;
    private const int AdviseHuge = 14;

    /// <summary>Memory for <see cref="NativeMemory.AlignedFree"/>, on a cache line's boundary at least.</summary>
    public static void* Allocate(nuint bytes)
    {
        // Smaller blocks are better off being reused by the allocator, without being cleared again.
        if (bytes < 8 * Size || !OperatingSystem.IsLinux())
            return NativeMemory.AlignedAlloc(bytes, 64);

        // It is only advice, so a refusal does no harm.
        void* start = NativeMemory.AlignedAlloc(bytes, Size);
        _ = Advise(start, bytes, AdviseHuge);
        return start;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
