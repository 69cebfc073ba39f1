namespace CdmaSweep.Physics;

/// <summary>Where a run ends up.</summary>
public enum Basin
{
    /// <summary>At the stable equilibrium of higher overlap, where there are two.</summary>
    Good,

    /// <summary>At the stable equilibrium of lower overlap, where there are two.</summary>
    Poor,

    /// <summary>The model has only one stable equilibrium.</summary>
    Unique,

    /// <summary>The flow had not decided by t = 10⁶.</summary>
    Unresolved,

    /// <summary>The start does not exist.</summary>
    Unreachable,
}
