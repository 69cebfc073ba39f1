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

    /// <summary>Gives a pull its way of making exchanges, and says whether it reached this energy.</summary>
    bool Follow(EnergyPull pull, CancellationToken stop);
}
