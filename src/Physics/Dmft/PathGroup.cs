using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Numerics;
using CdmaSweep.Physics.Randomness;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Dmft;

/// <summary>
/// The sampled paths of the users of one power. With d = w(1 − m):
/// <code>
///     h(n) = w [α w m(n) + α Σ_s R(n,s) d(s) + √α Σ_s a(n,s) z(s)]
/// </code>
/// </summary>
/// <remarks>
/// Paths 2j and 2j + 1 are a pair. They update together and have opposite z, which halves the work and the memory,
/// and lowers the scatter.
/// </remarks>
internal sealed class PathGroup : IDisposable
{
    private const int One = PathHistories.One;
    private const int PrefetchDistance = 8;

    private readonly Problem problem;
    private readonly PathNoise noise;
    private readonly UserPicker picker;
    private readonly double[] fields;
    private readonly int[] changed;
    private readonly int[] differences;
    private readonly int[] changedPairs;
    private readonly int[] pairDifferences;
    private readonly List<double> noiseSums = [];
    private SplitMix random;

    /// <param name="problem">The problem.</param>
    /// <param name="index">Which of its groups of powers this is.</param>
    /// <param name="paths">An even number.</param>
    /// <param name="stream">The random numbers of all groups.</param>
    public PathGroup(Problem problem, int index, int paths, ulong stream)
    {
        this.problem = problem;
        Power = problem.Model.Powers.Groups[index];
        Histories = new PathHistories(StartOf(problem.Start, paths));
        noise = PathNoise.Draw(paths / 2, SplitMix.Branch(stream, 2 * (ulong)index), problem.Width);
        random = new SplitMix(SplitMix.Branch(stream, 2 * (ulong)index + 1));
        picker = new UserPicker(paths / 2);
        (fields, changed, differences) = (new double[paths], new int[paths], new int[paths]);
        (changedPairs, pairDifferences) = (new int[paths / 2], new int[paths / 2]);
    }

    /// <summary>w².</summary>
    public double Power { get; }

    public PathHistories Histories { get; }

    /// <summary>For each step s so far, Σ (m(n) − m(s)) z(s) over the paths.</summary>
    public IReadOnlyList<double> NoiseSums => noiseSums;

    private int Steps => noiseSums.Count;

    public void Dispose() => noise.Dispose();

    /// <summary>The error rate of the sign of Σ_s weight(s)·m(s), given the weights' sums from each step on.</summary>
    public double ErrorRateOfAverage(double[] weightsFrom)
    {
        const double Tie = 1e-9;
        long halfErrors = 0;
        for (int path = 0; path < Histories.Paths; path++)
        {
            double average = Histories.Sums(path, weightsFrom, weightsFrom).Weighted;
            halfErrors += (average < Tie ? 1 : 0) + (average < -Tie ? 1 : 0);
        }

        return halfErrors / (2.0 * Histories.Paths);
    }

    private static short[] StartOf(Start start, int paths)
    {
        short[] values = new short[paths];
        if (start is ConventionalStart)
            return values;

        double m = start is OverlapStart overlap ? overlap.M : 0;
        Array.Fill(values, (short)One);
        values.AsSpan(0, 2 * (int)Math.Round(paths * (1 - m) / 4)).Fill(-One);
        return values;
    }

    /// <summary>Makes one step, and returns what that takes on a nominal core, in seconds.</summary>
    [MethodImpl(Hot.Loop)]
    public double Update(MemoryKernel kernel, double share, double beta)
    {
        var picked = picker.Pick(share, ref random);
        var means = fields.AsSpan(0, 2 * picked.Length);
        FindFields(kernel, picked, means);
        PortableTanh.Apply(means, beta);

        var (paths, pairs) = (0, 0);
        bool isSoft = problem.IsSoft;
        var generator = random;
        for (int i = 0; i < picked.Length; i++)
        {
            // Opposite thermal noise too.
            int path = 2 * picked[i];
            double threshold = 2 * generator.Uniform() - 1;
            int first =
                (
                    isSoft ? Rounded(means[2 * i])
                    : threshold < means[2 * i] ? One
                    : -One
                ) - Histories[path];
            int second =
                (
                    isSoft ? Rounded(means[2 * i + 1])
                    : -threshold < means[2 * i + 1] ? One
                    : -One
                ) - Histories[path + 1];
            if ((first | second) == 0)
                continue;

            (changed[paths], differences[paths]) = (path, first);
            paths += first != 0 ? 1 : 0;
            (changed[paths], differences[paths]) = (path + 1, second);
            paths += second != 0 ? 1 : 0;
            (changedPairs[pairs], pairDifferences[pairs]) = (picked[i], first - second);
            pairs++;
        }

        random = generator;
        double changesPerPath = (double)Histories.Changes / Histories.Paths;
        double seconds = SolverCost.OfStep(Histories.Paths, Steps, picked.Length, paths, changesPerPath);
        noiseSums.Add(0);
        noise.Accumulate(
            changedPairs.AsSpan(0, pairs),
            pairDifferences.AsSpan(0, pairs),
            CollectionsMarshal.AsSpan(noiseSums)
        );
        Histories.Step(changed.AsSpan(0, paths), differences.AsSpan(0, paths));
        return seconds;
    }

    /// <summary>A tiny estimate keeps its sign.</summary>
    private static int Rounded(double m) => Math.Sign(m) * (int)Math.Max(1, Math.Round(Math.Abs(m) * One));

    [MethodImpl(Hot.Loop)]
    private void FindFields(MemoryKernel kernel, ReadOnlySpan<int> pairs, Span<double> h)
    {
        // The noise goes into the upper half, which the fields overwrite only once it is read.
        var (alpha, power, w) = (problem.Model.Alpha, Power, Math.Sqrt(Power));
        var noises = h[pairs.Length..];
        noise.Project(Array.ConvertAll(kernel.NoiseWeights, weight => Math.Sqrt(alpha) * weight), pairs, noises);

        // The terms of step n add up to α.
        double[] weightsFrom = new double[Steps + 1];
        for (int s = Steps - 1; s >= 0; s--)
            weightsFrom[s] = weightsFrom[s + 1] + alpha * kernel.Reaction[s];
        double ofNoEstimate = alpha + weightsFrom[0];
        double[] sharesBefore = new double[Steps + 1];
        for (int s = 0; s < Steps; s++)
            sharesBefore[s + 1] = sharesBefore[s] + kernel.Leverages[s] / kernel.Paths;
        for (int i = 0; i < pairs.Length; i++)
        {
            int ahead = 2 * pairs[Math.Min(i + PrefetchDistance, pairs.Length - 1)];
            Histories.Prefetch(ahead);
            Histories.Prefetch(ahead + 1);
            var first = Histories.Sums(2 * pairs[i], weightsFrom, sharesBefore);
            var second = Histories.Sums(2 * pairs[i] + 1, weightsFrom, sharesBefore);

            // A pair's own share in a(n, ·) would act back on it, and is taken out.
            double own = w * noises[i] + power * first.Gained - power * second.Gained;
            h[2 * i] = power * (ofNoEstimate - first.Weighted) + own;
            h[2 * i + 1] = power * (ofNoEstimate - second.Weighted) - own;
        }
    }
}
