using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using FePlugin.Exchange.GeoStudio;

namespace FePlugin.Cli.Tests.GeoStudio;

public sealed class StoredResultTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Samples.Dam, "11.01", 11, 14, 4, 2, 11, 553, 30, 481, 250.013119)]
    [InlineData("1D_unsaturated_column.gsz", "11.05", 4, 4, 1, 1, 8, 306, 0, 250, 0.1)]
    [InlineData("40_bare_stability.gsz", "11.01", 14, 16, 3, 3, 9, 113, 4, 89, 0.755478)]
    [InlineData("without cbs.gsz", "11.01", 14, 16, 3, 3, 9, 113, 4, 89, 0.755478)]
    [InlineData("Metro-Center.gsz", "11.07", 15, 20, 4, 8, 10, 201, 2, 169, 14936.5)]
    [InlineData("Metro-Center-seep-final.gsz", "11.07", 15, 20, 4, 8, 10, 201, 2, 169, 14936.5)]
    [InlineData("test.gsz", "11.01", 6, 6, 2, 0, 8, 6, 0, 0, 0)]
    [InlineData("Slope.xml", "8.15", 6, 6, 1, 20, 8, 0, 0, 0, 0)]
    public void Samples_hold_what_their_notes_say(
        string name,
        string version,
        int points,
        int lines,
        int regions,
        int materials,
        int conditions,
        int nodes,
        int triangles,
        int quadrilaterals,
        double area
    )
    {
        var facts = Inspect(Samples.PathOf(name));
        Assert.Equal(
            ("geostudio", version, points, lines, regions),
            (
                (string)facts["kind"]!,
                (string)facts["version"]!,
                (int)facts["points"]!,
                (int)facts["lines"]!,
                (int)facts["regions"]!
            )
        );
        Assert.Equal(
            (materials, conditions),
            (facts["materials"]!.AsArray().Count, (int)facts["boundary_conditions"]!)
        );
        Assert.Equal(
            (nodes, triangles, quadrilaterals),
            (
                (int?)facts["mesh"]?["nodes"] ?? 0,
                (int?)facts["mesh"]?["triangles"] ?? 0,
                (int?)facts["mesh"]?["quadrilaterals"] ?? 0
            )
        );
        Assert.Equal(area, (double?)facts["mesh"]?["area"] ?? 0, 1e-6);
        Assert.DoesNotContain(facts["analyses"]!.AsArray(), analysis => (bool)analysis!["stale"]!);
    }

    [Fact]
    public void Every_step_of_the_drawdowns_is_read()
    {
        var facts = Inspect(Samples.PathOf(Samples.Dam));
        Assert.Empty(facts["warnings"]!.AsArray());
        foreach (var (analysis, factors) in new[] { (2, Samples.SuddenFs), (4, Samples.SlowFs) })
        {
            var steps = facts["analyses"]![analysis]!["steps"]!.AsArray();
            Assert.Equal(factors, steps.Select(step => Math.Round((double)step!["fs"]!, 6)));
            Assert.Equal(
                [0, 21600, 54259, 103638, 178298, 291181, 461858, 719916, 1110093, 1700031, 2592000],
                steps.Select(step => (double)step!["time"]!)
            );
            Assert.All(steps, step => Assert.Equal((396, 30), ((int)step!["trials"]!, (int)step["slices"]!)));
        }

        Assert.Equal(
            [38, 38, 38, 38, 27, 17, 6, 6, 6, 6, 16],
            facts["analyses"]![4]!["steps"]!.AsArray().Select(step => (int)step!["slip"]!)
        );
        Assert.Equal(
            -38.7761,
            (double)Assert.Single(facts["analyses"]![0]!["steps"]!.AsArray())!["pore_pressure"]![0]!,
            1e-4
        );
    }

    [Theory]
    [InlineData("40_bare_stability.gsz", 0, 1.389246, 178, 0.123228, 1.1462, 30, "shallow", """{"993":129,"998":9}""")]
    [InlineData(
        "without cbs.gsz",
        0,
        1.072799,
        209,
        0.123965,
        0.7475,
        29,
        "shallow",
        """{"993":129,"994":4,"998":9}"""
    )]
    [InlineData(
        "Metro-Center.gsz",
        0,
        1.501853,
        392,
        661.246,
        108.9581,
        31,
        "deep",
        """{"979":6,"980":26,"994":21,"998":81}"""
    )]
    public void The_critical_slip_is_the_lowest_that_is_no_error_code(
        string name,
        int analysis,
        double fs,
        int slip,
        double volume,
        double radius,
        int slices,
        string mode,
        string codes
    )
    {
        var step = Assert.Single(Inspect(Samples.PathOf(name))["analyses"]![analysis]!["steps"]!.AsArray())!;
        Assert.Equal(
            (slip, slices, mode, codes),
            ((int)step["slip"]!, (int)step["slices"]!, (string)step["mode"]!, step["error_codes"]!.ToJsonString())
        );
        Assert.Equal(fs, (double)step["fs"]!, 1e-6);
        Assert.Equal(radius, (double)step["radius"]!, 1e-4);
        Expect.Near(volume, (double)step["volume"]!, 0.001);
    }

    [Theory]
    [InlineData(Samples.Dam, 0, 1, 139, 57.4983)]
    [InlineData(Samples.Dam, 3, 5, 415, 32.6278)]
    [InlineData("1D_unsaturated_column.gsz", 0, 50, 154, -4.5978)]
    [InlineData("without cbs.gsz", 1, 1, 50, -0.7717)]
    [InlineData("Metro-Center.gsz", 2, 1, 51, 740.5606)]
    [InlineData("Metro-Center-seep-final.gsz", 2, 16, 151, 1016.4854)]
    public void Pore_pressures_are_read_by_node(string name, int analysis, int step, int node, double expected)
    {
        using var archive = ProjectArchive.Open(Samples.PathOf(name));
        var project = archive.Model();
        var stored = new StoredResults(archive, project);
        Assert.Equal(expected, stored.Pressures(stored.Of(project.Analyses[analysis]), step)[node], 1e-4);
    }

    [Fact]
    public void Stale_and_mismatched_results_are_said_and_never_counted()
    {
        string stale = Samples.PathOf("Metro-Center-calibrated-slope.gsz"),
            mismatched = Samples.PathOf("Metro-Center-seep-final.gsz");
        Assert.All(Inspect(stale)["analyses"]!.AsArray(), analysis => Assert.True((bool)analysis!["stale"]!));
        var facts = Inspect(mismatched);
        Expect.Says((string)Assert.Single(facts["warnings"]!.AsArray())!, "misses 15 of the 16 time steps");
        Assert.Equal(1036800, (double)Assert.Single(facts["analyses"]![3]!["steps"]!.AsArray())!["time"]!);

        var (code, _, error) = Tool.Run(
            "post",
            Samples.PathOf("Metro-Center.gsz"),
            stale,
            mismatched,
            "--analysis",
            "FS",
            "--out",
            scratch["out"]
        );
        Assert.Equal(3, code);
        Expect.Says(error, "stale", "misses 15");
        var rows = Tool.Rows(scratch["out/results.csv"]);
        Assert.Equal(
            [("stale", ""), ("missing-steps", ""), ("ok", "1.01596348")],
            rows.Select(row => (row["status"], row["fs"])).OrderByDescending(row => row.Item1 != "ok")
        );
        Expect.Near(477.025 * 0.3048 * 0.3048, rows.Single(row => row["status"] == "ok").Number("volume"), 0.001);
    }

    [Fact]
    public void An_edit_makes_stale_only_what_depends_on_it()
    {
        bool[] StaleAfter(Action<System.Xml.Linq.XElement> edit) =>
            [
                .. Inspect(scratch.Copy(Samples.Dam, edit, _ => true))["analyses"]!
                    .AsArray()
                    .Select(a => (bool)a!["stale"]!),
            ];
        Assert.Equal(
            [false, false, false, true, true],
            StaleAfter(root =>
                root.Items("BCs")
                    .WithId(11)!
                    .SetAttributeValue("Hydraulic", "HydHeadvsTime(Variability=Constant,Value=3,Review=true)")
            )
        );
        Assert.Equal(
            [true, true, true, true, true],
            StaleAfter(root =>
                root.Items(Project.ConductivityFunctions)
                    .First()
                    .Items("Points")
                    .First()
                    .SetAttributeValue("Y", "2e-06")
            )
        );
        Assert.Equal(
            [false, false, false, false, false],
            StaleAfter(root => root.Items("Materials").First().SetElementValue("Color", "RGB=(1,2,3)"))
        );
    }

    [Fact]
    public void Post_counts_every_project_for_each_analysis()
    {
        scratch.Copy(Samples.Dam, keep: _ => true, saveAs: "in/1.gsz");
        scratch.Copy(
            Samples.Dam,
            keep: entry => !entry.StartsWith(Samples.Sudden + "/001/slip", StringComparison.Ordinal),
            saveAs: "in/2.gsz"
        );
        scratch.Copy(Samples.Dam, keep: entry => !entry.EndsWith(".mrk", StringComparison.Ordinal), saveAs: "in/3.gsz");
        scratch.Copy(Samples.Dam, saveAs: "in/4.gsz");
        scratch.Write("in/5.gsz", "not a project");
        Assert.Equal(3, Tool.Run("post", scratch["in"], "--out", scratch["out"]).ExitCode);
        var rows = Tool.Rows(scratch["out/results.csv"]);
        Assert.Equal(
            [
                "ok",
                "unfinished",
                "unfinished",
                "no-output",
                "unreadable",
                "ok",
                "ok",
                "unfinished",
                "no-output",
                "unreadable",
            ],
            rows.Select(row => row["status"])
        );
        Assert.Equal(
            (Samples.Sudden, 0.828831, 42.7061, 0.25),
            (
                rows[0]["scenario"],
                Math.Round(rows[0].Number("fs"), 6),
                Math.Round(rows[0].Number("volume"), 4),
                rows[0].Number("time")
            )
        );
        Assert.Equal(
            (1.0, 4),
            ((double)Tool.Summary(scratch["out"])["pf"]!, (int)Tool.Summary(scratch["out"])["unsolved"]!)
        );
        Assert.Equal(
            [.. Samples.SuddenFs, .. Samples.SlowFs],
            Tool.Rows(scratch["out/steps.csv"])
                .Where(row => row["realisation"] == "1")
                .Select(row => Math.Round(row.Number("fs"), 6))
        );
    }

    [Fact]
    public void A_bare_project_has_its_results_beside_it()
    {
        ZipFile.ExtractToDirectory(Samples.PathOf("40_bare_stability.gsz"), scratch["bare"]);
        Tool.Do("post", scratch["bare"], "--out", scratch["out"]);
        Assert.Equal(1.389246, Assert.Single(Tool.Rows(scratch["out/results.csv"])).Number("fs"), 1e-6);
    }

    [Fact]
    public void Bad_archives_are_refused_with_their_cause()
    {
        var whole = File.ReadAllBytes(
            Zip("whole.gsz", "whole.xml", "<GSIData Version=\"11.01\"><Materials Len=\"0\"/></GSIData>")
        );
        Expect.Says(Tool.Refused("inspect", scratch.Write("cut.gsz", whole[..^30])), "cut.gsz", "cut short");
        Expect.Says(Tool.Refused("inspect", Zip("empty.gsz", "Analysis/empty.xml", "<GSIData/>")), "holds no model");
        Expect.Says(Tool.Refused("inspect", Zip("other.gsz", "other.xml", "<html/>")), "no GeoStudio model");
        Expect.Says(
            Tool.Refused(
                "inspect",
                Zip("deep.gsz", "deep.xml", "<GSIData>" + string.Concat(Enumerable.Repeat("<a>", 100_000)))
            ),
            "no GeoStudio model"
        );
        Expect.Says(
            Tool.Refused("inspect", Zip("large.gsz", "large.xml", new string(' ', 1_000_000), 201)),
            "limit of 200 MB"
        );
        var note = new Uri(scratch.Write("note.txt", "private"));
        Expect.Says(
            Tool.Refused(
                "inspect",
                scratch.Write("entity.xml", $"<!DOCTYPE GSIData [<!ENTITY e SYSTEM \"{note}\">]><GSIData>&e;</GSIData>")
            ),
            "DOCTYPE"
        );
        whole[whole.AsSpan().IndexOf("PK\u0001\u0002"u8) + 16] ^= 1;
        Expect.Says(Tool.Refused("inspect", scratch.Write("whole.gsz", whole)), "damaged");
    }

    private static JsonNode Inspect(string path) => JsonNode.Parse(Tool.Do("inspect", path, "--json"))!;

    private string Zip(string name, string entry, string text, int repeats = 1)
    {
        using var zip = ZipFile.Open(scratch[name], ZipArchiveMode.Create);
        using var stream = zip.CreateEntry(entry, CompressionLevel.Fastest).Open();
        var bytes = Encoding.UTF8.GetBytes(text);
        for (var i = 0; i < repeats; i++)
            stream.Write(bytes);
        return scratch[name];
    }
}
