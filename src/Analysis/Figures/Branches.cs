using CdmaSweep.Analysis.Drawing;
using CdmaSweep.Analysis.Results;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;

namespace CdmaSweep.Analysis.Figures;

/// <summary>The stable equilibria along an axis, as lines.</summary>
internal static class Branches
{
    /// <summary>Each is broken where the number of equilibria changes, at a spinodal.</summary>
    public static IEnumerable<List<Datum>> Along(
        IEnumerable<(AxisValue X, Parameters At)> steps,
        Func<Equilibrium, double> height
    )
    {
        var states = steps
            .Select(step => (step.X, All: Statics.EquilibriaAt(step.At)))
            .Where(step => step.All.Count > 0)
            .ToList();
        while (states is [var first, ..])
        {
            var stretch = states.TakeWhile(at => at.All.Count == first.All.Count).ToList();
            var stable = Enumerable.Range(0, first.All.Count).Where(index => first.All[index].IsStable);
            foreach (int branch in stretch.Count > 1 ? stable : [])
                yield return stretch.ConvertAll(at => new Datum(at.X, height(at.All[branch])));

            states.RemoveRange(0, stretch.Count);
        }
    }
}
