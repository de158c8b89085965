using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Probability;

namespace FePlugin.Benchmarks;

/// <summary>
/// Prints how sequential simulation grows with the mesh. It fails if an element of the largest costs twice what one of
/// the smallest does.
/// </summary>
internal static class SequentialGrowth
{
    private const int Fields = 200;

    public static bool Measure()
    {
        Cost(3000);
        Console.WriteLine("elements  weights (CPU s)  a field (CPU ms)  memory (MB)");
        var costs = ((int[])[3000, 10_000, 30_000]).Select(Cost).ToList();
        costs.ForEach(c =>
            Console.WriteLine(
                Invariant($"{c.Elements, 8}  {c.Setup, 15:0.00}  {1000 * c.Each, 16:0.00}  {c.Bytes / 1e6, 11:0.0}")
            )
        );
        var (small, large) = (costs[0], costs[^1]);
        double[] growth = [large.Setup / small.Setup, large.Each / small.Each, large.Bytes / small.Bytes];
        var size = (double)large.Elements / small.Elements;
        Console.WriteLine(
            Invariant($"{size:0.0} times the elements: {growth[0]:0.0} times the weights' time, ")
                + Invariant($"{growth[1]:0.0} times a field's, {growth[2]:0.0} times the memory")
        );
        return growth.Max() < 2 * size;
    }

    private static (int Elements, double Setup, double Each, double Bytes) Cost(int elements)
    {
        var size = Math.Sqrt(1640.0 / elements);
        var mesh = Mesher.Generate(
            Section.Layered(
                new([new(0, 30), new(30, 30), new(54, 10), new(80, 10)]),
                Profile.Level(0),
                [new(0, null)],
                []
            ),
            new(size, size)
        );
        var (before, start) = (GC.GetTotalMemory(forceFullCollection: true), Environment.CpuUsage.TotalTime);
        var field = new FieldOptions(SequentialField.Name).Create(
            new(CorrelationModel.Spherical, 15, 3, Angle: 20),
            mesh.Centroids,
            mesh.Areas,
            mesh.Nodes
        );
        var (setup, bytes) = (
            Environment.CpuUsage.TotalTime - start,
            GC.GetTotalMemory(forceFullCollection: true) - before
        );
        double[] normals = new double[field.Modes],
            values = new double[mesh.Count];
        start = Environment.CpuUsage.TotalTime;
        for (var number = 0; number < Fields; number++)
        {
            default(RandomBits).Branch(number).Normals(normals);
            field.Evaluate(normals, values);
        }

        var each = (Environment.CpuUsage.TotalTime - start).TotalSeconds / Fields;
        return (mesh.Count, setup.TotalSeconds, each, bytes);
    }
}
