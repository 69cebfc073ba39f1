using CdmaSweep.Physics.Numerics;

namespace CdmaSweep.Physics.Channels;

/// <summary>
/// What the receiver has, for detectors whose estimate m is real. Chips are in the units of y = ησ⁰ + ν.
/// </summary>
internal sealed class Reception(IDisorder disorder, Channel channel)
{
    public IDisorder Disorder => disorder;

    public int Users => Disorder.Key.Users;

    public int Chips => Disorder.Key.Chips;

    public double[] Y { get; } = disorder.Received(channel);

    /// <summary>|y|²/2N², which is the misfit less E − F.</summary>
    public double Power => PortableSums.Dot(Y, Y) / (2.0 * Users * Users);

    /// <summary>ηx.</summary>
    public void Spread(ReadOnlySpan<double> byUser, Span<double> byChip, int passes = 1) =>
        Disorder.Multiply(Direction.Spread, byUser, byChip, passes);

    /// <summary>ηᵀx.</summary>
    public void Despread(ReadOnlySpan<double> byChip, Span<double> byUser, int passes = 1) =>
        Disorder.Multiply(Direction.Despread, byChip, byUser, passes);

    /// <summary>Adds |η_k|² m_k, which a residual has taken from each user's own field.</summary>
    public void AddOwnSignal(Span<double> fields, ReadOnlySpan<double> estimate)
    {
        if (Disorder.SquaredLengths is not { } squares)
        {
            PortableSums.Combine(fields, fields, Chips, estimate);
            return;
        }

        for (int user = 0; user < squares.Length; user++)
            fields[user] += squares[user] * estimate[user];
    }

    /// <summary>Σ_k |η_k|² (1 − m_k²)/p: the power that an estimate leaves undecided.</summary>
    public double Undecided(double[] estimate) =>
        Disorder.SquaredLengths is { } squares
            ? squares.Zip(estimate, (square, m) => square * (1 - m * m)).Sum() / Chips
            : Users - PortableSums.Dot(estimate, estimate);

    /// <summary>E = |ηm|²/2N² and F = y·ηm/N², given ηm.</summary>
    public static OrderParameters StateOf(double m, double users, ReadOnlySpan<double> y, ReadOnlySpan<double> guess) =>
        new(m, PortableSums.Dot(guess, guess) / (2 * (users * users)), PortableSums.Dot(y, guess) / (users * users));

    public Measurement Measure(double time, ReadOnlySpan<double> estimate, ReadOnlySpan<double> guess)
    {
        var (m, errorRate) = Quality.Of(estimate);
        return new Measurement(time, StateOf(m, Users, Y, guess), errorRate);
    }
}
