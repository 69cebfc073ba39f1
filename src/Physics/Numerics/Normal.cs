using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CdmaSweep.Physics.Numerics;

/// <summary>The standard normal distribution.</summary>
internal static class Normal
{
    /// <summary>The density φ(z).</summary>
    public static double Density(double z) => Math.Exp(-z * z / 2) * Constants.InvSqrt2Pi;

    /// <summary>Φ(−z), to relative accuracy.</summary>
    public static double Tail(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;

    /// <summary>
    /// Times exp(−x²), this is erfc x to 1e-12, for x ≥ 0. The polynomial in t = 1/(1 + x/3.05) is the one that makes
    /// the largest such error least.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ErfcOverGaussian(Vector<double> x)
    {
        var t = Vector.Create(3.05) / (Vector.Create(3.05) + x);
        var t2 = t * t;
        var sum = Polynomial.Linear(t, 0.11502619334484611, -0.840838883011112);
        sum = Vector.MultiplyAddEstimate(sum, t2, Polynomial.Linear(t, 2.369626680005421, -3.309944572277752));
        sum = Vector.MultiplyAddEstimate(sum, t2, Polynomial.Linear(t, 3.3291108077223646, -1.8638345526379412));
        sum = Vector.MultiplyAddEstimate(sum, t2, Polynomial.Linear(t, 1.0309084054088005, -0.05032835311994857));
        return Vector.MultiplyAddEstimate(sum, t2, Polynomial.Linear(t, 0.22302811921738702, -0.0027538446528216657));
    }
}
