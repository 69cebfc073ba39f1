namespace CdmaSweep.Physics.Statics;

/// <summary>Where the equilibria change character along one line through (α, β, β_s). A boundary off the line is null.</summary>
/// <param name="GoodSpinodal">Where the good state appears or vanishes.</param>
/// <param name="PoorSpinodal">Where the poor state appears or vanishes.</param>
/// <param name="Transition">Where their free energies are equal.</param>
/// <param name="ZeroEntropy">Where the entropy of the lowest state passes through zero.</param>
internal sealed record PhaseBoundaries(double? GoodSpinodal, double? PoorSpinodal, double? Transition, double? ZeroEntropy)
{
    private const int Samples = 32;
    private const double Resolution = 1e-7;

    /// <summary>Searches the models <paramref name="line"/>(p) for positive p from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public static PhaseBoundaries Along(Func<double, Model> line, double low, double high)
    {
        IReadOnlyList<Equilibrium> At(double p) => Equilibria.Of(line(p)).All;
        double[] grid = [.. Enumerable.Range(0, Samples + 1).Select(i => low * Math.Pow(high / low, (double)i / Samples))];

        // A spinodal is a jump in the highest or the lowest overlap, which finds even a sliver of coexistence.
        double? Spinodal(Func<double, double> overlap)
        {
            var (a, b) = grid.Zip(grid.Skip(1)).MaxBy(pair => Math.Abs(overlap(pair.First) - overlap(pair.Second)));
            (a, b) = Narrow(a, b, (left, middle, right) =>
                Math.Abs(overlap(middle) - overlap(left)) < Math.Abs(overlap(right) - overlap(middle)));
            return At(a).Count == At(b).Count ? null : At(a).Count == 3 ? a : b;
        }

        double? good = Spinodal(p => At(p)[^1].M), poor = Spinodal(p => At(p)[0].M);
        double[] places = [.. grid.Concat(new[] { good, poor }.OfType<double>()).Order()];
        return new PhaseBoundaries(
            good,
            poor,
            SignChange(places, p => At(p) is [var a, _, var b] ? a.FreeEnergy - b.FreeEnergy : null),
            SignChange(places, p => At(p)[0] is { M: < 0.999999 } lowest ? lowest.Entropy : null));
    }

    private static double? SignChange(double[] places, Func<double, double?> quantity)
    {
        foreach (var (left, right) in places.Zip(places.Skip(1)))
        {
            if (!(quantity(left) * quantity(right) < 0))
                continue;
            var (a, b) = Narrow(left, right, (from, middle, _) => quantity(from) * quantity(middle) > 0);

            // The sign also changes where one branch gives way to another, but not through zero.
            if (quantity(a) - quantity(b) is > -1e-5 and < 1e-5)
                return (a + b) / 2;
        }

        return null;
    }

    private static (double, double) Narrow(double a, double b, Func<double, double, double, bool> isInUpperHalf)
    {
        while (b - a > Resolution * b)
        {
            double middle = (a + b) / 2;
            (a, b) = isInUpperHalf(a, middle, b) ? (middle, b) : (a, middle);
        }

        return (a, b);
    }
}
