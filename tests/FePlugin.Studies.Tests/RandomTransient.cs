using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;

namespace FePlugin.Studies.Tests;

/// <summary>A seeded bank under moving water or rain, which names no days, on a coarse mesh.</summary>
internal sealed class RandomTransient
{
    public static readonly string[] Kinds =
    [
        "rise",
        "drawdown",
        "flood",
        "levee",
        "gauge",
        "jumps",
        "tail",
        "storm",
        "rains",
    ];

    private readonly Random random;
    private readonly double height;
    private readonly double toe;

    public RandomTransient(int seed)
    {
        random = new(seed);
        Kind = Kinds[seed % Kinds.Length];
        height = Spread(5, 20);
        toe = Between(0.3, 0.8) * height;
        Study = string.Join('\n', Section(), Soils(), Water(), Invariant($"[sampling]\nseed = {seed}"));
    }

    public string Kind { get; }

    public string Study { get; }

    private bool IsRain => Kind is "storm" or "rains";

    /// <summary>The same scenario on every whole day and at its end, however many days that makes.</summary>
    public static Scenario Daily(Scenario scenario)
    {
        var seepage = scenario.Water.Seepage!;
        var whole = Enumerable.Range(0, (int)Math.Ceiling(seepage.Duration)).Select(day => (double)day);
        var daily = seepage with { Times = [.. whole, seepage.Duration], SeeksWeakestTime = false };
        return scenario with { Water = scenario.Water with { Seepage = daily } };
    }

    /// <summary>The mean case and the first samples, in order.</summary>
    public static List<Outcome> Solve(PreparedScenario prepared, int samples)
    {
        List<Outcome> outcomes = [];
        prepared.Solver.Solve(Enumerable.Range(0, samples + 1).Select(prepared.Realise), outcomes.Add, default);
        return [.. outcomes.OrderBy(outcome => outcome.Number)];
    }

    public Scenario By(string solver)
    {
        var economy = solver == "fem" ? "solver.mesh_check=false" : "solver.search.surfaces=400";
        return Slopes.Load(Study, $"solver.kind={solver}", economy).Scenarios[0];
    }

    private static string Pairs(IEnumerable<(double X, double Y)> points) =>
        $"[{string.Join(", ", points.Select(p => Invariant($"[{p.X:0.###}, {p.Y:0.###}]")))}]";

    private double Between(double low, double high) => Math.Round(double.Lerp(low, high, random.NextDouble()), 2);

    private double Spread(double low, double high) => Math.Round(low * Math.Pow(high / low, random.NextDouble()), 2);

    private bool Chance(double share) => random.NextDouble() < share;

    private double Level(double low, double high) => toe + Between(low, high) * height;

    private string Section()
    {
        var run = Spread(1.2, 3);
        (double X, double Y)[] inHeights =
            Kind == "levee"
                ? [(0, 0), (0.8, 0), (3.3, 1), (3.8, 1), (3.8 + run, 0), (5 + run, 0)]
                : [(0, 1), (1.5, 1), (1.5 + run, 0), (2.8 + run, 0)];
        var surface = Pairs(inHeights.Select(p => (p.X * height, toe + p.Y * height)));
        return Invariant($"[section]\nsurface = {surface}\nbase = 0\nelement_size = {height / 5:0.##}");
    }

    private string Soils()
    {
        var seepageVaries = Chance(0.6);
        var upper = Chance(0.3) ? Soil("upper", seepageVaries) + Invariant($"bottom = {Level(-0.1, 0.6):0.##}\n") : "";
        return upper + Soil("main", seepageVaries);
    }

    private string Soil(string name, bool seepageVaries)
    {
        var weight = Chance(0.3) ? "dry_unit_weight = 15.5" : "unit_weight = 19";
        var permeability = Invariant($"{Spread(1, IsRain ? 300 : 3000) * 1e-7:0.00e0}");
        var drawn = seepageVaries ? Invariant($"{{ mean = {permeability}, cov = {Between(0.3, 1.2)} }}") : permeability;
        return Invariant(
            $$"""
            [soils.{{name}}]
            {{weight}}
            cohesion = { mean = {{19 * height * Spread(0.015, 0.15):0.##}}, cov = 0.3 }
            friction = { mean = {{Between(15, 35)}}, cov = 0.12 }
            permeability = {{drawn}}
            retention = { model = "vgm", a = {{Spread(4, 30)}}, n = {{Spread(
                1.3,
                2.5
            )}}, theta_s = 0.4, theta_r = 0.05 }
            correlation = { model = "gaussian", fluctuation = [{{4 * height:0.#}}, {{0.6 * height:0.#}}] }

            """
        );
    }

    private string Water()
    {
        var suction = IsRain || Chance(0.4) ? "true" : "false";
        var common = $"[water]\nmodel = 'transient'\nsuction_strength = {suction}\n";
        if (IsRain)
        {
            var duration = random.Next(20, Kind == "storm" ? 40 : 80);
            var start = Invariant($"initial_level = {Level(-0.2, 0):0.##}\ninitial_suction = {Between(20, 60)}");
            return common + Invariant($"{start}\nduration = {duration}\nrain.intensity = {Pairs(Rain(duration))}");
        }

        var far = Chance(0.5) ? Invariant($"far_level = {(Kind == "levee" ? toe : Level(0, 0.6)):0.##}\n") : "";
        var side = Kind == "levee" ? "left" : "right";
        return common + far + $"reservoir = {{ side = '{side}', levels = {Pairs(Levels())} }}";
    }

    private List<(double Day, double Level)> Levels()
    {
        var low = Level(0, 0.2);
        var high = Level(0.6, 0.95);
        var first = Spread(3, 30);
        var second = first + Between(1, 15);
        var third = second + Spread(1, 25);
        return Kind switch
        {
            "rise" => [(0, low), (first, high), (second, high)],
            "drawdown" => [(0, high), (first, low), (third, low)],
            "flood" or "levee" => [(0, low), (first, high), (second, high), (third, low), (third + 10, low)],
            "jumps" =>
            [
                (0, high),
                (first, high),
                (first, Level(0.1, 0.5)),
                (second, low),
                (second, high),
                (third, low),
            ],
            "tail" => [(0, low), (first / 4, high), (second / 2, high), (third / 2, low), (Between(80, 150), low)],
            _ => Gauge(low),
        };
    }

    /// <summary>A daily record of floods that come at random and recede.</summary>
    private List<(double Day, double Level)> Gauge(double low)
    {
        var days = random.Next(50, 130);
        var recession = Between(0.75, 0.95);
        var (stored, flood) = (0.0, 0.0);
        List<(double, double)> record = [];
        for (var day = 0; day <= days; day++)
        {
            record.Add((day, low + 0.75 * height * Math.Tanh(flood)));
            stored = 0.6 * stored + (Chance(0.06) ? Spread(0.1, 0.8) : 0);
            flood = recession * flood + stored;
        }

        return record;
    }

    private List<(double Day, double Intensity)> Rain(int duration)
    {
        if (Kind == "rains")
            return [.. Enumerable.Range(0, duration).Select(day => ((double)day, Chance(0.25) ? Spread(2, 120) : 0))];
        var start = Between(0, 5);
        return [(start, Spread(40, 250)), (start + Spread(0.5, 5), 0)];
    }
}
