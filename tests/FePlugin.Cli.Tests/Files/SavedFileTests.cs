using System.Globalization;
using System.Text;
using System.Xml.Linq;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Scenarios;
using static FePlugin.Cli.Tests.Files.Made;

namespace FePlugin.Cli.Tests.Files;

/// <summary>Meshes, tables and studies as people save and type them.</summary>
public sealed class SavedFileTests : IDisposable
{
    private const string Ground = "x,y\n0,15\n10.125,15\n20,5\n40,5";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_Gmsh_mesh_reads_alike_in_every_form()
    {
        foreach (
            var bytes in (byte[][])
                [
                    Encoding.UTF8.GetBytes(Msh2),
                    Gbk.GetBytes(Msh2.ReplaceLineEndings("\r\n")),
                    [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Msh2)],
                    BinaryMsh(false),
                    BinaryMsh(true),
                ]
        )
        {
            var facts = DrawingTests.Inspect(scratch.Write("a.msh", bytes));
            Assert.Equal(
                (6, 3, 1, 1),
                (
                    (int)facts["nodes"]!,
                    (int)facts["elements"]!,
                    (double)facts["regions"]!["left"]!,
                    (double)facts["regions"]!["右 side"]!
                )
            );
        }
    }

    [Theory]
    [InlineData("2.2 0 8", "4 0 8", "version 4.0")]
    [InlineData("2 3 2 1 1", "2 4 2 1 1", "three-dimensional: it holds 1 line, 1 tetrahedron and 2 triangle")]
    [InlineData("2 9 5\n", "2 9 7\n", "a.msh:23: The mesh is damaged: element 4 uses node 7")]
    [InlineData("$Elements\n4", "$Elements\n3", "more than its count")]
    [InlineData("$Elements\n4", "$Elements\n2000000000", "more than 2,000,000 elements")]
    [InlineData(" 9 5\n$EndElements\n", "", "cut short")]
    public void A_mesh_that_cannot_be_used_says_why(string part, string changed, string says) =>
        Expect.Says(
            Tool.Refused("inspect", scratch.Write("a.msh", Msh2.Replace(part, changed, StringComparison.Ordinal))),
            says
        );

    [Fact]
    public void A_surface_that_Gmsh_did_not_save_is_named()
    {
        const string Mesh =
            "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 2 0\n1 0 0 0 1 1 0 1 1 0\n"
            + "2 0 1 0 1 2 0 0 0\n$EndEntities\n$Nodes\n1 3 1 3\n2 1 0 3\n1\n2\n3\n0 0 0\n1 0 0\n0 1 0\n"
            + "$EndNodes\n$Elements\n1 1 1 1\n2 1 2 1\n1 1 2 3\n$EndElements\n";
        Expect.Says(Tool.Do("inspect", scratch.Write("a.msh", Mesh)), "surface 2, which has no elements");
    }

    [Fact]
    public void A_ground_line_comes_from_any_table()
    {
        scratch.Write("a.csv", Ground);
        scratch.Write(
            "b.txt",
            Gbk.GetBytes("断面 K1+200\r\n\r\n高程（cm）;起点距（m）\r\n1500;0\r\n1500;10,125\r\n500;20\r\n500;40\r\n")
        );
        scratch.Write("c.xlsx", Workbook($"Survey\n\n{Ground}"));
        scratch.Write("d.csv", "x (m);y (mm)\nm;mm\n0;15 000\n10,125;15 000,0\n20;5 000\n40;5 000\n");
        Assert.All(["a.csv", "d.csv", "b.txt", "c.xlsx", "c.xlsx#data"], file =>
            Assert.Equal([new(0, 15), new(10.125, 15), new(20, 5), new(40, 5)], Load(file).Section.GroundLine!.Points)
        );
    }

    [Fact]
    public void A_failed_formula_is_no_comment()
    {
        scratch.Write("a.csv", Ground.Replace("10.125", "#DIV/0!", StringComparison.Ordinal));
        Expect.Says(Assert.Throws<Exchange.InputException>(() => Load("a.csv")).Message, "a.csv:3", "#DIV/0!");
    }

    [Fact]
    public void Dates_that_lost_their_format_are_still_dates() =>
        Assert.Equal(
            [new DateTime(2024, 2, 27), new(2024, 3, 1, 12, 0, 0)],
            Exchange.Tables.Dates.FromSerials(
                Exchange.Tables.Table.Read("a.csv", "date,level\n45349,1\n45352.5,2\n"u8.ToArray()),
                0
            )!
        );

    [Fact]
    public void A_real_workbook_gives_dates_and_percentages_and_asks_which_sheet()
    {
        const string Write = """
            import datetime, openpyxl, sys
            book = openpyxl.Workbook()
            for sheet in (book.active, book.create_sheet("水位")):
                for row in (["Gauge 3"], [], ["Date", "Level (cm)", "share", "part (%)"], [datetime.date(2024, 2, 1), 1.125, 0.35, 0.35], [datetime.datetime(2024, 2, 3, 12), "2,5", 1, 40]):
                    sheet.append(row)
                sheet["C4"].number_format = sheet["D4"].number_format = "0%"
            book.save(sys.argv[1])
            """;
        Assert.Equal("", Needs.Run(Needs.Python("openpyxl"), "-c", Write, scratch["a.xlsx"]).Error);
        var table = Exchange.Tables.Table.Read(Exchange.Text.TextFile.Read(scratch["a.xlsx#水位"]));
        Assert.Equal([new DateTime(2024, 2, 1), new(2024, 2, 3, 12, 0, 0)], Exchange.Tables.Dates.Read(table, 0));
        Assert.Equal(
            (1.125, 2.5, 0.35, 35, 5),
            (table.Number(0, 1), table.Number(1, 1), table.Number(0, 2), table.Number(0, 3), table.PlaceOf(1).Line)
        );
        Expect.Says(
            Assert.Throws<Exchange.InputException>(() => Load("a.xlsx")).Message,
            "each hold a table",
            "a.xlsx#Sheet"
        );
    }

    [Theory]
    [InlineData(65001, "粉质黏土", "")]
    [InlineData(1200, "粉质黏土", "")]
    [InlineData(936, "粉质黏土", "read as GBK")]
    [InlineData(1252, "Löß", "read as Windows-1252")]
    public void A_study_is_read_in_any_encoding_with_a_Windows_path(int page, string soil, string note)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        scratch.Write("new/river.csv", Ground);
        var text = $"[section]\nsurface = \"new\\river.csv\"\nbase = 0\nelement_size = 2\n[soils.{soil}]\n{Properties}";
        text = text.ReplaceLineEndings("\r\n");
        var (code, _, error) = Tool.Run(
            "check",
            scratch.Write("study.toml", [.. encoding.Preamble, .. encoding.GetBytes(text)]),
            "--out",
            scratch["out"]
        );
        Assert.True(code == 0, error);
        Expect.Says(error, note);
        Expect.Says(File.ReadAllText(scratch["out/section.svg"]), $">{soil}<");
    }

    [Fact]
    public void Full_width_marks_and_curly_quotes_are_read_but_kept_inside_text()
    {
        var study = Study.Load(
            scratch.Write(
                "study.toml",
                """
                title = "库岸，“甲”段"  ＃ it's a note
                【section】
                surface ＝ ［［0，15］，[10、15]，[20，5]，[40，5]］
                base　=　−１．５
                [soils.“黏土”]
                unit_weight = ‘19 kN/m3’
                cohesion = ｛ mean = ”20 kPa”，cov = 0。3 ｝
                friction = 20
                """
            )
        );
        var resolved = study.Scenarios[0].Resolved;
        Assert.Equal(
            ("库岸，“甲”段", "-1.5", "[[0, 15], [10, 15], [20, 5], [40, 5]]", "0.3"),
            (
                study.Title,
                resolved["section.base"],
                resolved["section.surface"],
                resolved["soils.\"黏土\".cohesion.cov"]
            )
        );
    }

    [Fact]
    public void Outputs_are_the_same_in_every_culture_and_names_stay_text()
    {
        const string Name = "=1+1 <b>&\"黏土\"</b>, İi";
        scratch.Write("ground.csv", Ground);
        var study = scratch.Write(
            "study.toml",
            $$"""
            title = '{{Name}}'
            section = { surface = "ground.csv", base = -0.5, element_size = 2 }
            soils.'{{Name}}' = { unit_weight = 19.5, friction = 20, cohesion = { mean = 20, cov = 0.3 }, correlation = { model = "GAUSSIAN", fluctuation = [20, 8.5] } }
            water.line = 4.5
            sampling.samples = 4
            scenario = [{ name = '{{Name}}' }]
            """
        );
        Dictionary<string, string> Outputs(string culture)
        {
            // The library does not set the culture, as the tool does, so the commands are called without that step.
            CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = new(culture);
            var folder = scratch[$"in-{culture}"];
            foreach (
                var command in (string[][])
                    [
                        ["run", study, "--out", folder],
                        ["show", folder, "1"],
                        ["fields", study, "--out", $"{folder}/f"],
                        ["decks", study, "--out", $"{folder}/d", "--set", "solver.kind=abaqus"],
                    ]
            )
                Assert.Equal(
                    0,
                    App.Define(new(TextWriter.Null, TextWriter.Null, false, Expect.Token))
                        .Parse(command)
                        .Invoke(new() { EnableDefaultExceptionHandler = false })
                );
            return Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file =>
                    Path.GetExtension(file) is ".csv" or ".html" or ".svg" or ".vtu" or ".dxf" or ".inp"
                    || Path.GetFileName(file) is "summary.json" or "fields.json"
                )
                .ToDictionary(
                    file => Path.GetRelativePath(folder, file),
                    file => Encoding.UTF8.GetString(File.ReadAllBytes(file))
                );
        }

        var plain = Outputs("");
        Assert.All(["de-DE", "zh-CN", "tr-TR"], culture =>
            Assert.All(Outputs(culture), file => Assert.Equal(plain[file.Key], file.Value))
        );
        Assert.StartsWith("\uFEFFscenario", plain["results.csv"], StringComparison.Ordinal);
        Expect.Says(plain["results.csv"], "\n\"'=1+1 <b>&\"\"黏土");
        Assert.All(plain.Where(file => Path.GetExtension(file.Key) is ".html" or ".svg" or ".vtu"), file =>
            Assert.DoesNotContain("<b>&", file.Value, StringComparison.Ordinal)
        );
        Assert.Contains(plain.Where(file => Path.GetExtension(file.Key) == ".svg"), file =>
            XDocument.Parse(file.Value).Descendants().Any(e => e.Value == Name)
        );
        Assert.All(plain.Where(file => Path.GetExtension(file.Key) is ".inp" or ".dxf"), file =>
            Assert.True(Ascii.IsValid(file.Value), file.Key)
        );
    }

    [Fact]
    public void Includes_that_multiply_are_refused()
    {
        for (var level = 0; level < 8; level++)
            scratch.Write(
                Invariant($"{level}.inp"),
                string.Concat(Enumerable.Repeat(Invariant($"*INCLUDE, INPUT={level + 1}.inp\n"), 20))
            );
        scratch.Write("8.inp", "");
        Expect.Says(Tool.Refused("inspect", scratch["0.inp"]), "more than 10,000 included files");
    }

    private Scenario Load(string ground) =>
        Study
            .Load(
                scratch.Write("study.toml", $"[section]\nsurface = \"{ground}\"\nbase = 0\n[soils.clay]\n{Properties}")
            )
            .Scenarios[0];
}
