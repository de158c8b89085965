using FePlugin.Studies.Scenarios;
using static FePlugin.Cli.Tests.Files.DrawingTests;

namespace FePlugin.Cli.Tests.Files;

/// <summary>
/// Real drawings and meshes. Their areas were measured with ezdxf, meshio and shapely, and are listed beside them in
/// SOURCES.md.
/// </summary>
public sealed class SampleSectionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("levee.dxf", "LEVEE FOUNDATION GROUT", 48.6, 520.0, 60.0)]
    [InlineData("made_levee_binary.dxf", "LEVEE FOUNDATION GROUT", 48.6, 520.0, 60.0)]
    [InlineData("made_levee_block_escaped.dxf", "堤身 粉质黏土 防渗墙", 48.6e6, 520e6, 60e6)]
    [InlineData("made_levee_r12_gbk_mm.dxf", "堤身 粉质黏土 防渗墙", 48.6e6, 520e6, 60e6)]
    [InlineData("embankment.dxf", "EMBANKMENT SILTY_CLAY DENSE_SAND", 3300.0, 3000.0, 4000.0)]
    [InlineData("trench_loose_lines.dxf", "SILT SILTY_CLAY", 1204.8, 2858.4)]
    [InlineData("trench_bulges.dxf", "SILT SILTY_CLAY", 892.814, 2703.855)]
    [InlineData("channel_hatched.dxf", "AA_填充算量层", 7525.692)]
    [InlineData("wing_walls.dxf", "0", 175.888)]
    [InlineData("amplitopo3.msh", "13 14", 1e5, 6e5)]
    [InlineData("dam_quad8.msh", "A0 PART0", 464.48, 464.48)]
    [InlineData("embankment_rose2D.msh", "embankment soil1 soil2", 1.125, 10.0, 40.0)]
    [InlineData("made_levee_tri6.msh", "levee foundation grout", 48.6, 520.0, 60.0)]
    [InlineData("presa_triangular.msh", "3", 5000.0)]
    public void Regions_have_the_published_areas(string file, string names, params double[] areas)
    {
        var regions = Inspect(Sample(file))["regions"]!.AsObject();
        Assert.Equal(areas.Length, regions.Count);
        Assert.All(names.Split(' ').Zip(areas), region =>
            Expect.Near(region.Second, (double)regions[region.First]!, 0.001)
        );
    }

    [Fact]
    public void Open_lines_of_several_layers_enclose_the_channels() =>
        Expect.Near(7525.692, (double)Inspect(Sample("channel_lines.dxf"))["area"]!, 0.001);

    [Theory]
    [InlineData("trench_bulges.dxf", "void of area 154.545")]
    [InlineData("wing_walls.dxf", "not a soil section")]
    public void What_cannot_be_run_says_why(string file, string says) =>
        Expect.Says((string)Inspect(Sample(file))["cannot_run"]![0]!, says);

    [Theory]
    [InlineData("binary_r12.dxf")]
    [InlineData("boreholes_gbk.dxf")]
    [InlineData("survey_r12.dxf")]
    public void Other_drawings_are_said_to_be_no_section(string file) =>
        Expect.Says(Tool.Refused("inspect", Sample(file)), "not a soil section");

    [Fact]
    public void The_levee_has_one_factor_of_safety_in_every_form()
    {
        var factors = (
            (string[])
                [
                    "levee.dxf",
                    "made_levee_binary.dxf",
                    "made_levee_block_escaped.dxf",
                    "made_levee_r12_gbk_mm.dxf",
                    "made_levee_tri6.msh",
                ]
        )
            .Select(file =>
            {
                Tool.Do([
                    "init",
                    "--from",
                    Sample(file),
                    scratch[file],
                    .. file.Contains("_mm", StringComparison.Ordinal) ? ["--unit", "mm"] : Array.Empty<string>(),
                ]);
                Tool.Do("run", scratch[file], "--out", scratch[file + "-run"]);
                return (double)Tool.Summary(scratch[file + "-run"])["deterministic"]!["fs"]!;
            })
            .ToList();
        Assert.All(factors, fs => Expect.Near(factors[0], fs, 1));
    }

    [Theory]
    [InlineData("sections/embankment.dxf", 3)]
    [InlineData("sections/dam_quad8.msh", 1)]
    [InlineData("sections/amplitopo3.msh", 2)]
    [InlineData("abaqus/inp/translated_quadratic.inp", 2)]
    public void Init_writes_a_valid_study_with_a_soil_for_each_region(string file, int soils)
    {
        Tool.Do("init", "--from", Needs.Shared($"samples/{file}"), scratch.Folder);
        Assert.Equal(soils, Study.Load(scratch["study.toml"]).Scenarios[0].Soils.Count);
        Expect.Says(Tool.Do("check", scratch.Folder, "--out", scratch["out"]), "valid");
    }

    private static string Sample(string file) => Needs.Shared($"samples/sections/{file}");
}
