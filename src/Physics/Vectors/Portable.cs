using System.Runtime.CompilerServices;

namespace CdmaSweep.Physics.Vectors;

/// <summary>What stands in for an x86 instruction on other processors.</summary>
internal static class Portable
{
    [MethodImpl(Hot.Inline)]
    public static TV AddBytePairs<TV>(TV bytes)
        where TV : unmanaged, IVector<TV> => TV.Add<short>(TV.ShiftRight<short>(bytes, 8), TV.ShiftRight<short>(TV.ShiftLeft<short>(bytes, 8), 8));
}
