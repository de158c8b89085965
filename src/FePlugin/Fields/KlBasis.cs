using FePlugin.Algebra;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace FePlugin.Fields;

/// <summary>
/// The leading Karhunen-Loève eigenpairs of a correlation function on an interval, by Chebyshev-Galerkin (Gu et al.
/// 2023).
/// </summary>
/// <remarks>
/// Eigenfunctions are sums of Chebyshev polynomials of the second kind, U₀..U_{N−1}, whose coefficients solve A d = λ B
/// d with A = ∬ρ Uᵢ Uₖ and B = ∫Uᵢ Uₖ. Even and odd polynomials do not couple, which halves each matrix.
/// </remarks>
internal sealed class KlBasis
{
    public const int MostTerms = 512;

    private const int MostPolynomials = 1000;

    // Eigenvalues have settled when leaving out the last few polynomials moves none by this share of the largest.
    private const double Settled = 1e-7;

    private readonly double centre;
    private readonly double half;
    private readonly int polynomials;
    private readonly double[][] coefficients;

    /// <summary>
    /// Finds the first <paramref name="terms"/> pairs, adding polynomials until their eigenvalues settle.
    /// </summary>
    public KlBasis(CorrelationModel model, double fluctuation, double from, double to, int terms)
    {
        (centre, half) = ((from + to) / 2, (to - from) / 2);

        // A polynomial needs π degrees to a wave, and the k-th eigenfunction has k/2 waves.
        polynomials = 2 * (int)(0.9 * terms + 10);
        while (true)
        {
            var a = Covariances(model, half / fluctuation, polynomials);
            var modes = Modes(a, polynomials, terms);
            var fewer = Modes(a, polynomials - 2 * Math.Max(2, polynomials / 32), terms);
            var stillMove = modes.Zip(fewer).Any(m => m.First.Value - m.Second.Value > Settled * modes[0].Value);
            if (!stillMove || polynomials >= MostPolynomials)
            {
                Eigenvalues = [.. modes.Select(m => half * Math.Max(0, m.Value))];
                coefficients = [.. modes.Select(m => m.Coefficients)];
                return;
            }

            polynomials = Math.Min(MostPolynomials, 2 * (int)(0.75 * polynomials));
        }
    }

    /// <summary>
    /// For unit variance, in metres, descending. All of them together would add up to the interval's length.
    /// </summary>
    public double[] Eigenvalues { get; }

    /// <summary>√λₖ·fₖ(x) for each term k.</summary>
    public double[] At(double x)
    {
        var u = new double[polynomials];
        Chebyshev((x - centre) / half, u);
        var values = new double[Eigenvalues.Length];
        for (var k = 0; k < values.Length; k++)
            values[k] = Math.Sqrt(Eigenvalues[k] / half) * Simd.Dot(coefficients[k], u);
        return values;
    }

    private static void Chebyshev(double x, Span<double> u)
    {
        (u[0], u[1]) = (1, 2 * x);
        for (var k = 2; k < u.Length; k++)
            u[k] = 2 * x * u[k - 1] - u[k - 2];
    }

