using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FePlugin.Algebra;

/// <summary>
/// An array that starts on a cache line. A plain array of vectors does not, and then every second load spans two lines.
/// </summary>
internal sealed class AlignedArray<T>
    where T : unmanaged
{
    private const int Line = 64;
    private readonly double[] storage;
    private readonly int offset;
    private readonly int length;

    public AlignedArray(int length)
    {
        this.length = length;
        storage = GC.AllocateArray<double>(
            checked((int)(((long)length * Unsafe.SizeOf<T>() + 2 * Line) / sizeof(double))),
            pinned: true
        );
        offset = (int)(Line - (long)Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) % Line) / sizeof(double);
    }

    public Span<T> Span => MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref storage[offset]), length);
}
