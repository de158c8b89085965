using System.Buffers;
using System.Runtime.CompilerServices;
using FePlugin.Algebra;
using FePlugin.Meshing;
using FePlugin.Reliability;
using FePlugin.Soils;

namespace FePlugin.Fields;

/// <summary>Maps a vector of independent standard normals to the properties of every element.</summary>
internal sealed class GroundModel
{
    private readonly double[][] means;
    private readonly List<RandomSoil> random = [];

    /// <summary>Prepares the map.</summary>
    /// <param name="mesh">The elements.</param>
    /// <param name="soils">The soils that the mesh refers to.</param>
    /// <param name="fields">Each soil's generator, from <see cref="FieldFor"/>.</param>
    public GroundModel(Mesh mesh, IReadOnlyList<Soil> soils, IReadOnlyList<IGaussianField?> fields)
    {
        Fields = fields;
        means = [.. Enumerable.Range(0, Property.SlotCount).Select(slot =>
        {
            double[] bySoil = [.. soils.Select(soil => soil.Properties.Where(p => p.Key.Slot == slot).Sum(p => p.Value.Mean))];
            return Array.ConvertAll(mesh.Soils, soil => bySoil[soil]);
        })];
        AtMeans = new(Realisation.AtMeans, means);

        var streams = new List<NormalStream>();
        foreach (var (s, soil) in soils.Index().Where(s => fields[s.Index] is not null).OrderBy(s => s.Item.Name, StringComparer.Ordinal))
        {
            var part = new RandomSoil(soil, mesh.ElementsOf(s), fields[s]!, Dimension);
            random.Add(part);
            foreach (var property in part.Properties)
            {
                streams.Add(new($"{soil.Name}/{property.Key}", part.Field.Modes));
                streams.Add(new($"{soil.Name}/{property.Key}/nugget", part.NuggetCount));
                Dimension += part.Field.Modes + part.NuggetCount;
            }
        }

        Streams = streams;
        RandomProperties = [.. Property.All.Where(p => random.Any(r => r.Properties.Contains(p)))];
    }

    /// <summary>By soil; null where nothing is random.</summary>
    public IReadOnlyList<IGaussianField?> Fields { get; }

    public IReadOnlyList<Property> RandomProperties { get; }

    public bool IsAdjusted { get; }

    public bool HasRandomRetention { get; }

    /// <summary>How many normals one realisation takes.</summary>
    public int Dimension { get; }

    /// <summary>The parts of that vector, in order.</summary>
    public IReadOnlyList<NormalStream> Streams { get; }

    public Realisation AtMeans { get; }

    /// <summary>The generator of one soil's fields on its centroids; null if nothing in it is random.</summary>
    public static IGaussianField? FieldFor(Mesh mesh, int index, Soil soil, FieldOptions options)
    {
        var elements = mesh.ElementsOf(index);
        if (soil.RandomProperties.Count == 0 || elements.Length == 0)
            return null;
        return soil.Correlation is null
            ? new SingleValue()
            : options.Create(soil.Correlation, Array.ConvertAll(elements, e => mesh.Centroids[e]), Array.ConvertAll(elements, e => mesh.Areas[e]), elements.SelectMany(mesh.Outline));
    }

    public Realisation Realise(int number, ReadOnlySpan<double> normals)
    {
        double[][] values = [.. means];
        foreach (var property in RandomProperties)
            values[property.Slot] = means[property.Slot].AsSpan().ToArray();
        var clipped = 0;
        foreach (var soil in random)
            clipped += soil.Fill(normals, values);
        return new(number, values, clipped);
    }

    /// <summary>Realisation <paramref name="number"/> of a sample; 0 is the case with mean properties.</summary>
    public Realisation Realise(int number, NormalSampler sampler) => Realise(number, normals => sampler.Fill(number, Streams, normals));

    public Realisation Realise(int number, Action<Span<double>> fill)
    {
        if (number == Realisation.AtMeans)
            return AtMeans;
        var normals = ArrayPool<double>.Shared.Rent(Dimension);
        fill(normals);
        var realisation = Realise(number, (ReadOnlySpan<double>)normals);
        ArrayPool<double>.Shared.Return(normals);
        return realisation;
    }

    private sealed class RandomSoil(Soil soil, int[] elements, IGaussianField generator, int offset)
    {
        private readonly double[,] mixing = soil.Mixing() ?? throw new ArgumentException("The cross-correlations are impossible.", nameof(soil));
        private readonly double nugget = soil.Correlation?.Nugget ?? 0;

        public IReadOnlyList<Property> Properties { get; } = soil.RandomProperties;

        public IGaussianField Field => generator;

        public int NuggetCount => nugget > 0 ? elements.Length : 0;

        /// <summary>Writes this soil's elements, and returns how many values had to be clipped.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Fill(ReadOnlySpan<double> normals, double[][] values)
        {
            int count = elements.Length, clipped = 0;
            var independent = ArrayPool<double>.Shared.Rent((Properties.Count + 1) * count);
            for (var i = 0; i < Properties.Count; i++)
            {
                var own = normals[(offset + i * (generator.Modes + NuggetCount))..];
                var field = independent.AsSpan(i * count, count);
                generator.Evaluate(own, field);
                for (var p = 0; p < NuggetCount; p++)
                    field[p] = Math.Sqrt(1 - nugget) * field[p] + Math.Sqrt(nugget) * own[generator.Modes + p];

                var drawn = independent.AsSpan(Properties.Count * count, count);
                for (var p = 0; p < count; p += Lanes.Count)
                {
                    var z = Lanes.Zero;
                    for (var j = 0; j <= i; j++)
                        z = Simd.Fma(mixing[i, j], Simd.Load(independent.AsSpan(j * count + p, count - p)), z);
                    Simd.Store(z, drawn[p..]);
                }

                var property = Properties[i];
                if (generator is SingleValue)
                    drawn.Fill(soil.Properties[property].At(drawn[0]));
                else
                    soil.Properties[property].Map(drawn);
                var (target, lowest, highest) = (values[property.Slot], property.Lowest, property.Highest);
                for (var p = 0; p < count; p++)
                {
                    var value = drawn[p];
                    if (value < lowest || value > highest)
                        (value, clipped) = (Math.Clamp(value, lowest, highest), clipped + 1);
                    target[elements[p]] = value;
                }
            }

            ArrayPool<double>.Shared.Return(independent);
            return clipped;
        }
    }
}
