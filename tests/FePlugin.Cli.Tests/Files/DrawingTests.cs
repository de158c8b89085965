using System.Text;
using System.Text.Json.Nodes;
using FePlugin.Studies.Models;
using static FePlugin.Cli.Tests.Files.Made;

namespace FePlugin.Cli.Tests.Files;

public sealed class DrawingTests : IDisposable
{
    private const string TwoSoils =
        $"[soils.fill]\nregion = \"fill\"\n{Properties}[soils.clay]\nregion = \"CLAY\"\n{Properties}";

    private readonly Scratch scratch = new();

    public static TheoryData<string, string> WaysToDrawTheBank =>
        new()
        {
            {
                "loose lines, each edge on both layers",
                Lines("FILL", 0, 5, 20, 5, 10, 15, 0, 15, 0, 5) + Lines("CLAY", 0, 0, 40, 0, 40, 5, 0, 5, 0, 0)
            },
            { "the shared edge drawn once", Lines("FILL", 20, 5, 10, 15, 0, 15, 0, 5) + Foundation },
            {
                "ends that miss by a millimetre, or overshoot",
                Lines("FILL", 0, 5, 20, 5)
                    + Lines("FILL", 20.0005, 5.0005, 9.7, 15.3)
                    + Lines("FILL", 10.4, 15, 0, 15, 0, 5.001)
                    + Foundation
            },
            {
                "a frame, a pond and a trial circle",
                Bank
                    + Foundation
                    + Ring("0", -9, -9, 60, -9, 60, 30, -9, 30)
                    + Lines("Water table", 0, 9, 40, 9, 40, 5)
                    + Groups("0 CIRCLE|8 TRIAL|10 20|20 15|40 12")
            },
            {
                "hatches over outlines on one layer",
                Ring("0", 0, 5, 20, 5, 10, 15, 0, 15)
                    + Ring("0", 0, 0, 40, 0, 40, 5, 0, 5)
                    + Hatch("FILL", "10 0|20 5|10 20|20 5|10 10|20 15|10 0|20 15")
                    + Hatch("CLAY", "10 0|20 0|10 40|20 0|10 40|20 5|10 0|20 5")
            },
            {
                "mirrored by its extrusion",
                Ring("FILL", 0, 5, -20, 5, -10, 15, 0, 15) + Groups("210 0|220 0|230 -1") + Foundation
            },
            {
                "captions in one divided outline",
                Ring("0", 0, 0, 40, 0, 40, 5, 20, 5, 10, 15, 0, 15)
                    + Lines("1", 0, 5, 20, 5)
                    + Groups(@"0 MTEXT|8 T|10 4|20 9|1 {\fSimSun;\H2;fill}|0 TEXT|8 T|10 4|20 2|1 clay")
            },
            {
                "a water level and a leader on a soil's layer",
                Bank + Foundation + Lines("FILL", 15, 10, 38, 10) + Lines("FILL", 5, 15, 8, 19, 12, 19)
            },
            { "a copy in paper space", Bank + Foundation + Ring("FILL", 0, 0, 90, 0, 90, 90) + Groups("67 1") },
        };

    public static TheoryData<string, string, string> Flaws =>
        new()
        {
            { Lines("FILL", 0, 5, 20, 5, 10, 15, 0, 15, 0, 5.2) + Foundation, "gap of 0.2 at (0, 5.2)", "gap" },
            { Lines("FILL", 20, 5, 10, 15, 0, 15) + Foundation, "gap of 10 at (0, 15)", "gap" },
            {
                Groups("0 LWPOLYLINE|8 FILL|70 0|10 0|20 5|10 20|20 5|10 10|20 15|10 0|20 15") + Foundation,
                "area of about 150 open",
                "gap"
            },
            { Lines("CLAY", 20, 5, 10, 15, 0, 15, 0, 8) + Foundation, "gap of 3 at (0, 8)", "gap" },
            {
                Ring("FILL", 0, 4, 20, 4, 20, 5, 10, 15, 0, 15) + Foundation,
                "overlap, over an area of 20 around (10, 4.5)",
                "overlap"
            },
            {
                Ring("FILL", 0, 5, 4, 5, 5, 6, 6, 5, 20, 5, 10, 15, 0, 15) + Foundation,
                "void of area 1 around (5, 5.5)",
                "void"
            },
            { Ring("FILL", 0, 5.03, 20, 5.03, 10, 15, 0, 15) + Foundation, "2 separate pieces", "gap" },
            { Ring("FILL", 0, 5.03, 19, 5, 20, 5, 10, 15, 0, 15) + Foundation, "long, thin gap", "gap" },
        };

