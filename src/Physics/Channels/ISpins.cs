namespace CdmaSweep.Physics.Channels;

/// <summary>The spins of one run, as far as preparing a start needs them.</summary>
internal interface ISpins
{
    DisorderKey Key { get; }

    Channel Channel { get; }

    ReadOnlySpan<bool> WrongUsers { get; }

    void SetWrong(ReadOnlySpan<bool> wrong);

    /// <summary>N·f = ηᵀy.</summary>
    double[] MatchedFilter();

    /// <summary>|y − ησ|²/2N², which is E − F up to a constant of the realisation.</summary>
    double Misfit();

    /// <summary>The change in |y − ησ|²/2N if a wrong user were mended and a right one spoilt.</summary>
    double ChangeOnExchange(int wrong, int right);

    void Exchange(int wrong, int right);
}
