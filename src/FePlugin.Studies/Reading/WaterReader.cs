using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Text;
using FePlugin.Seepage;
using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Settings;
using FePlugin.Water;

namespace FePlugin.Studies.Reading;

/// <summary>Reads [water].</summary>
internal static class WaterReader
{
    private const int MostTimes = 200;

    private static readonly string[] SeepageKeys = ["far_level", "reservoir", "rain", "boundary"],
        TransientKeys = ["initial_level", "initial_suction", "duration", "stability_at", "step_scale"];

    public static WaterSpec Read(Keys root, IReadOnlyList<SoilSpec> soils, StudyFiles files)
    {
        var keys = root.Table("water");
        var unitWeight = keys.Number("unit_weight", Quantity.UnitWeight, Allowed.Positive, PoreWater.UsualUnitWeight);
        var seepageKeys = SeepageKeys.Concat(TransientKeys).Where(keys.Has).ToList();
        var model = keys.Choice("model", ["line", "steady", "transient"], keys.Has("line") ? "line" : null);
        if (model == "line")
        {
            keys.Require("Give the level of the water table, or its line as [[x, y], ..].", "line");
            keys.Refuse(
                "a fixed water line has no seepage.",
                "Remove it, or give `model = \"steady\"` or `\"transient\"`.",
                [.. seepageKeys.Take(1)]
            );
        }
        else if (model is not null)
            keys.Refuse(
                "seepage finds its own water table.",
                "Use `initial_level` or `far_level`, or give `model = \"line\"`.",
                "line"
            );
        else if (seepageKeys.Count > 0)
            keys.Require("Give \"steady\" or \"transient\".", "model");

        var spec = new WaterSpec(model == "line" ? keys.LevelOrLine("line") : null, unitWeight, keys.Flag("load", true))
        {
            SuctionStrength = keys.Flag("suction_strength", false),
        };
        if (model is "steady" or "transient")
            spec = ReadSeepage(keys, spec, model == "transient", files);
        if (!spec.LoadsGround)
            keys.Warn(
                "The weight of standing water is left off the ground (`load = false`). That is not physical, and serves only for comparison."
            );
        if (keys.Sound)
            CheckSoils(keys, spec, soils);
        return spec;
    }

    public static void CheckSoils(Keys keys, WaterSpec water, IReadOnlyList<SoilSpec> soils)
    {
        foreach (var spec in soils)
        {
            var (soil, dry) = (spec.Soil, spec.Soil.Properties.ContainsKey(Property.DryUnitWeight));
            var why =
                water.Seepage is not null ? "seepage"
                : water.Line is null ? null
                : dry ? "a dry unit weight"
                : water.SuctionStrength ? "suction strength"
                : null;
            if (why is not null && soil.Hydraulics is null)
                keys.Fault(
                    "model",
                    $"{why} needs a retention curve, and the soil {soil.Name} has none.",
                    "Give it one, as `retention = { model = \"vgm\", a = 10, n = 1.5, theta_s = 0.4, theta_r = 0.05 }`.",
                    spec.Place
                );
            if (water.Seepage is not null && !soil.Properties.ContainsKey(Property.Permeability))
                keys.Fault(
                    "model",
                    $"seepage needs a permeability, and the soil {soil.Name} has none.",
                    "Give it `permeability`, in m/s.",
                    spec.Place
                );
            if (dry && !water.IsGiven)
                keys.Warn($"There is no [water], so {soil.Name} holds none, and weighs only its dry unit weight.");
            if (soil.Mean(Property.Permeability) > 0.05 && water.Seepage is not null)
                keys.Warn(
                    Invariant(
                        $"The permeability of {soil.Name} is {soil.Mean(Property.Permeability):G3} m/s, that of a clean gravel. If it is in m/d, write it with its unit."
                    )
                );
        }
    }

    private static WaterSpec ReadSeepage(Keys keys, WaterSpec water, bool transient, StudyFiles files)
    {
        var series = new SeriesReader(files, transient);
        var (reservoir, load) = keys.Has("reservoir") ? ReadReservoir(keys.Table("reservoir"), series) : (null, true);
        Series? rain = null;
        if (keys.Has("rain") && keys.Table("rain") is var rainKeys)
        {
            rainKeys.Require("Give it in mm/d, as one value or as [[day, intensity], ..].", "intensity");
            rain = series.Flux(rainKeys, "intensity", Allowed.NotNegative);
        }

        var seepage = new SeepageSpec(keys.Place, 0, [0])
        {
            FarLevel = keys.Number("far_level", Quantity.Length, Allowed.Any),
            Reservoir = reservoir,
            Rain = rain,
            Segments =
            [
                .. keys.Tables("boundary").Select(segment => ReadSegment(segment, series)).OfType<BoundarySpec>(),
            ],
        };
        if (!transient)
            keys.Refuse("a steady state has no time.", "Remove it, or give `model = \"transient\"`.", TransientKeys);
        return water with
        {
            LoadsGround = water.LoadsGround && load,
            Seepage = transient ? WithTime(keys, seepage, water.UnitWeight) : seepage,
        };
    }

