using CdmaSweep.Physics.Randomness;

namespace CdmaSweep.Physics.Channels;

/// <summary>
/// One draw of codes and noise. Any number of runs, of any detector and at any β_s, may use it one after another.
/// Each code η_k includes its user's amplitude and sent bit, so the message is all +1.
/// </summary>
internal interface IDisorder : IDisposable
{
    DisorderKey Key { get; }

    /// <summary>η_k·η_k of each user, or null where all are p.</summary>
    double[]? SquaredLengths { get; }

    /// <summary>y = ησ⁰ + ν.</summary>
    double[] Received(Channel channel);

    /// <summary>A product with the codes, good to at least 15 bits for each pass.</summary>
    void Multiply(Direction direction, ReadOnlySpan<double> x, Span<double> result, int passes);

    IRunningFields NewFields(Reception reception, ReadOnlySpan<double> estimate);

    /// <summary>The users that a start has wrong. Null if this disorder cannot reach it.</summary>
    bool[]? WrongAt(Start start, Channel channel, SplitMix random, CancellationToken stop);
}
