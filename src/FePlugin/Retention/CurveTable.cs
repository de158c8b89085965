using System.Runtime.CompilerServices;

namespace FePlugin.Retention;

/// <summary>
/// A retention curve as straight pieces against suction head in metres, 64 to each doubling, found from the bits of the
/// head with no logarithm.
/// </summary>
internal sealed class CurveTable
{
    private const int Bits = 6,
        Doublings = 32;

    // A floor under k/ks keeps the equations of very dry nodes from vanishing.
    private const double LeastConductivity = 1e-12;

    private readonly double perUnit;
    private readonly Piece[] pieces = new Piece[(Doublings << Bits) + 1];

    public CurveTable(RetentionCurve curve, double waterWeight)
    {
        Curve = curve;
        var unit = curve.Scale / waterWeight / 32;
        perUnit = 1 / unit;

        // Mualem's conductivity falls with infinite slope at saturation when n < 2, which no iteration can follow. Its
        // first stretch is made straight.
        var straight = 0.02 * curve.Scale;
        double Conductivity(double suction) =>
            Math.Max(
                LeastConductivity,
                suction < straight
                    ? double.Lerp(1, curve.Conductivity(straight), suction / straight)
                    : curve.Conductivity(suction)
            );
        for (var i = pieces.Length - 1; i >= 0; i--)
        {
            var head =
                unit
                * (BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(1) + ((long)i << (52 - Bits))) - 1);
            double se = i == 0 ? 1 : curve.Saturation(head * waterWeight),
                k = Conductivity(head * waterWeight);
            var next = i + 1 < pieces.Length ? pieces[i + 1] : new(2 * head, se, 0, k, 0);
            pieces[i] = new(
                head,
                se,
                (se - next.Saturation) / (next.Suction - head),
                k,
                (k - next.Conductivity) / (next.Suction - head)
            );
        }

        HalfConducting = pieces.FirstOrDefault(p => p.Conductivity <= 0.5, pieces[^1]).Suction;
    }

    public RetentionCurve Curve { get; }

    /// <summary>The suction head at which conductivity has halved: the thickness that a mesh must resolve.</summary>
    public double HalfConducting { get; }

    /// <summary>Se and k/ks at a pressure head, each with its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Se, double SeSlope, double K, double KSlope) At(double head)
    {
        if (!(head < 0))
            return (1, 0, 1, 0);
        var index =
            (BitConverter.DoubleToInt64Bits(1 - head * perUnit) - BitConverter.DoubleToInt64Bits(1)) >> (52 - Bits);
        ref readonly var piece = ref pieces[Math.Min(index, pieces.Length - 1)];
        var wetter = head + piece.Suction;
        return (
            piece.Saturation + wetter * piece.SaturationSlope,
            piece.SaturationSlope,
            piece.Conductivity + wetter * piece.ConductivitySlope,
            piece.ConductivitySlope
        );
    }

    /// <summary>The pressure head at which Se has this value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double HeadAt(double se)
    {
        int low = 0,
            high = pieces.Length - 1;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = pieces[middle].Saturation > se ? (middle, high) : (low, middle);
        }

        ref readonly var piece = ref pieces[low];
        return se >= 1
            ? 0
            : Math.Max(
                -pieces[high].Suction,
                (se - piece.Saturation) / Math.Max(piece.SaturationSlope, 1e-300) - piece.Suction
            );
    }

    private readonly record struct Piece(
        double Suction,
        double Saturation,
        double SaturationSlope,
        double Conductivity,
        double ConductivitySlope
    );
}
