namespace FePlugin.Studies.Tests;

/// <summary>
/// Seeded random studies that try to be awkward: benches, thin and pinched layers, vertical cuts, two faces, any soil,
/// and moving water.
/// </summary>
internal static class RandomSlopes
{
    public static (string Kind, string Study) Make(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => Math.Round(double.Lerp(low, high, random.NextDouble()), 2);
        double Spread(double low, double high) => Math.Round(low * Math.Pow(high / low, random.NextDouble()), 2);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        var (shape, ground, water) = (
            Pick("plain", "plain", "benched", "vertical", "dam"),
            Pick("one", "one", "layers", "seam", "pinched"),
            Pick("dry", "dry", "dry", "line", "ru", "drawdown", "rain")
        );
        double height = Spread(4, 30),
            toe = Between(0.2, 1) * height,
            top = toe + height,
            run = shape == "vertical" ? 0 : Spread(0.8, 3.5) * height,
            crest = Between(1.5, 2.5) * height;
        (double X, double Y)[] line = shape switch
        {
            "benched" =>
            [
                (0, top),
                (crest, top),
                (crest + run / 2, toe + height / 2),
                (crest + run / 2 + 0.3 * height, toe + height / 2),
                (crest + run + 0.3 * height, toe),
                (crest + run + 2 * height, toe),
            ],
            "dam" =>
            [
                (0, toe),
                (height, toe),
                (3.2 * height, top),
                (3.6 * height, top),
                (3.6 * height + run, toe),
                (5 * height + run, toe),
            ],
            _ => [(0, top), (crest, top), (crest + run, toe), (crest + run + 1.7 * height, toe)],
        };
        var (width, mirrored) = (line[^1].X, random.Next(2) == 0);
        string Pair((double X, double Y) p) => Invariant($"[{(mirrored ? width - p.X : p.X):0.###}, {p.Y:0.###}]");
        string Line(params (double X, double Y)[] points) => $"[{string.Join(", ", points.Select(Pair))}]";
        var kinds = new List<string>();
        string Soil(string name, string where, double weakening = 1)
        {
            var (kind, cov) = (
                Pick("frictional", "frictional", "undrained", shape == "vertical" ? "frictional" : "cohesionless"),
                Spread(0.1, 1)
            );
            kinds.Add(kind);
            double StrengthRatio() => kind == "undrained" ? Spread(0.08, 1.5) : Spread(0.01, 0.6);
            var cohesion =
                kind == "cohesionless"
                    ? "0"
                    : Invariant($"{{ mean = {weakening * 19 * height * StrengthRatio():0.##}, cov = {cov} }}");
            var friction =
                kind == "undrained"
                    ? "0"
                    : Invariant($"{{ mean = {Between(15, 40) * Math.Sqrt(weakening):0.#}, cov = {cov / 4} }}");
            var hydraulics = water is not ("drawdown" or "rain")
                ? ""
                : Invariant($"permeability = {{ mean = {Spread(1, 10_000) * 1e-8:G2}, cov = {cov} }}\n")
                    + Invariant($"retention = {{ model = 'vgm', a = {Spread(1, 50)}, n = {Spread(1.15, 4)}, ")
                    + Invariant($"theta_s = 0.4, theta_r = 0.05 }}");
            return Invariant($"[soils.{name}]\n{where}\nunit_weight = {Between(17, 21)}\ncohesion = ")
                + Invariant($"{cohesion}\nfriction = {friction}\n{hydraulics}\n")
                + Invariant($"{(water == "ru" ? Invariant($"ru = {Between(0.05, 0.4)}") : "")}\n")
                + Invariant($"correlation = {{ model = '{Pick("gaussian", "second-order")}', fluctuation = ")
                + Invariant($"[{Spread(1, 5) * height:0.#}, {Spread(0.25, 1) * height:0.##}] }}\n");
        }

        var level = Between(0.5 * toe, toe + 0.6 * height);
        var soils =
            ground switch
            {
                "layers" => Soil("upper", Invariant($"bottom = {level}")),
                "seam" => Soil("upper", Invariant($"bottom = {level}"))
                    + Soil("seam", Invariant($"bottom = {level - Between(0.02, 0.06) * height:0.###}"), 0.5),
                "pinched" => Soil("upper", $"bottom = {Line((0, level), (width, top))}"),
                _ => "",
            } + Soil("main", "");
        var wet = water switch
        {
            "line" => $"[water]\nline = {Line((0, toe + Between(0.2, 0.9) * height), (line[^2].X, toe), (width, toe))}",
            "drawdown" => Invariant($"[water]\nmodel = 'transient'\nstability_at = [5]\nreservoir = {{ levels = [[0, ")
                + Invariant($"{top - 0.1 * height:0.##}], [5, {toe + 0.1 * height:0.##}]], side = ")
                + Invariant($"'{(mirrored ? "left" : "right")}' }}"),
            "rain" => Invariant($"[water]\nmodel = 'transient'\ninitial_level = {0.8 * toe:0.##}\nsuction_strength ")
                + Invariant($"= true\nstability_at = [0, 3]\nrain.intensity = {Spread(20, 300)}"),
            _ => "",
        };
        return (
            $"{shape} {ground} {string.Join('+', kinds)} {water}",
            Invariant($"[section]\nsurface = {Line(line)}\nbase = 0\n{soils}{wet}\n[sampling]\nseed = {seed}\n")
        );
    }
}
