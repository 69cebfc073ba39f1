using CdmaSweep.Analysis.Results;
using CdmaSweep.Physics;

namespace CdmaSweep.Tests.Harness;

internal static class Near
{
    public static void Equal(OrderParameters expected, OrderParameters actual, double tolerance)
    {
        Assert.Equal(expected.M, actual.M, tolerance);
        Assert.Equal(expected.E, actual.E, tolerance);
        Assert.Equal(expected.F, actual.F, tolerance);
    }

    /// <summary>The samples' mean is within four standard errors of a value, whose own error may be given.</summary>
    public static void Mean(double expected, IEnumerable<double> samples, double expectedError = 0)
    {
        var mean = default(Mean);
        foreach (double sample in samples)
            mean.Add(sample);
        Assert.Equal(expected, mean.Value!.Value, 4 * double.Hypot(mean.Error!.Value, expectedError));
    }
}
