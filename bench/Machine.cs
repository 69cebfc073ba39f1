using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CdmaSweep.Physics.MonteCarlo;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Bench;

/// <summary>What one core can do at best, measured by loops that do nothing else.</summary>
internal static unsafe class Machine
{
    public static string Describe()
    {
        string? name = File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal)) : null;
        return $"{name?.Split(':')[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}"}, {Environment.ProcessorCount} cores with {(int)Tuning.Default.Width}-bit vectors, " +
            $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}. One core does {VectorOperationsPerSecond() / 1e9:0.0} billion vector operations a second, " +
            $"and reads {BytesPerSecond(256 << 10) / 1e9:0} GB/s from its second-level cache and {BytesPerSecond(600 << 20) / 1e9:0} GB/s from memory.";
    }

    public static double VectorOperationsPerSecond() => 8e7 / Best(Tuning.Default.Width switch
    {
        VectorWidth.Bits512 => Add<Bits512>,
        VectorWidth.Bits256 => Add<Bits256>,
        _ => Add<Bits128>,
    });

    public static double BytesPerSecond(int bytes)
    {
        using var buffer = new AlignedBuffer<byte>(bytes);
        buffer.Span.Fill(1);
        int passes = Math.Max(1, (1 << 28) / bytes);
        return (double)passes * bytes / Best(() => Enumerable.Range(0, passes).Sum(_ => Tuning.Default.Width == VectorWidth.Bits512 ? Read<Bits512>(buffer.Start, bytes) : Read<Bits256>(buffer.Start, bytes)));
    }

    private static double Best(Func<int> loop) => Enumerable.Range(0, 9).Min(_ => Timing.Seconds(() => loop()));

    [MethodImpl(Hot.Loop)]
    private static int Add<TV>()
        where TV : unmanaged, IVector<TV>
    {
        TV one = TV.Create(Environment.TickCount), a = TV.Create(1), b = TV.Create(2), c = TV.Create(3), d = TV.Create(4), e = TV.Create(5), f = TV.Create(6), g = TV.Create(7), h = TV.Create(8);
        for (int round = 0; round < 10_000_000; round++)
        {
            a = TV.Add<int>(a, one);
            b = TV.Add<int>(b, one);
            c = TV.Add<int>(c, one);
            d = TV.Add<int>(d, one);
            e = TV.Add<int>(e, one);
            f = TV.Add<int>(f, one);
            g = TV.Add<int>(g, one);
            h = TV.Add<int>(h, one);
        }

        return TV.Sum<int>(a | b | c | d | e | f | g | h);
    }

    [MethodImpl(Hot.Loop)]
    private static int Read<TV>(byte* start, int bytes)
        where TV : unmanaged, IVector<TV>
    {
        TV seen = default;
        for (TV* at = (TV*)start, end = (TV*)(start + bytes); at < end; at += 4)
            seen |= (at[0] | at[1]) | (at[2] | at[3]);
        return TV.Sum<int>(seen) & 1;
    }
}
