using System.Numerics;
using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Numerics;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Drt;

/// <summary>
/// T = ⟨tanh βh⟩ and D = ⟨β sech² βh⟩ for a normal field h of mean μ and variance v. With an <see cref="ErfMixture"/>,
/// T = Σ wᵢ erf(μ/√(sᵢ/β² + 2v)) and D = ∂T/∂μ.
/// </summary>
internal sealed class ThermalMean
{
    // From here on erf is 1 to 1e-12, and its slope 0 to 1e-11.
    private const double FlatBeyond = 5.1;

    private readonly double[] scales = new double[ErfMixture.MostTerms];
    private double[] weights = [];
    private double flatMu;

    /// <summary>How far μ must move for T to change, in the sense of <see cref="Step.Width"/>.</summary>
    public double Width { get; private set; }

    public void Set(double beta, double v)
    {
        var mixture = ErfMixture.For(2 * beta * beta * v);
        double squaredTemperature = 1 / (beta * beta);
        (weights, Width) = (mixture.Shares, Math.Sqrt(squaredTemperature + 4 * v));
        flatMu = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double spread = Math.Sqrt(mixture.Spreads[i] * squaredTemperature + 2 * v);
            (scales[i], flatMu) = (1 / spread, Math.Max(flatMu, FlatBeyond * spread));
        }
    }

    [MethodImpl(Hot.Inline)]
    public void Evaluate(Vector<double> mu, out Vector<double> t, out Vector<double> d)
    {
        if (Vector.GreaterThanAll(Vector.Abs(mu), Vector.Create(flatMu)))
        {
            (t, d) = (Vector.CopySign(Vector<double>.One, mu), default);
            return;
        }

        Vector<double> sum = default;
        Vector<double> slope = default;
        for (int i = 0; i < weights.Length; i++)
        {
            var y = mu * scales[i];
            var gaussian = Decay.Of(y * y);
            sum = Vector.MultiplyAddEstimate(Normal.Erf(y, gaussian), Vector.Create(weights[i]), sum);
            slope = Vector.MultiplyAddEstimate(gaussian, Vector.Create(weights[i] * scales[i]), slope);
        }

        t = sum;
        d = slope * (2 / Math.Sqrt(Math.PI));
    }
}
