using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>Finds each field anew, as the dot product of the user's code with the residual. J never exists.</summary>
internal sealed class ResidualKernel<TV>(Configuration<TV> spins, AttemptBlock<TV> block, FlipRecord flips) : IKernel
    where TV : unmanaged, IVector<TV>
{
    [MethodImpl(Hot.Loop)]
    public int Run(int from, int to)
    {
        for (int slot = from; slot < to; slot += 2)
        {
            int j = block.User(slot), k = block.User(slot + 1);
            double biasJ = spins.Bias[j], biasK = spins.Bias[k];
            var (onJ, onK) = spins.Wrong.Interference(j, k, block.User(slot + 2), block.User(slot + 3));
            if (Attempt(slot, j, biasJ + onJ) is var change and not 0 && j != k)
                onK += change * spins.Disorder.Codes.Correlation(j, k);
            if (slot + 1 < to)
                Attempt(slot + 1, k, biasK + onK);
        }

        return to;
    }

    public void Dispose()
    {
    }

    /// <summary>Returns the change in the number of wrong users.</summary>
    [MethodImpl(Hot.Inline)]
    private int Attempt(int slot, int user, double halfField)
    {
        if (block.SetsRight(slot, halfField) != flips.Wrong[user])
            return 0;
        spins.Wrong.Toggle(user);
        return flips.Add(user, block.First + slot);
    }
}
