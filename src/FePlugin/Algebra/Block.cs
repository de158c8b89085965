using System.Runtime.CompilerServices;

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
    public static Block operator *(double factor, Block a) => new(factor * a.Xx, factor * a.Xy, factor * a.Yx, factor * a.Yy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(Block a, Block b) =>
        new(a.Xx * b.Xx + a.Xy * b.Yx, a.Xx * b.Xy + a.Xy * b.Yy, a.Yx * b.Xx + a.Yy * b.Yx, a.Yx * b.Xy + a.Yy * b.Yy);
}
