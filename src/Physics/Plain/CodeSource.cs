using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Channels.Kernels;
using CdmaSweep.Physics.Randomness;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Plain;

/// <summary>Draws a realisation's codes, one array for each user, each times the bit that the user sends.</summary>
internal delegate double[][] CodeSource(DisorderKey key);

/// <summary>The kinds of code. Random ones are symmetric, so their sent bits need no draw.</summary>
internal static class CodeSources
{
    /// <summary>The very codes that the bit kernels draw.</summary>
    public static unsafe double[][] Binary(DisorderKey key)
    {
        using var bits = Codes.Draw<Bits128>(key.StreamOfCodes, key.Users, key.Chips);
        double[][] codes = Blank(key);
        for (int user = 0; user < key.Users; user++)
        {
            for (int chip = 0; chip < key.Chips; chip++)
                codes[user][chip] = 2 * (long)(bits[user][chip / 64] >> chip % 64 & 1) - 1;
        }

        return codes;
    }

    public static double[][] Gaussian(DisorderKey key)
    {
        var random = new SplitMix(key.StreamOfCodes);
        double[][] codes = Blank(key);
        foreach (double[] code in codes)
        {
            // The odd chip at the end takes the second of its pair.
            for (int chip = 0; chip < key.Chips; chip += 2)
                (code[chip], code[Math.Min(chip + 1, key.Chips - 1)]) = random.NormalPair();
        }

        return codes;
    }

    /// <summary>Fixed codes, user after user. Each realisation sends its own message.</summary>
    public static CodeSource Given(IReadOnlyList<float> entries) =>
        key =>
        {
            var random = new SplitMix(key.StreamOfCodes);
            double[][] codes = Blank(key);
            for (int user = 0; user < key.Users; user++)
            {
                int sent = 2 * random.Below(2) - 1;
                for (int chip = 0; chip < key.Chips; chip++)
                    codes[user][chip] = sent * entries[user * key.Chips + chip];
            }

            return codes;
        };

    private static double[][] Blank(DisorderKey key) =>
        [.. Enumerable.Range(0, key.Users).Select(_ => new double[key.Chips])];
}
