using System.Text;
using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Studies.Models;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Programs.Abaqus;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public sealed class TemplateTests : IDisposable
{
    private const string Whole = CaeModel.Gravity + CaeModel.Reduce;

    private static readonly Encoding Gbk = CodePagesEncodingProvider.Instance.GetEncoding(936)!;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Only_the_soils_sections_and_materials_change_and_they_are_in_the_decks_units()
    {
        var original = Gbk.GetBytes(Whole.ReplaceLineEndings("\r\n"));
        var (model, jobs) = Prepare(original);
        var soil = model.Realise(3);
        var written = jobs.Input(soil);
        string[] Lines(byte[] bytes) => Encoding.Latin1.GetString(bytes).Split('\n');
        var (after, lost) = (new Queue<string>(Lines(written)), new List<string>());
        foreach (var line in Lines(original))
        {
            if (
                line.StartsWith("*Solid Section, elset=Clay", StringComparison.Ordinal)
                || lost is [.., ['*', 'S', ..]]
                || line.StartsWith("*Material, name=Clay", StringComparison.Ordinal)
                || lost.Count is > 2 and < 15
            )
                lost.Add(line);
            else
                while (after.Dequeue() != line) { }
        }

        Assert.Equal(15, lost.Count);
        Assert.All(Lines(written).SkipLast(1), line => Assert.EndsWith("\r", line));
        var materials = DeckMaterial.Of(new(scratch.Write("out.inp", written)));
        Assert.Equal(["Concrete", "FEP_M1", "FEP_M2"], materials.Keys);
        var second = materials["FEP_M2"];
        Assert.Equal(
            (1900, 5e7, 5),
            (
                second["DENSITY"]!.Data[0].Number(0),
                second["ELASTIC"]!.Data[0].Number(0),
                Math.Round(second["MOHRCOULOMB"]!.Data.MinBy(row => Math.Abs(row.Number(3) - 1))!.Number(1))
            )
        );
        Assert.All(second["MOHRCOULOMBHARDENING"]!.Data, row =>
            Expect.Near(1000 * soil.Cohesion[1] / row.Number(3), row.Number(0), 1e-4)
        );
        Assert.Equal((0.5, 2), (second["MOHRCOULOMB"]!.Data[0].Number(3), second["MOHRCOULOMB"]!.Data[^1].Number(3)));
        Expect.Says(string.Join('\n', jobs.Warnings.Concat(model.Warnings)), "in Pa", "1 element of the template");
        Expect.Says(Encoding.Latin1.GetString(written), "*FILE FORMAT, ASCII", "*NODE FILE");
    }

    [Fact]
    public void A_missing_reduction_step_is_added()
    {
        var (_, jobs) = Prepare(Encoding.UTF8.GetBytes(CaeModel.Gravity));
        Assert.Equal(
            (0.5, 3, 2),
            (jobs.Deck.Reduction!.Start, jobs.Deck.Reduction.End, jobs.Deck.Reduction.Steps.Single().Number)
        );
        Expect.Says(string.Join('\n', jobs.Warnings), "no reduction step");
    }

    [Fact]
    public void Includes_are_copied_or_else_written_in_and_UTF16_is_converted()
    {
        var materials = Whole[
            Whole.IndexOf("*Material, name=Clay", StringComparison.Ordinal)..Whole.IndexOf(
                "*Boundary",
                StringComparison.Ordinal
            )
        ];
        scratch.Write("mesh/nodes.inp", CaeModel.Nodes);
        scratch.Write("materials.inp", materials);
        var text = Whole
            .Replace(CaeModel.Nodes, "*Include, input=mesh\\nodes.inp\n", StringComparison.Ordinal)
            .Replace(materials, "*Include, input=materials.inp\n", StringComparison.Ordinal);
        var (model, jobs) = Prepare([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]);
        Assert.Equal(
            CaeModel.Nodes,
            Encoding.ASCII.GetString(Assert.Single(jobs.Companions, file => file.Key == "mesh/nodes.inp").Value)
        );
        Expect.Says(
            Encoding.UTF8.GetString(jobs.Input(model.Realise(1))),
            "\n*Include, input=mesh\\nodes.inp\n",
            "** *Include, input=materials.inp\n*Material, name=Concrete",
            "边坡模型"
        );
    }

    [Theory]
    [InlineData(", GRAV, 10., 0., -1.", "Slope-1.Wall, GRAV, 10., 0., -1.", "No step applies gravity")]
    [InlineData(", GRAV, 10., 0., -1.", ", BY, -21000.", "body force")]
    [InlineData("2000.,", "70.,", "solver.stress_unit")]
    [InlineData("Slope-1.All, 0.5", "Slope-1.All, 0.", "INITIAL CONDITIONS")]
    [InlineData("name=Reduce,", "name=Reduce, amplitude=STEP,", "AMPLITUDE=RAMP")]
    [InlineData("*Solid Section, elset=Clay, material=Clay\n,\n", "", "no *SOLID SECTION for 2 elements")]
    [InlineData("Base, ENCASTRE", "Bass, ENCASTRE", "model.inp:54")]
    public void What_is_missing_is_named(string old, string replacement, string says) =>
        Expect.Says(
            Assert
                .Throws<InputException>(() =>
                    Prepare(Encoding.UTF8.GetBytes(Whole.Replace(old, replacement, StringComparison.Ordinal)))
                )
                .Message,
            says
        );

    [Fact]
    public void Softening_is_not_dropped_in_silence() =>
        Expect.Says(
            string.Join(
                '\n',
                Prepare(
                    Encoding.UTF8.GetBytes(
                        Whole.Replace(
                            "20000., 0., , 0.5\n",
                            "20000., 0., , 0.5\n9000., 0.1, , 0.5\n",
                            StringComparison.Ordinal
                        )
                    )
                ).Jobs.Warnings
            ),
            "plastic strain"
        );

    [Fact]
    public void Water_in_the_study_is_not_silently_ignored() =>
        Expect.Says(
            Assert.Throws<InputException>(() => Prepare(Encoding.UTF8.GetBytes(Whole), Line(4))).Message,
            "water would be ignored"
        );

    private (SlopeModel Model, DeckJobs Jobs) Prepare(byte[] deck, string more = "")
    {
        var study =
            Soil(
                "clay",
                19,
                "{ mean = 12, cov = 0.3 }",
                20,
                "region = 'Clay'\ncorrelation = { model = 'gaussian', fluctuation = 20 }"
            ) + $"[solver]\nkind = 'abaqus'\ntemplate = '{scratch.Write("model.inp", deck)}'\n{more}";
        var model = new SlopeModel(Load(study).Scenarios[0]);
        return (model, (DeckJobs)((ExternalSpec)model.Scenario.Solver).Jobs(model));
    }
}
