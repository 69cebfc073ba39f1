using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Numerics;
using CdmaSweep.Physics.Randomness;

namespace CdmaSweep.Physics.Plain;

/// <summary>
/// Any codes at any powers, as a matrix of doubles. Given binary codes at equal powers it makes the same flips as the
/// bit kernels, which are tested against it.
/// </summary>
internal sealed class PlainDisorder : IDisorder
{
    // Entries are whole multiples of 2^-20, so ηm is exact, and a run can go on from its estimate alone.
    private const double Steps = 1 << 20;

    private readonly double[] signal;
    private readonly int[] noise;

    public PlainDisorder(DisorderKey key, CodeSource source, Powers powers)
    {
        (Key, Codes, noise) = (key, source(key), key.DrawNoise());
        foreach (var (code, power) in Codes.Zip(powers.OfUsers(key.Users)))
        {
            double amplitude = Math.Sqrt(power);
            foreach (ref double chip in code.AsSpan())
                chip = Math.Round(amplitude * chip * Steps) / Steps;
        }

        SquaredLengths = Array.ConvertAll(Codes, code => PortableSums.Dot(code, code));
        signal = new double[key.Chips];
        foreach (double[] code in Codes)
            PortableSums.Combine(signal, signal, 1, code);
    }

    public DisorderKey Key { get; }

    /// <summary>η_k of each user.</summary>
    public double[][] Codes { get; }

    public double[] SquaredLengths { get; }

    public double[] Received(Channel channel)
    {
        double noiseUnit = Key.NoiseUnit(channel);
        return [.. signal.Zip(noise, (sent, steps) => sent + noiseUnit * steps)];
    }

    public void Multiply(Direction direction, ReadOnlySpan<double> x, Span<double> result, int passes)
    {
        result.Clear();
        for (int user = 0; user < Codes.Length; user++)
        {
            if (direction == Direction.Spread)
                PortableSums.Combine(result, result, x[user], Codes[user]);
            else
                result[user] = PortableSums.Dot(Codes[user], x);
        }
    }

    public IRunningFields NewFields(Reception reception, ReadOnlySpan<double> estimate) =>
        new PlainFields(this, reception.Y, estimate);

    public bool[]? WrongAt(Start start, Channel channel, SplitMix random, CancellationToken stop)
    {
        var spins = new PlainSpins(this, channel);
        return InitialSpins.Prepare(spins, start, random, stop) ? spins.WrongUsers.ToArray() : null;
    }

    public void Dispose() { }
}
