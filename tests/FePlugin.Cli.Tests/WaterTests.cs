using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Abaqus.Checking;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class WaterTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_sweep_shares_its_random_numbers_resumes_and_is_compared()
    {
        Do("init", "drawdown", scratch.Folder);
        File.AppendAllText(
            scratch["study.toml"],
            """
            [sweep]
            "water.far_level" = [18, 16]
            [[scenario]]
            name = "<as> built"
            [[scenario]]
            name = "strong"
            set = { soils.silt.cohesion.mean = 14 }
            """
        );
        string[] Command(string folder, int samples, params string[] more) =>
            [
                "run",
                scratch.Folder,
                "--out",
                scratch[folder],
                "--set",
                "section.element_size=2.5",
                "--set",
                "water.stability_at=[4, 11, 30]",
                "--set",
                Invariant($"sampling.samples={samples}"),
                .. more,
            ];
        Do(Command("run", 3));
        Expect.Says(Do(Command("run", 6)), "strong; far_level=16");
        Do(Command("whole", 6, "--jobs", "1"));
        Assert.Equal(File.ReadAllBytes(scratch["whole/results.csv"]), File.ReadAllBytes(scratch["run/results.csv"]));

        var rows = Rows(scratch["run/results.csv"]).Chunk(6).ToList();
        Assert.All(rows[0].Zip(rows[1], rows[2]), same =>
            Assert.True(same.First.Number("fs") < Math.Min(same.Second.Number("fs") + 0.002, same.Third.Number("fs")))
        );
        var history = Rows(scratch["run/history.csv"])
            .Where(row => row["scenario"] == rows[0][0]["scenario"] && row["realisation"] == "1")
            .MinBy(row => row.Number("fs"))!;
        Assert.Equal((history["fs"], history["time"]), (rows[0][0]["fs"], rows[0][0]["time"]));
        Assert.Equal(
            """{"soils.silt.cohesion.mean":14,"water.far_level":16}""",
            Summary(scratch["run"], 3)["parameters"]!.ToJsonString()
        );
        Assert.Equal([4, 11, 30], Summary(scratch["run"])["history"]!.AsArray().Select(time => (double)time!["time"]!));
        Assert.All(
            ["fs-by-scenario", "volume-against-1", "scenario-1-phreatic-lines", "scenario-4-fs-against-level"],
            name => Assert.True(File.Exists(scratch[$"run/figures/{name}.svg"]), name)
        );
    }

    [Theory]
    [InlineData("rising-reservoir", 25, 25, 0)]
    [InlineData("drawdown", 11, 11, 0)]
    [InlineData("rain", 4, 0, 36 * (0.04 + 3 * 0.15))]
    public void The_coupled_deck_passes_the_checker_and_has_the_studys_water(
        string template,
        int day,
        double level,
        double rain
    )
    {
        Do("init", template, scratch.Folder);
        Do(
            "decks",
            scratch.Folder,
            "--out",
            scratch["decks"],
            "--set",
            "section.element_size=2.5",
            "--set",
            "sampling.samples=1",
            "--set",
            Invariant($"water.stability_at={day}")
        );
        var deck = new Deck(Directory.GetFiles(scratch["decks"]).Single());
        Assert.Empty(DeckChecker.Check(deck));
        var (model, stages) = (new DeckModel(deck), DeckStep.Of(deck)[1..^1]);
        Expect.Near(day, stages.Sum(step => step.Period), 1e-6);
        double Length(DataLine face) =>
            model.Top.Elements.Single(e => e.Label.Number == face.Whole(0)).Nodes is var n
            && face.Items[1][1] - '1' is var side
                ? (model.Top.Nodes[n[side]] - model.Top.Nodes[n[(side + 1) % (n.Length / 2)]]).Length
                : 0;
        Assert.Equal(
            rain,
            -stages.Sum(step =>
                step.Period
                * step.Cards.Where(c => c.Keyword == "DFLOW")
                    .SelectMany(c => c.Data)
                    .Sum(line => line.Number(2) * Length(line))
            ),
            1e-4
        );
        var held = stages[^1]
            .Cards.Where(c => c.Keyword == "BOUNDARY")
            .SelectMany(c => c.Data)
            .Where(line => line.Items[1] == "8" && model.Top.Nodes[line.Whole(0)].X > 0)
            .ToList();
        Assert.Equal(level > 0, held.Count > 0);
        Assert.All(held, line =>
            Assert.Equal(9.81 * Math.Max(0, level - model.Top.Nodes[line.Whole(0)].Y), line.Number(3), 1e-3)
        );
    }
}
