using System.Text;
using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>A bank of silt whose reservoir and rain come from tables that are held in memory.</summary>
/// <remarks>`Water` has the lines of its [water], which may name `levels.csv` and `rain.csv`.</remarks>
internal sealed record Bank(string Water, string Levels = "", string Rain = "")
{
    public const string Slope = """
        [section]
        surface = [[0, 20], [18, 20], [38, 10], [55, 10]]
        base = 0
        element_size = 2
        [soils.silt]
        unit_weight = 19
        cohesion = 8
        friction = 28
        permeability = 2e-6
        retention = { model = "vgm", a = 8, n = 1.6, theta_s = 0.4, theta_r = 0.05 }
        [solver]
        kind = "bishop"
        search.surfaces = 600
        [water]
        model = "transient"

        """;

    public string Ground { get; init; } = Slope;

    public Scenario Scenario =>
        Study.Load("study.toml", [], (path, _) => new(path, Encoding.UTF8.GetBytes(TextOf(path)))).Scenarios[0];

    public Point[] LevelPoints => Scenario.Water.Seepage!.Reservoir!.Level.Points;

    /// <summary>In mm/d.</summary>
    public Point[] RainPoints => [.. Scenario.Water.Seepage!.Rain!.Points.Select(p => p with { Y = 1000 * p.Y })];

    public IReadOnlyList<Notice> Warnings => new PreparedScenario(Scenario).Model.Warnings;

    public string Refusal => Assert.Throws<InputException>(() => Warnings).Message;

    public static Bank OfLevels(string table, string options = "", string more = "") =>
        new(
            $"far_level = 17\nsuction_strength = true\nreservoir.levels = {Named("levels.csv", options)}\n{more}",
            Levels: table
        );

    public static Bank OfRain(string table, string options = "", string more = "") =>
        new(
            $"initial_level = 9\nsuction_strength = true\nrain.intensity = {Named("rain.csv", options)}\n{more}",
            Rain: table
        );

    public static Bank OfBoth(string levels, string rain, string more = "") =>
        new($"reservoir.levels = 'levels.csv'\nrain.intensity = 'rain.csv'\n{more}", levels, rain);

    public static string Named(string file, string options) =>
        options.Length == 0 ? $"'{file}'" : $"{{ file = '{file}', {options} }}";

    /// <summary>Compares points with days and values that are listed in turn.</summary>
    public static void AssertSeries(Point[] actual, params double[] expected) =>
        Assert.Equal(expected.Chunk(2).Select(p => new Point(p[0], p[1])), actual, (a, b) => (a - b).Length < 1e-7);

    public double Fs()
    {
        var prepared = new PreparedScenario(Scenario);
        return prepared.Solver.Recall(new(0, Status.Ok), prepared.Model.Ground.AtMeans)!.Fs!.Value;
    }

    public void AssertWarns(string code) => Assert.Contains(code, Warnings.Select(warning => warning.Code));

    // A bar ends a row, so that a table fits a line of a test.
    private string TextOf(string path) =>
        path switch
        {
            "levels.csv" => Levels.Replace('|', '\n') + "\n",
            "rain.csv" => Rain.Replace('|', '\n') + "\n",
            _ => Ground + Water,
        };
}