    // A on −1..1. Most models have a kink at zero lag, so the half y < x is integrated and mirrored. A model that ends
    // abruptly has another kink at its reach, so the inner integral starts there and the outer one is split there.
    private static double[,] Covariances(CorrelationModel model, double halfInFluctuations, int n)
    {
        var reach = Math.Min(2, model.Reach / halfInFluctuations);
        var outerRule = new GaussLegendreRule(0, 1, n + 48);
        var innerRule = new GaussLegendreRule(0, 1, n / 2 + 48);
        (double From, double To)[] pieces = reach < 2 ? [(-1, reach - 1), (reach - 1, 1)] : [(-1, 1)];
        var outer = pieces
            .SelectMany(p =>
                outerRule.Abscissas.Zip(outerRule.Weights, (t, w) =>
                    (X: double.Lerp(p.From, p.To, t), Weight: w * (p.To - p.From))
                )
            )
            .ToList();
        double[][] weighted = Table(n, outer.Count),
            inner = Table(n, outer.Count);
        double[] places = innerRule.Abscissas,
            weights = innerRule.Weights;
        double[] u = new double[n],
            y = new double[places.Length],
            kernel = new double[places.Length];
        foreach (var (q, (x, weight)) in outer.Index())
        {
            var length = Math.Min(x + 1, reach);
            for (var i = 0; i < y.Length; i++)
            {
                var lag = length * places[i];
                y[i] = x - lag;
                kernel[i] = length * weights[i] * model.At(lag * halfInFluctuations);
            }

            Chebyshev(x, u);
            var moments = RunningMoments(y, kernel, n);
            for (var k = 0; k < n; k++)
            {
                weighted[k][q] = weight * u[k];
                inner[k][q] = moments[k];
            }
        }

        var a = new double[n, n];
        for (var i = 0; i < n; i++)
        {
            for (var k = i % 2; k <= i; k += 2)
                a[i, k] = a[k, i] = Simd.Dot(weighted[i], inner[k]) + Simd.Dot(weighted[k], inner[i]);
        }

        return a;
    }

    /// <summary>Σ weights[i]·Uₖ(y[i]) for each k, running the recurrence for several points at once.</summary>
    private static double[] RunningMoments(double[] y, double[] weights, int n)
    {
        var sums = new Lanes[n];
        for (var i = 0; i < y.Length; i += Lanes.Count)
        {
            Lanes twice = default,
                current = default,
                previous = default;
            for (var lane = 0; lane < Lanes.Count && i + lane < y.Length; lane++)
                (Simd.Lane(ref twice, lane), Simd.Lane(ref current, lane)) = (2 * y[i + lane], weights[i + lane]);
            Accumulate(twice, current, previous, sums);
        }

        return Array.ConvertAll(sums, System.Numerics.Vector.Sum);

        static void Accumulate(Lanes twice, Lanes current, Lanes previous, Lanes[] sums)
        {
            for (var k = 0; k < sums.Length; k++)
            {
                sums[k] += current;
                (current, previous) = (Simd.Fma(twice, current, -previous), current);
            }
        }
    }

    private static double[][] Table(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    private static List<(double Value, double[] Coefficients)> Modes(double[,] a, int n, int count)
    {
        // ∫UᵢUₖ = Σ 2/(m + 1) over m = |i − k|, |i − k| + 2, .., i + k, as UᵢUₖ is the sum of those Uₘ.
        var partial = new double[n + 2];
        for (var m = 0; m <= n; m++)
            partial[m + 1] = partial[m] + 2.0 / (2 * m + 1);

        var modes = new List<(double Value, double[] Coefficients)>();
        foreach (var parity in (int[])[0, 1])
        {
            var size = n / 2;
            var b = Matrix<double>.Build.Dense(size, size, (i, k) =>
                partial[i + k + parity + 1] - partial[Math.Abs(i - k)]
            );
            var part = Matrix<double>.Build.Dense(size, size, (i, k) => a[2 * i + parity, 2 * k + parity]);
            var inverse = b.Cholesky().Factor.Inverse();
            var reduced = inverse * part.TransposeAndMultiply(inverse);
            var eigen = ((reduced + reduced.Transpose()) / 2).Evd(Symmetricity.Symmetric);
            var vectors = inverse.TransposeThisAndMultiply(eigen.EigenVectors);
            for (var m = 0; m < size; m++)
            {
                // An eigenvector's sign is arbitrary. Making it positive at the right end keeps a seed's field alike
                // from one machine, or one correlation length, to the next.
                var d = new double[n];
                var sign = vectors.Column(m).Select((value, i) => value * (2 * i + parity + 1)).Sum() < 0 ? -1 : 1;
                for (var i = 0; i < size; i++)
                    d[2 * i + parity] = sign * vectors[i, m];
                modes.Add((eigen.EigenValues[m].Real, d));
            }
        }

        return [.. modes.OrderByDescending(m => m.Value).Take(count)];
    }
}
