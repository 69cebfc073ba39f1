using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Numerics;

namespace CdmaSweep.Physics.Plain;

/// <summary>Spins of ±1 and their fields. They begin as the message.</summary>
internal sealed class PlainSpins(PlainDisorder disorder, Channel channel)
    : PlainFields(disorder, disorder.Received(channel), [.. Enumerable.Repeat(1.0, disorder.Key.Users)]),
        ISpins,
        IExchanges
{
    private readonly double[][] codes = disorder.Codes;
    private readonly bool[] isWrong = new bool[disorder.Key.Users];

    public DisorderKey Key { get; } = disorder.Key;

    public Channel Channel { get; } = channel;

    public ReadOnlySpan<bool> WrongUsers => isWrong;

    private double SquaredUsers => (double)Key.Users * Key.Users;

    public void Flip(int user)
    {
        isWrong[user] = !isWrong[user];
        Set(user, isWrong[user] ? -1 : 1);
    }

    public void SetWrong(ReadOnlySpan<bool> wrong)
    {
        for (int user = 0; user < wrong.Length; user++)
        {
            if (wrong[user] != isWrong[user])
                Flip(user);
        }
    }

    public OrderParameters Measure() =>
        Reception.StateOf((Key.Users - 2.0 * WrongUsers.Count(true)) / Key.Users, Key.Users, Y, Guess);

    public double[] MatchedFilter() => Matched;

    public double Misfit() => Y.Zip(Guess, (y, guess) => (y - guess) * (y - guess)).Sum() / (2 * SquaredUsers);

    public bool Follow(EnergyPull pull, CancellationToken stop) => pull.Reach(this, stop);

    public double ChangeOnExchange(int wrong, int right) =>
        4 * (HalfField(right) - PortableSums.Dot(codes[wrong], codes[right]) - HalfField(wrong)) / Key.Users;

    public void Exchange(int wrong, int right)
    {
        Flip(wrong);
        Flip(right);
    }
}
