using System.Numerics;
using System.Runtime.CompilerServices;

namespace FePlugin.Probability;

/// <summary>Random numbers addressed by a key and a counter (SplitMix64: Steele, Lea &amp; Flood 2014).</summary>
/// <remarks>
/// MathNet's generators are sequential and take a 32-bit seed, so they cannot give each of a million realisations a
/// stream of its own.
/// </remarks>
internal readonly record struct RandomBits(ulong Key)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    public ulong this[long counter] => Mix(Key + Golden * (ulong)(counter + 1));

    /// <summary>An unrelated stream for each label.</summary>
    public RandomBits Branch(long label) => new(Mix(this[label] ^ 0xD1B54A32D192ED03));

    public RandomBits Branch(string label)
    {
        var bits = Branch(label.Length);
        foreach (var letter in label)
            bits = bits.Branch(letter);
        return bits;
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform(long counter) => ((long)(this[counter] >> 12) + 0.5) / (1L << 52);

    public double Normal(long counter) => StandardNormal.Quantile(Uniform(counter));

    /// <summary>
    /// Standard normals by Box and Muller's transform. The first are the same however many are asked for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normals(Span<double> normals)
    {
        Span<double> radial = stackalloc double[Lanes.Count],
            angular = stackalloc double[Lanes.Count];
        for (var k = 0; k < normals.Length; k += 2 * Lanes.Count)
        {
            for (var lane = 0; lane < Lanes.Count; lane++)
                (radial[lane], angular[lane]) = (Uniform(k + 2 * lane), Uniform(k + 2 * lane + 1));
            var radius = Vector.SquareRoot(-2 * Vector.Log(new Lanes(radial)));
            var (sin, cos) = Vector.SinCos(2 * Math.PI * (new Lanes(angular) - new Lanes(0.5)));
            (radius * cos).CopyTo(radial);
            (radius * sin).CopyTo(angular);
            for (var i = 0; i < 2 * Lanes.Count && k + i < normals.Length; i++)
                normals[k + i] = i % 2 == 0 ? radial[i / 2] : angular[i / 2];
        }
    }

    /// <summary>Where this stream's shuffle of 0..count − 1 puts an index, found without storing the shuffle.</summary>
    /// <remarks>A Feistel network permutes the next power of four; results past the end go through it again.</remarks>
    public int Shuffle(int index, int count)
    {
        var bits = Math.Max(4, (int.Log2(Math.Max(1, count - 1)) + 2) / 2);
        var mask = (1L << bits) - 1;
        long value = index;
        do
        {
            long left = value >> bits,
                right = value & mask;
            for (long round = 0; round < 8; round++)
                (left, right) = (right, left ^ ((long)this[round << 32 | right] & mask));
            value = left << bits | right;
        } while (value >= count);
        return (int)value;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
