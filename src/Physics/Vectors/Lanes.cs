using System.Numerics;
using System.Runtime.CompilerServices;

namespace CdmaSweep.Physics.Vectors;

internal static unsafe class Lanes
{
    /// <summary>The smallest lane.</summary>
    [MethodImpl(Hot.Loop)]
    public static T Least<TV, T>(TV vector)
        where TV : unmanaged, IVector<TV>
        where T : unmanaged, IBinaryInteger<T>
    {
        for (int bits = 32; bits >= 8 * sizeof(T); bits /= 2)
            vector = TV.Min<T>(vector, TV.ShiftRight<ulong>(vector, bits) | TV.ShiftLeft<ulong>(vector, 64 - bits));
        var words = vector;
        T least = *(T*)&words;
        for (int word = 1; word < sizeof(TV) / 8; word++)
            least = T.Min(least, *(T*)((ulong*)&words + word));
        return least;
    }
}