    // Closed forms: a parabola's segment is 2/3 of its box, and the natural cubic through three points has 5/8.
    public static TheoryData<string, double> Curves =>
        new()
        {
            { Groups("0 LWPOLYLINE|8 A|70 1|10 0|20 0|42 1|10 4|20 0"), 2 * Math.PI },
            {
                Groups(
                    "0 POLYLINE|8 A|70 1|0 VERTEX|10 0|20 0|0 VERTEX|10 4|20 0|0 VERTEX|10 4|20 4|0 VERTEX|10 "
                        + "0|20 4|42 -1|0 SEQEND"
                ),
                16 - 2 * Math.PI
            },
            { Groups("0 ARC|8 A|10 0|20 0|40 2|50 270|51 0") + Lines("A", 2, 0, 0, 0, 0, -2), Math.PI },
            { Groups("0 ARC|8 A|10 -5|20 0|40 2|50 0|51 90|230 -1") + Lines("A", 3, 0, 5, 0, 5, 2), Math.PI },
            { Groups("0 ELLIPSE|8 A|10 1|20 1|11 3|21 4|40 0.5|41 0|42 6.283185307179586"), 12.5 * Math.PI },
            {
                Groups("0 SPLINE|8 A|71 2|40 0|40 0|40 0|40 1|40 1|40 1|10 0|20 0|10 3|20 6|10 6|20 0")
                    + Lines("A", 0, 0, 6, 0),
                12
            },
            {
                Groups(
                    "0 SPLINE|8 A|71 2|40 0|40 0|40 0|40 1|40 1|40 1|41 1|41 0.7071067811865476|41 1|10 2|20 "
                        + "0|10 2|20 2|10 0|20 2"
                ) + Lines("A", 2, 0, 0, 0, 0, 2),
                Math.PI
            },
            { Groups("0 SPLINE|8 A|71 3|11 0|21 0|11 4|21 3|11 8|21 0") + Lines("A", 0, 0, 8, 0), 15 },
            {
                Groups(
                    "0 HATCH|8 A|10 0|20 0|91 2|92 1|93 3|72 1|10 0|20 0|11 0|21 4|72 2|10 0|20 0|40 4|50 "
                        + "270|51 360|73 0|72 1|10 4|20 0|11 0|21 0|97 0|92 2|72 0|73 1|93 3|10 1|20 1|10 2|20 1|10 "
                        + "1|20 2|97 0|75 0|98 1|10 9|20 9"
                ),
                4 * Math.PI - 0.5
            },
        };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(WaysToDrawTheBank))]
    public void Every_way_of_drawing_gives_the_same_soils(string way, string entities) =>
        Assert.Equal(
            (way, 150, 200),
            Areas(Model(Dxf(entities))) is [var fill, var clay] ? (way, fill, clay) : default
        );

    [Theory]
    [MemberData(nameof(Curves))]
    public void Curves_enclose_their_exact_areas(string entities, double area) =>
        Expect.Near(area, (double)Inspect(scratch.Write("a.dxf", Dxf(entities)))["regions"]!["A"]!, 0.05);

    [Theory]
    [MemberData(nameof(Flaws))]
    public void A_flaw_is_reported_with_its_place_and_drawn(string entities, string says, string key)
    {
        Expect.Says(Tool.Refused("check", Study(Dxf(entities)), "--out", scratch["out"]), says, "section.svg");
        Expect.Says(File.ReadAllText(scratch["out/section.svg"]), $">{key}<");
        Expect.Says(Tool.Refused("run", scratch["study.toml"], "--out", scratch["run"]), says);
    }

    [Fact]
    public void Nested_blocks_are_scaled_turned_and_mirrored()
    {
        var random = new Random(5);
        for (var i = 0; i < 30; i++)
        {
            var (across, up, turn) = (
                (random.Next(2) * 2 - 1) * (0.5 + random.NextDouble()),
                0.5 + random.NextDouble(),
                90 * random.Next(4)
            );
            var blocks =
                Groups("0 BLOCK|2 inner|10 1|20 2")
                + Ring("0", 1, 2, 5, 2, 1, 5)
                + Groups(Invariant($"0 ENDBLK|0 BLOCK|2 outer|0 INSERT|2 INNER|41 {across}|42 {up}|0 ENDBLK"));
            var facts = Inspect(
                scratch.Write(
                    "a.dxf",
                    Dxf(Groups(Invariant($"0 INSERT|8 SAND|2 outer|10 100|20 50|41 2|42 2|50 {turn}")), blocks)
                )
            );
            Expect.Near(24 * Math.Abs(across) * up, (double)facts["regions"]!["SAND"]!, 1e-9);
            var reach = turn switch
            {
                0 => 8 * across,
                90 => -6 * up,
                180 => -8 * across,
                _ => 6 * up,
            };
            Expect.Near(200 + reach, (double)facts["x"]![0]! + (double)facts["x"]![1]!, 1e-9);
        }
    }

    [Theory]
    [InlineData("0 INSERT|2 b", "nested more than 32 deep")]
    [InlineData("0 INSERT|2 c|70 30000|71 30000", "more than 2,000,000")]
    public void Runaway_blocks_are_refused(string content, string says) =>
        Expect.Says(
            Tool.Refused(
                "inspect",
                scratch.Write(
                    "a.dxf",
                    Dxf(Groups("0 INSERT|2 b"), Groups($"0 BLOCK|2 b|{content}|0 ENDBLK|0 BLOCK|2 c|0 ENDBLK"))
                )
            ),
            says
        );

    [Fact]
    public void A_block_on_a_frozen_layer_is_hidden_whole()
    {
        var frozen = Groups("0 SECTION|2 TABLES|0 LAYER|2 OLD|70 1|0 ENDSEC");
        var drawing =
            frozen
            + Dxf(
                Bank + Foundation + Groups("0 INSERT|8 OLD|2 berm|10 0|20 0"),
                Groups("0 BLOCK|2 berm|10 0|20 0") + Ring("FILL", 20, 5, 30, 5, 17, 8) + Groups("0 ENDBLK")
            );
        Assert.Equal(150, (double)Inspect(scratch.Write("a.dxf", drawing))["regions"]!["FILL"]!);
    }

    [Fact]
    public void A_small_outline_that_lacks_a_side_is_pointed_at() =>
        Expect.Says(
            (string)
                Inspect(scratch.Write("a.dxf", Dxf(Bank + Foundation + Lines("BERM", 30, 5, 28, 8, 21, 8))))["doubts"]![
                    0
                ]!,
            "gap of 2.83 at (21, 8)"
        );

    [Fact]
    public void A_lens_wins_and_may_not_be_forgotten()
    {
        var drawing = Dxf(Bank + Foundation + Ring("PEAT", 5, 1, 15, 1, 10, 3));
        Assert.Equal([150, 190, 10], Areas(Model(drawing, soils: $"{TwoSoils}[soils.rest]\n{Properties}")));
        Expect.Says(Tool.Refused("check", Study(drawing)), "No soil is given to the region PEAT#1");
    }

    [Theory]
    [InlineData("9 $ACADVER|1 AC1009", "section.unit is missing")]
    [InlineData("9 $INSUNITS|70 4", "0.04 m wide")]
    public void A_missing_or_unlikely_unit_is_asked_for(string header, string says)
    {
        Expect.Says(Tool.Refused("check", Study(Dxf(Bank + Foundation, header: header))), says, "unit");
        Assert.Equal([150, 200], Areas(Model(Dxf(Bank + Foundation, header: header), "unit = \"m\"")));
    }

    [Fact]
    public void One_section_of_a_sheet_is_chosen_and_scaled()
    {
        var model = Model(
            Dxf(Bank + Foundation + Ring("CLAY", 0, 50, 9, 50, 0, 59)),
            "window = [[-1, -1], [41, 20]]\nscale = [2, 0.5]\norigin = [10, 5]"
        );
        Assert.Equal(new(-20, -2.5, 60, 5), model.Mesh.Bounds);
    }

    [Fact]
    public void Layers_give_the_water_line_and_a_soils_bottom()
    {
        var model = Model(
            Dxf(
                Ring("GROUND", 0, 0, 40, 0, 40, 5, 20, 5, 10, 15, 0, 15)
                    + Lines("L1", 0, 5, 20, 5)
                    + Lines("L2", 40, 7, 20, 7, 0, 11)
            ),
            soils: $"[soils.fill]\nbottom = \"L1\"\n{Properties}[soils.clay]\n{Properties}[water]\nline = \"l2\""
        );
        Assert.Equal([150, 200], Areas(model));
        Assert.Equal(9, model.Scenario.Water.Line!.At(10));
    }

    [Theory]
    [InlineData("9 $ACADVER|1 AC1015|9 $DWGCODEPAGE|3 ANSI_936", 936, "砂")]
    [InlineData("9 $ACADVER|1 AC1015|9 $DWGCODEPAGE|3 ansi_1252", 936, "粉质黏土")]
    [InlineData("9 $ACADVER|1 AC1015|9 $DWGCODEPAGE|3 ANSI_1251", 1251, "Глина")]
    [InlineData("9 $ACADVER|1 AC1009", 1252, "Lößlehm")]
    [InlineData("9 $ACADVER|1 AC1032|9 $DWGCODEPAGE|3 ANSI_936", 65001, "粉质黏土")]
    public void Layer_names_are_decoded(string header, int page, string layer)
    {
        var bytes = (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.UTF8).GetBytes(
            Dxf(Ring(layer, 0, 0, 2, 0, 0, 1), header: header).ReplaceLineEndings("\r\n")
        );
        Assert.Equal(1, (double)Inspect(scratch.Write("a.DXF", bytes))["regions"]![layer]!);
    }

    [Fact]
    public void What_is_no_whole_plane_drawing_is_named()
    {
        Expect.Says(Tool.Refused("inspect", scratch.Write("a.dxf", "AC1032\0\0\0\0")), "DWG");
        Expect.Says(Tool.Refused("inspect", scratch.Write("a.dxf", Dxf(Bank + Foundation)[..^25])), "cut short");
        Expect.Says(
            Tool.Refused("inspect", scratch.Write("a.dxf", Dxf(Groups("0 LINE|10 0|20 0|30 0|11 5|21 0|31 5")))),
            "x-y plane"
        );
    }

    [Fact]
    public void Our_drawing_passes_the_audit_and_overlays_the_users()
    {
        const string Audit = """
            import sys
            from ezdxf import decode_dxf_unicode, recover
            doc, auditor = recover.readfile(sys.argv[1])
            print(len(auditor.errors) + len(auditor.fixes) + len(doc.audit().errors))
            for layer in ("SECTION", "SLIP", "HULL", "PHREATIC"):
                points = [p for line in doc.modelspace().query(f'POLYLINE[layer=="{layer}"]') for p in line.points()]
                print(min(p.x for p in points), max(p.y for p in points))
            print(ascii(decode_dxf_unicode(doc.modelspace().query("TEXT")[0].dxf.text)))
            """;
        var python = Needs.Python("ezdxf");
        var drawing = Dxf(
            Groups("0 INSERT|2 b|10 500000|20 70000|41 1000|42 1000"),
            Groups("0 BLOCK|2 b") + Bank + Foundation + Groups("0 ENDBLK"),
            "9 $INSUNITS|70 4"
        );
        Tool.Do(
            "run",
            Study(drawing, "origin = [500000, 70000]\nelement_size = 1.5", $"{TwoSoils}[water]\nline = 4"),
            "--out",
            scratch["run"],
            "--set",
            "title=\"边坡\\n0\\nEOF\""
        );
        Tool.Do("show", scratch["run"], "0");
        var lines = Needs.Run(python, "-c", Audit, scratch["run/realisation-0.dxf"]).Output.Split('\n');
        Assert.Equal(
            ["0", "500000.0 85000.0", "500000.0 74000.0", @"'\u8fb9\u5761 0 EOF'"],
            [lines[0], lines[1], lines[4], lines[5]]
        );
        Assert.All(lines[2..4], line => Assert.Matches(@"^50\d{4}\.\d+ (84999|85000)\.\d+$", line));
    }

    internal static JsonNode Inspect(string path) => JsonNode.Parse(Tool.Do("inspect", path, "--json"))!;

    private static string Hatch(string layer, string corners) =>
        Groups($"0 HATCH|8 {layer}|10 0|20 0|91 1|92 3|72 0|73 1|93 4|{corners}|97 0|75 0");

    private static double[] Areas(SlopeModel model) =>
        [.. model.Soils.Select((_, s) => Math.Round(model.Mesh.ElementsOf(s).Sum(e => model.Mesh.Areas[e]), 1))];

    private string Study(string drawing, string keys = "", string soils = TwoSoils)
    {
        scratch.Write("a.dxf", drawing);
        return scratch.Write("study.toml", $"[section]\nfile = \"a.dxf\"\n{keys}\n{soils}");
    }

    private SlopeModel Model(string drawing, string keys = "", string soils = TwoSoils) =>
        new(Studies.Scenarios.Study.Load(Study(drawing, $"element_size = 2\n{keys}", soils)).Scenarios[0]);
}
