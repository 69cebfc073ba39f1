namespace CdmaSweep.Physics.Channels;

/// <summary>Exchanges of a wrong user and a right one.</summary>
internal interface IExchanges
{
    /// <summary>The change in |y − ησ|²/2N if a wrong user were mended and a right one spoilt.</summary>
    double ChangeOnExchange(int wrong, int right);

    /// <summary>Whether a quick look shows that change to lie further than a reach from a centre.</summary>
    bool IsSurelyBeyond(int wrong, int right, double centre, double reach) => false;

    void Exchange(int wrong, int right);
}
