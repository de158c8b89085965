using System.Text.Json.Nodes;
using FePlugin.Studies.Models;
using FePlugin.Studies.Scenarios;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests.Files;

/// <summary>Whether a mesh can run, in which plane it lies, and what makes it too large.</summary>
public sealed class MeshVerdictTests : IDisposable
{
    // A bank of area 550. Node 9 lies on node 4.
    private const string Nodes = "0 0|20 0|40 0|0 10|20 10|40 10|0 20|10 20|0 10";
    private const string Sound = "1 2 5 4|2 3 6 5|4 5 8 7";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Nodes, Sound, null)]
    [InlineData(Nodes, "1 2 5 4|2 3 6 5|9 5 8 7", "touch only at the point")]
    [InlineData(Nodes + "|40 20", "1 2 5 4|2 3 6 5|9 5 8 7|5 6 10 8", "crack")]
    [InlineData(Nodes, "2 3 6 5|4 5 8 7", "touch only at the point")]
    [InlineData(Nodes + "|5 10", "2 3 6 5|4 10 8 7", "2 pieces")]
    [InlineData(Nodes + "|10 5", "1 2 5 4|2 3 6 5|1 2 10 4", "on top of each other")]
    [InlineData("0 0|40 0|4 4|0 40", "1 2 3 4", "folded")]
    [InlineData("0 0|1 0|1 1e9|0 1e9", "1 2 3 4", "only 1 wide")]
    public void Inspect_and_check_agree(string nodes, string elements, string? says)
    {
        foreach (var file in (string[])[Gmsh(nodes, elements, "{0} {1} 0"), Deck(nodes, elements, "{0}, {1}")])
        {
            var reasons = Inspect(file)["cannot_run"]!.AsArray();
            var (code, _, error) = Run("check", StudyOf(file), "--out", scratch["out"]);
            Assert.Equal(says is null ? (0, 0) : (1, 2), (reasons.Count, code));
            if (says is null)
                continue;
            Expect.Says((string)reasons[0]!, says);
            Expect.Says(error, (string)reasons[0]!);
        }
    }

    [Theory]
    [InlineData("{0} 0 {1}", "x-z")]
    [InlineData("{0} 7.5 {1}", "x-z")]
    [InlineData("-3 {0} {1}", "y-z")]
    public void An_upright_mesh_is_read_with_z_up(string layout, string plane)
    {
        var level = new SlopeModel(Study.Load(StudyOf(Gmsh(Nodes, Sound, "{0} {1} 0"))).Scenarios[0]);
        foreach (var file in (string[])[Gmsh(Nodes, Sound, layout), Deck(Nodes, Sound, layout.Replace(' ', ','))])
        {
            var facts = Inspect(file);
            Assert.Equal((550, plane, "z"), ((double)facts["area"]!, (string?)facts["plane"], (string?)facts["up"]));
            Assert.Empty(facts["cannot_run"]!.AsArray());
            var model = new SlopeModel(Study.Load(StudyOf(file)).Scenarios[0]);
            Assert.Equal(level.Mesh.Nodes, model.Mesh.Nodes);
            Expect.Says(string.Join('\n', model.Warnings), $"{plane} plane", "z up");
        }
    }

    [Fact]
    public void An_upright_deck_has_its_gravity_and_supports_along_z()
    {
        const string Held = "*BOUNDARY\n1, 1, 3\n2, PINNED\n3, 1\n3, 3\n4, 1\n6, XSYMM\n7, 1, 2\n*STEP\n*DLOAD\n";
        string Loaded(string direction) => Deck(Nodes, Sound, "{0}, 0, {1}", $"{Held}, GRAV, 9.81, {direction}\n");

        var study = StudyOf(Loaded("0, 0, -1"));
        var model = new SlopeModel(Study.Load(study).Scenarios[0]);
        Assert.DoesNotContain(model.Warnings, warning => warning.Code == "imported-supports-differ");
        Expect.Says(Refused("check", study, "--set", "solver={ kind = 'abaqus', template = 'a.inp' }"), "x-z plane");
        Expect.Says(Refused("check", StudyOf(Loaded("0, -1, 0"))), "along −z alone");
    }

    [Fact]
    public void A_tilted_mesh_is_refused() =>
        Expect.Says(Refused("check", StudyOf(Gmsh(Nodes, Sound, "{0} {1} {1}"))), "do not lie in");

    [Fact]
    public void Hundreds_of_thin_layers_are_named_before_meshing()
    {
        Expect.Says(Refused("run", Layered(600), "--out", scratch["run"]), "600 layers", "thinner", "Merge");
        Assert.Contains(new SlopeModel(Study.Load(Layered(52)).Scenarios[0]).Warnings, ThinLayers.IsWarning);
        Assert.DoesNotContain(new SlopeModel(Study.Load(Layered(12)).Scenarios[0]).Warnings, ThinLayers.IsWarning);
    }

    private static JsonNode Inspect(string file) => JsonNode.Parse(Do("inspect", file, "--json"))!;

    private static string Numbered(string rows, Func<int, string, string> line) =>
        string.Concat(rows.Split('|').Select((row, i) => line(i + 1, row) + "\n"));

    private static string Placed(string layout, string node) =>
        string.Format(System.Globalization.CultureInfo.InvariantCulture, layout, node.Split(' '));

    private string Gmsh(string nodes, string elements, string layout) =>
        scratch.Write(
            "a.msh",
            Invariant($"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes.Split('|').Length}\n")
                + Numbered(nodes, (i, node) => Invariant($"{i} {Placed(layout, node)}"))
                + Invariant($"$EndNodes\n$Elements\n{elements.Split('|').Length}\n")
                + Numbered(elements, (i, corners) => Invariant($"{i} 3 2 1 1 {corners}"))
                + "$EndElements\n"
        );

    private string Deck(string nodes, string elements, string layout, string more = "") =>
        scratch.Write(
            "a.inp",
            "*NODE\n"
                + Numbered(nodes, (i, node) => Invariant($"{i}, {Placed(layout, node)}"))
                + "*ELEMENT, TYPE=CPS4\n"
                + Numbered(elements, (i, corners) => Invariant($"{i}, {corners.Replace(' ', ',')}"))
                + more
        );

    private string StudyOf(string file) =>
        scratch.Write("study.toml", $"section.file = '{Path.GetFileName(file)}'\n[soils.a]\n{Made.Properties}");

    private string Layered(int count)
    {
        const string Section = "section = { surface = [[0, 20], [18, 20], [38, 10], [55, 10]], base = 0 }\n";
        string Layer(int i) => Invariant($"[soils.s{i}]\nbottom = {20.0 * i / count}\n{Made.Properties}");
        return scratch.Write("study.toml", Section + string.Concat(Enumerable.Range(0, count).Select(Layer)));
    }
}
