using FePlugin.Exchange.Text;
using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Settings;
using NetTopologySuite.Operation.OverlayNG;

namespace FePlugin.Studies.Reading;

/// <summary>Reads [soils].</summary>
internal static class SoilReader
{
    private static readonly Dictionary<Property, double> Defaults = new()
    {
        [Property.Dilation] = 0,
        [Property.YoungsModulus] = 100_000,
        [Property.Poisson] = 0.3,
    };

    public static List<SoilSpec> ReadAll(Keys keys, SectionSpec section, StudyFiles files)
    {
        if (!keys.Names.Any())
            keys.Require("Name each soil in its heading, as in [soils.clay].", "NAME");
        List<SoilSpec> soils =
        [
            .. keys
                .Names.Where(name => IsSoil(keys, name))
                .Select(name => Read(name, keys.Table(name), [.. keys.Names], section, files)),
        ];
        if (
            keys.Sound && soils.Where(s => s is { IsLayer: true, Bottom: null }).ToList() is [var first, var second, ..]
        )
            keys.Fault(
                second.Soil.Name,
                $"neither it nor {first.Soil.Name} says where it lies.",
                "Give all soils but one a `bottom`, a `polygon` or a `region`."
            );

        var zones = soils.SelectMany(soil => soil.Zones.Select(zone => (Soil: soil, Shape: zone))).ToList();
        foreach (
            var (a, b) in zones.SelectMany(
                (a, i) => zones.Skip(i + 1).Where(b => a.Shape.Intersects(b.Shape)).Select(b => (a, b))
            )
        )
        {
            var shared = OverlayNGRobust.Overlay(a.Shape, b.Shape, OverlayNG.INTERSECTION);
            if (shared.Area > 1e-4 * Math.Min(a.Shape.Area, b.Shape.Area))
            {
                var problem = Invariant(
                    $"its polygon overlaps one of {a.Soil.Soil.Name}, over {shared.Area:G3} m² around {shared.InteriorPoint.Coordinate.ToPoint()}."
                );
                keys.Fault(
                    b.Soil.Soil.Name,
                    problem,
                    "Zones may touch but not overlap: redraw one along the other's edge.",
                    b.Soil.ExtentPlace
                );
            }
        }

        return soils;
    }

    private static bool IsSoil(Keys keys, string name)
    {
        if (keys[name] is not TableSetting)
            keys.Fault(
                name,
                "this is not a soil.",
                "Put each soil's keys under a heading of its own, as in [soils.clay]."
            );
        else if (
            keys[name] is TableSetting { Entries.Count: 1 }
            && Wording.Nearest(name, [.. keys.Names.Where(other => keys[other] is TableSetting { Entries.Count: > 1 })])
                is { } meant
        )
            keys.Fault(name, "the study has no such soil.", $"Did you mean `{meant}`?");
        else
            return true;
        return false;
    }

    private static SoilSpec Read(string name, Keys keys, string[] allSoils, SectionSpec section, StudyFiles files)
    {
        keys.Require("Give it in kN/m³.", "unit_weight", "dry_unit_weight");
        keys.OneOf("unit_weight", "dry_unit_weight");
        keys.Require("Give it in kPa; 0 for a cohesionless soil.", "cohesion");
        keys.Require("Give it in degrees; 0 for an undrained soil.", "friction");
        var properties = new Dictionary<Property, Marginal>();
        foreach (var property in Property.All)
        {
            if (
                (
                    MarginalReader.Read(keys, property)
                    ?? (
                        Defaults.TryGetValue(property, out var usual)
                            ? new FixedValue(keys.Resolve(property.Key, usual))
                            : null
                    )
                ) is
                { } marginal
            )
                properties[property] = marginal;
        }

        var (hydraulics, uncertain) = RetentionReader.Read(keys, files);
        var soil = new Soil(name, properties)
        {
            Correlation = keys.Has("correlation") ? ReadCorrelation(keys.Table("correlation")) : null,
            Hydraulics = hydraulics,
            UncertainRetention = uncertain,
            Ru = keys.Number("ru", Quantity.Fraction, new(v => v is >= 0 and < 1, "a fraction from 0 to below 1")),
        };
        soil = soil with { CrossCorrelations = ReadCrossCorrelations(keys.Table("cross_correlation"), soil) };
        if (keys.Sound)
            CheckTogether(keys, soil);
        soil = soil with { Measurements = MeasurementReader.Read(keys, soil, allSoils, files) };

        var extent = keys.OneOf("bottom", "polygon", "region");
        if (section.GroundLine is not null)
            keys.Refuse(
                "a region is a set of `section.file`, and this section has no file.",
                "Use `bottom` or `polygon`.",
                "region"
            );
        return new(soil, keys.Place, keys.LevelOrLine("bottom"), keys.Polygons("polygon"), keys.Texts("region"))
        {
            ExtentPlace = keys.PlaceOf(extent ?? ""),
            Defaulted = [.. Defaults.Keys.Where(property => !keys.Has(property.Key))],
        };
    }