    private static SeepageSpec WithTime(Keys keys, SeepageSpec seepage, double unitWeight)
    {
        var (table, suction) = (
            keys.LevelOrLine("initial_level"),
            keys.Number("initial_suction", Quantity.Stress, Allowed.NotNegative) / unitWeight
        );
        List<Series> levels =
        [
            .. seepage
                .Segments.Where(s => s.Kind != FlowKind.Flux)
                .Select(s => s.Value)
                .Prepend(seepage.Reservoir?.Level)
                .OfType<Series>(),
        ];
        List<Series> rains =
        [
            .. seepage
                .Segments.Where(s => s.Kind == FlowKind.Flux)
                .Select(s => s.Value)
                .Prepend(seepage.Rain)
                .OfType<Series>(),
        ];
        var named = keys.Series("stability_at", Quantity.Time, Allowed.NotNegative).Distinct().Order().ToArray();
        var seriesEnd = levels.Concat(rains).Select(s => s.Points[^1].X).Append(0).Max();
        var duration = keys.Number("duration", Quantity.Time, Allowed.Positive)
            ?? (seriesEnd > 0 ? seriesEnd : named.LastOrDefault());
        if (duration == 0 && keys.Sound)
            keys.Require("Nothing changes through time, so give the number of days to analyse.", "duration");
        if (named.Length > MostTimes || named.LastOrDefault() > duration * (1 + 1e-9))
            keys.Fault(
                "stability_at",
                named.Length > MostTimes
                    ? Invariant($"the limit is {MostTimes} days.")
                    : Invariant($"day {named[^1]:G6} is after the end, day {duration:G6}."),
                "Remove some, or give a longer `duration`."
            );
        if (seepage.Rain is { Points: [.., { Y: > 0 } last] } && last.X >= duration && duration > 0)
            keys.Warn(
                Invariant(
                    $"The rain that starts on day {last.X:G6} has no effect, because the analysis ends then. Give a longer `duration`."
                )
            );

        // Groundwater that starts above the reservoir is a sudden drawdown.
        if (
            table is not null
            && seepage.Reservoir is { } reservoir
            && table.Points.Max(p => p.Y) is var start
            && start > reservoir.Level.At(0)
            && start > (seepage.FarLevel ?? double.MinValue)
        )
            levels.Add(new([new(0, start), new(0, reservoir.Level.At(0))]));
        var times = named.Length > 0 || duration == 0 ? named : StabilityTimes.Choose(duration, levels, rains);
        return seepage with
        {
            Duration = keys.Resolve("duration", duration),
            Times = times,
            Initial =
                table is null && suction is null
                    ? null
                    : p => Math.Max(table?.At(p.X) - p.Y ?? double.MinValue, -suction ?? double.MinValue),
            StepScale = keys.Number("step_scale", Quantity.Fraction, Allowed.Between(0.01, 4), 1),
        };
    }

    private static (ReservoirSpec?, bool Load) ReadReservoir(Keys keys, SeriesReader series)
    {
        keys.Require(
            "Give `level`; or `from`, `to` and `rate`; or `levels` as [[day, level], ..].",
            "level",
            "levels",
            "from"
        );
        var given = keys.OneOf("level", "levels", "from");
        var level = given is "level" or "levels" ? series.Level(keys, given) : null;
        if (given is "level" or "levels")
            keys.Refuse(
                $"it belongs to a ramp, and this reservoir has `{given}`.",
                "Keep one way of giving the level.",
                "to",
                "rate"
            );
        else
        {
            keys.Require("Give the level at which the ramp ends.", "to");
            keys.Require("Give the rise or fall in m/d.", "rate");
            var (from, to) = (
                keys.Number("from", Quantity.Length, Allowed.Any),
                keys.Number("to", Quantity.Length, Allowed.Any)
            );
            var rate = keys.Number(
                "rate",
                Quantity.LevelRate,
                new(v => v > 0 || (v < 0 && !(to > from)), "a rate above 0")
            );
            if (from is { } first && to is { } last && rate is { } speed)
                level = series.Checked(
                    keys,
                    "from",
                    new([new(0, first), new(Math.Round(Math.Abs((last - first) / speed), 10), last)])
                );
        }

        var side = keys.Choice("side", ["left", "right"]);
        return (
            level is null
                ? null
                : new(
                    keys.Place,
                    level,
                    side is null ? null
                        : side == "left" ? -1
                        : 1
                ),
            keys.Flag("load", true)
        );
    }

    private static BoundarySpec? ReadSegment(Keys keys, SeriesReader series)
    {
        string[] kinds = ["head", "pressure_head", "flux", "drain"];
        keys.Require("Give its path as [[x, y], ..].", "line");
        keys.Require("Give `head`, `pressure_head`, `flux` or `drain = true`.", kinds);
        var (line, given) = (keys.Pairs("line", Quantity.Length, Quantity.Length), keys.OneOf(kinds));
        var value = given switch
        {
            null => null,
            "flux" => series.Flux(keys, given, Allowed.Any),
            "drain" => Series.Constant(0),
            _ => series.Level(keys, given),
        };
        var seeps = given == "drain" ? keys.Flag("drain", true) : keys.Flag("seeps", false);
        return line is null || value is null
            ? null
            : new(
                keys.Place,
                line,
                given == "head" ? FlowKind.Head
                    : given == "pressure_head" ? FlowKind.PressureHead
                    : FlowKind.Flux,
                value,
                seeps
            );
    }
}
