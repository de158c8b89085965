global using Lanes = System.Numerics.Vector<double>;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FePlugin.Algebra;

/// <summary>
/// Short names for SIMD arithmetic. A <see cref="Lanes"/> holds one quantity for several realisations, which never mix.
/// </summary>
internal static class Simd
{
    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Fma(double a, Lanes b, Lanes c) => Vector.MultiplyAddEstimate(new Lanes(a), b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) => Vector.MaxNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) => Vector.MinNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Sqrt(Lanes a) => Vector.SquareRoot(a);

    /// <summary>
    /// <paramref name="value"/> in the lanes where <paramref name="test"/> is positive, and 0 in the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes WherePositive(Lanes test, Lanes value) => Vector.GreaterThan<double>(test, Lanes.Zero) & value;

    /// <summary>One lane of a vector in memory, to read or write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(ref Lanes vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref vector), lane);

    /// <summary>The first values of a span, with zeros past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Load(ReadOnlySpan<double> values)
    {
        if (values.Length >= Lanes.Count)
            return new(values);
        var some = Lanes.Zero;
        for (var i = 0; i < values.Length; i++)
            some = some.WithElement(i, values[i]);
        return some;
    }

    /// <summary>Writes as many lanes as the span has room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes lanes, Span<double> values)
    {
        if (lanes.TryCopyTo(values))
            return;
        for (var i = 0; i < values.Length; i++)
            values[i] = lanes[i];
    }

    /// <summary>
    /// The scalar product, summed in an order that depends on the length alone, so that results repeat to the last bit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        Lanes even = default,
            odd = default;
        var i = 0;
        for (; i + 2 * Lanes.Count <= a.Length; i += 2 * Lanes.Count)
        {
            even = Fma(Vector.LoadUnsafe(in a[0], (nuint)i), Vector.LoadUnsafe(in b[0], (nuint)i), even);
            odd = Fma(
                Vector.LoadUnsafe(in a[0], (nuint)(i + Lanes.Count)),
                Vector.LoadUnsafe(in b[0], (nuint)(i + Lanes.Count)),
                odd
            );
        }

        var sum = Vector.Sum(even + odd);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}

/// <summary>A force or a displacement at one node, in each lane.</summary>
internal struct NodeLanes
{
    public Lanes X;
    public Lanes Y;
}
