using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CdmaSweep.Physics.Vectors;

internal static unsafe class Cache
{
    /// <summary>Asks the processor for memory that will be needed soon.</summary>
    [MethodImpl(Hot.Inline)]
    public static void FetchLine(void* place)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(place);
    }
}
