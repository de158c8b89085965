using System.Text;
using FePlugin.Exchange;
using FePlugin.Studies.Models;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public sealed class ImportedMeshTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_linear_mesh_in_millimetres_is_made_quadratic_and_gives_Taylors_factor(bool triangles)
    {
        var outcome = AtMeans(Study(triangles) + Soil("clay", 20, 50, 0));
        Expect.Near(1.47, outcome.Fs, 2);
        Assert.Equal(Sliding.FailureMode.Deep, outcome.Mass!.Mode);
    }

    [Fact]
    public void A_fine_mapped_mesh_factorises() =>
        Expect.Near(1.47, AtMeans(Study(false, fineness: 4) + Soil("clay", 20, 50, 0)).Fs, 2);

    [Fact]
    public void Soils_go_by_region_and_one_without_takes_the_rest()
    {
        var model = new SlopeModel(
            Load(Study(false) + Soil("rest", 20, 100, 0) + Soil("bank", 20, 50, 0, "region = \"bank\"")).Scenarios[0]
        );
        Expect.Near(600, model.Mesh.ElementsOf(0).Sum(e => model.Mesh.Areas[e]), 1e-6);
        Expect.Near(300, model.Mesh.ElementsOf(1).Sum(e => model.Mesh.Areas[e]), 1e-6);
        Expect.Says(Assert.Single(model.Warnings), "supports", "differ");
    }

    [Theory]
    [InlineData("\"banks\"", "Did you mean `BANK`?")]
    [InlineData("\"bank\"", "No soil is given to 150 elements")]
    public void A_wrong_or_missing_region_is_refused(string region, string says) =>
        Expect.Says(
            Assert
                .Throws<InputException>(() =>
                    new SlopeModel(Load(Study(false) + Soil("a", 20, 50, 0, $"region = {region}")).Scenarios[0])
                )
                .Message,
            says
        );

    /// <summary>Griffiths and Lane's undrained slope as two mapped blocks, held at a single node.</summary>
    private string Study(bool triangles, int fineness = 1)
    {
        var (nodes, deck, count) = (new Dictionary<(double, double), int>(), new StringBuilder(), 0);
        var size = 2000.0 / fineness;
        foreach (var (set, columns) in new[] { ("FOUNDATION", 30), ("BANK", 20) })
        {
            deck.Append(Invariant($"*ELEMENT, TYPE={(triangles ? "CPE3" : "CPE4")}, ELSET={set}\n"));
            int Node(int i, int j)
            {
                var at =
                    set == "BANK"
                        ? (Math.Round(i * (size - size * size / 20_000 * j), 3), 10_000 + size * j)
                        : (size * i, size * j);
                return nodes.TryAdd(at, nodes.Count + 1) ? nodes.Count : nodes[at];
            }

            foreach (
                var (i, j) in Enumerable
                    .Range(0, fineness * columns)
                    .SelectMany(i => Enumerable.Range(0, fineness * 5).Select(j => (i, j)))
            )
            {
                int a = Node(i, j),
                    b = Node(i + 1, j),
                    c = Node(i + 1, j + 1),
                    d = Node(i, j + 1);
                deck.Append(
                    triangles
                        ? Invariant($"{++count},{a},{b},{c}\n{++count},{a},{c},{d}\n")
                        : Invariant($"{++count},{a},{b},{c},{d}\n")
                );
            }
        }

        var nodeLines = string.Concat(nodes.Select(n => Invariant($"{n.Value},{n.Key.Item1},{n.Key.Item2}\n")));
        var path = scratch.Write("slope.inp", $"*NODE\n{nodeLines}{deck}*BOUNDARY\n1, ENCASTRE\n");
        return $"[section]\nfile = '{path}'\nunit = \"mm\"\n";
    }
}
