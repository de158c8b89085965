using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FePlugin.Algebra;

/// <summary>The 2 × 2 coupling between the x and y of two nodes, by rows.</summary>
internal readonly record struct Block(double Xx, double Xy, double Yx, double Yy)
{
    public Block Transposed => new(Xx, Yx, Xy, Yy);

    public double Determinant => Xx * Yy - Xy * Yx;

    public Block Inverse => 1 / Determinant * new Block(Yy, -Xy, -Yx, Xx);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator +(Block a, Block b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yx + b.Yx, a.Yy + b.Yy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(double factor, Block a) =>
        new(factor * a.Xx, factor * a.Xy, factor * a.Yx, factor * a.Yy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(Block a, Block b) =>
        new(a.Xx * b.Xx + a.Xy * b.Yx, a.Xx * b.Xy + a.Xy * b.Yy, a.Yx * b.Xx + a.Yy * b.Yx, a.Yx * b.Xy + a.Yy * b.Yy);
}

/// <summary>A block laid out to multiply many others from the right, in two vector multiply-adds each.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct BlockMultiplier(in Block block)
{
    private readonly Vector256<double> straight = Vector256.Shuffle(Entries(block), Vector256.Create(0, 3, 0, 3));
    private readonly Vector256<double> crossed = Vector256.Shuffle(Entries(block), Vector256.Create(2, 1, 2, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector256<double> Entries(in Block block) =>
        ref Unsafe.As<Block, Vector256<double>>(ref Unsafe.AsRef(in block));

    /// <summary><paramref name="sum"/> plus <paramref name="left"/> times this block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> AddProduct(in Block left, Vector256<double> sum) =>
        Vector256.MultiplyAddEstimate(
            Entries(left),
            straight,
            Vector256.MultiplyAddEstimate(Vector256.Shuffle(Entries(left), Vector256.Create(1, 0, 3, 2)), crossed, sum)
        );
}
