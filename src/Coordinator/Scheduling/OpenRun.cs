using CdmaSweep.Contracts.Sweeps;

namespace CdmaSweep.Coordinator.Scheduling;

/// <summary>A run that has been taken from a grid and is not yet in the journal. Sweeps that share it share this.</summary>
internal sealed class OpenRun(Run run, RunId id, RunContext context)
{
    public Run Run => run;

    public RunId Id => id;

    public double NominalSeconds { get; } = RunCost.Seconds(run.Point, context.Times);

    public long MemoryBytes { get; } = RunCost.MemoryBytes(run.Point, context.Times.Length);

    /// <summary>The sweeps that wait for it.</summary>
    public List<Job> Jobs { get; } = new(1);

    /// <summary>How many leases cover it: two when a slow worker is being overtaken.</summary>
    public int Holders { get; set; }

    /// <summary>Its result has arrived, and is in the journal or on its way there.</summary>
    public bool IsAnswered { get; set; }

    public int Failures { get; set; }

    /// <summary>Workers that vanished while computing it, since its last checkpoint.</summary>
    public int Losses { get; set; }

    /// <summary>It may be what kills workers, so it gets a task of its own and cannot take others down with it.</summary>
    public bool IsSuspect => Losses >= 3;

    public bool IsFree => Holders == 0 && !IsAnswered;
}
