using FePlugin.Cli.Tests.Files;
using FePlugin.Exchange;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Storage;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>What a run does when its files, or its copies of them, come and go.</summary>
public sealed class ResumeTests : IDisposable
{
    private const string Bank = """
        section = { surface = "ground.csv", base = 0, element_size = 5 }
        soils.clay = { unit_weight = 20, cohesion = { mean = 45, cov = 0.3 }, friction = 0 }
        solver.mesh_check = false
        sampling.samples = 2

        """;

    private const string Ground = "x,y\n0,20\n20,20\n40,10\n60,10\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("folder")]
    [InlineData("copy")]
    [InlineData("content")]
    public void Lost_inputs_are_restored_from_an_unchanged_study(string lost)
    {
        var run = Start();
        var copies = Directory.GetFiles(scratch["run/inputs"]).ToDictionary(path => path, File.ReadAllText);
        var table = copies.Keys.Single(path => path.EndsWith(".csv", StringComparison.Ordinal));
        if (lost == "folder")
            Directory.Delete(scratch["run/inputs"], recursive: true);
        else if (lost == "copy")
            File.Delete(table);
        else
            File.WriteAllText(table, "x,y\n");

        var (code, _, error) = Run(lost == "copy" ? [.. run, "--set", "sampling.samples=3"] : run);
        Assert.True(code == 0, error);
        Expect.Says(error, "ground.csv", "copied there again");
        Assert.All(copies, copy => Assert.Equal(copy.Value, File.ReadAllText(copy.Key)));
    }

    [Theory]
    [InlineData("ground.csv", "x,y\n0,20\n20,20\n35,10\n60,10\n")]
    [InlineData("study.toml", Bank + "water.line = 12")]
    public void A_changed_file_cannot_stand_in_for_a_lost_copy(string name, string text)
    {
        var run = Start();
        Directory.Delete(scratch["run/inputs"], recursive: true);
        scratch.Write(name, text);
        Expect.Says(Refused(run), "is missing", name, "--out");
        Assert.False(Directory.Exists(scratch["run/inputs"]));
    }

    [Theory]
    [InlineData("a b a", "a b a", true)]
    [InlineData("a b a", "copy b copy", true)]
    [InlineData("a b a", "a b b", false)]
    [InlineData("a a a", "a a b", false)]
    [InlineData("a a b", "a a a", false)]
    public void A_section_goes_by_its_content_in_each_scenario(string before, string after, bool resumes)
    {
        scratch.Write("a.dxf", Made.Dxf(Made.Bank));
        scratch.Write("copy.dxf", Made.Dxf(Made.Bank));
        scratch.Write("b.dxf", Made.Dxf(Made.Bank + Made.Foundation));
        Study Naming(string files)
        {
            var scenarios = files.Split(' ').Select(file => $"[[scenario]]\nset.section.file = '{file}.dxf'\n");
            return Study.Load(scratch.Write("study.toml", $"[soils.a]\n{Made.Properties}{string.Concat(scenarios)}"));
        }

        Assert.Equal(resumes, !StudyChanges.Between(Naming(before), Naming(after)).Any());
    }

    [Fact]
    public void Each_scenario_may_give_its_changes_in_its_own_way()
    {
        const string Scenarios = """
            [[scenario]]
            [scenario.set]
            "sampling.seed" = 5
            [[scenario]]
            set = { "sampling.seed" = 6 }
            [[scenario]]
            [scenario.set.sampling]
            seed = 7
            """;
        Assert.Equal([5, 6, 7], Load(Scenarios).Scenarios.Select(scenario => scenario.Sampling.Seed));
    }

    [Theory]
    [InlineData("title = 'a'\ntitle = 'b'")]
    [InlineData("[field]\n[field]")]
    [InlineData("field = {}\n[field]")]
    [InlineData("[scenario]\n[[scenario]]")]
    [InlineData("[[scenario]]\n[scenario]")]
    [InlineData("scenario = []\n[[scenario]]")]
    public void A_true_repeat_is_still_refused_on_its_line(string more) =>
        Expect.Says(Assert.Throws<InputException>(() => Load(more)).Message, "study.toml:6", "repeats an earlier");

    private Study Load(string more)
    {
        scratch.Write("ground.csv", Ground);
        return Study.Load(scratch.Write("study.toml", Bank + more));
    }

    private string[] Start()
    {
        string[] run = ["run", Load("").Path, "--out", scratch["run"]];
        Do(run);
        return run;
    }
}