    private static void CheckTogether(Keys keys, Soil soil)
    {
        double weight = soil.Mean(Property.UnitWeight) + soil.Mean(Property.DryUnitWeight),
            friction = soil.Mean(Property.Friction);
        if (soil.Mean(Property.Cohesion) == 0 && friction == 0)
            keys.Fault(
                "cohesion",
                "with no friction either, the soil has no strength at all.",
                "Give one of them a value above 0."
            );
        if (soil.Mean(Property.Dilation) > friction)
            keys.Fault("dilation", "it is larger than the friction angle.", "Give at most the friction angle.");
        if (soil.Mixing() is null)
            keys.Fault(
                "cross_correlation",
                "no three properties can be correlated like this: the matrix is not positive semi-definite.",
                "Bring the coefficients nearer to 0, or make their signs agree."
            );
        if (weight is < 5 or > 30)
            keys.Warn(
                Invariant(
                    $"The unit weight of {soil.Name}, {weight:G4} kN/m³, is unusual for a soil. A density needs its unit, as \"1900 kg/m3\"."
                )
            );
        if (soil.Mean(Property.Cohesion) is > 2000 and var cohesion)
            keys.Warn(
                Invariant(
                    $"The cohesion of {soil.Name}, {cohesion:G6} kPa, is that of a rock or of concrete. If it is in Pa, write \"{cohesion:G6} Pa\"."
                )
            );
        if (friction is > 0 and < 0.9)
            keys.Warn(
                Invariant(
                    $"The friction angle of {soil.Name} is {friction:G3}°. If that was meant in radians, write \"{friction:G3} rad\"."
                )
            );
    }

    private static Correlation? ReadCorrelation(Keys keys)
    {
        keys.Require($"Give {Wording.List(CorrelationModel.All.Select(m => m.Name), "or")}.", "model");
        keys.Require(
            "Give the scales of fluctuation in metres, as [along, across].",
            "fluctuation",
            "distance",
            "range"
        );
        var name = keys.Choice("model", [.. CorrelationModel.All.Select(m => m.Name)]);
        var measure = keys.OneOf("fluctuation", "distance", "range");
        var lengths = measure is null ? null : keys.Lengths(measure, "along, across");
        var angle = keys.Number("angle", Quantity.Angle, Allowed.Between(-360, 360), 0);
        var nugget = keys.Number("nugget", Quantity.Fraction, Allowed.Between(0, 1), 0);
        if (
            CorrelationModel.All.FirstOrDefault(m => m.Name == name) is not { } model
            || lengths is not var (along, across)
        )
            return null;
        if (measure != "fluctuation" && measure != model.OtherLength)
            keys.Fault(
                measure!,
                $"the {model.Name} model has no {measure}.",
                $"Give `fluctuation` or `{model.OtherLength}`."
            );
        var scale = measure == "fluctuation" ? 1 : 1 / model.OtherPerFluctuation;
        return new(model, scale * along, scale * across, angle, nugget);
    }

    private static List<CrossCorrelation> ReadCrossCorrelations(Keys keys, Soil soil)
    {
        var found = new List<CrossCorrelation>();
        foreach (var (first, second) in Property.All.SelectMany((a, i) => Property.All.Skip(i + 1).Select(b => (a, b))))
        {
            // Only the pairs that could be meant are offered as known keys.
            string[] spellings = [$"{first.Key}_{second.Key}", $"{second.Key}_{first.Key}"];
            var bothRandom = soil.RandomProperties.Contains(first) && soil.RandomProperties.Contains(second);
            if (!(bothRandom || spellings.Any(keys.Names.Contains)) || keys.OneOf(spellings) is not { } key)
                continue;
            if (
                keys.Number(
                    key,
                    Quantity.Fraction,
                    new(v => Math.Abs(v) <= 1, "a correlation coefficient from -1 to 1")
                )
                is not { } coefficient
            )
                continue;
            if (bothRandom)
                found.Add(new(first, second, coefficient));
            else if (coefficient != 0)
                keys.Warn($"`{keys.PathOf(key)}` has no effect, because those two properties are not both random.");
        }

        return found;
    }
}
