using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Retention;
using FePlugin.Soils;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// The regions that share a material for stability and one for seepage, with its values in FePlugin's units.
/// </summary>
/// <param name="Name">That of the material.</param>
/// <param name="Regions">Their IDs.</param>
internal sealed record ProjectSoil(string Name, int[] Regions)
{
    public Dictionary<Property, double> Values { get; } = [];

    /// <summary>Null if the analysis has no seepage.</summary>
    public SoilHydraulics? Hydraulics { get; private set; }

    /// <summary>What cannot be modelled, each with the keys that a study must give in its place.</summary>
    public List<(string Thing, string[] Keys)> Obstacles { get; } = [];

    public void ReadStrength(Project project, XElement material, Objections objections)
    {
        var (model, values, units) = (
            material.Text("SlopeModel") ?? "None",
            material.Element("StressStrain"),
            project.Units
        );
        var isKnown = model is "MohrCoulomb" or "MohrCoulombSpatial" or "UndrainedPhiZero";
        if (!isKnown)
            Obstacles.Add(($"the strength model {model}", [Property.Cohesion.Key, Property.Friction.Key]));
        foreach (var tags in StrengthTags.All)
        {
            var value =
                model != "UndrainedPhiZero" || tags.Property == Property.UnitWeight ? values.Number(tags.Value) ?? 0
                : tags.Property == Property.Cohesion ? values.Number("Cohesion") ?? 0
                : 0;
            if (model == "MohrCoulombSpatial" && values.Text(tags.Model) is { } form and not "Constant")
            {
                var function =
                    form == StrengthTags.Spatial
                        ? project.Root.Items(Project.SpatialFunctions).WithId(values.Whole(tags.Function))
                        : null;
                if (function.Items("Points").Select(p => p.Number("Z") ?? 0).Distinct().ToList() is [var only])
                    value = only;
                else
                {
                    value = function.Items("Points").Select(p => p.Number("Z") ?? 0).DefaultIfEmpty(value).Average();
                    Obstacles.Add(
                        (
                            $"a {tags.Property.Label.ToLowerInvariant()} that varies from place to place ({form})",
                            [tags.Property.Key]
                        )
                    );
                }
            }

            if (isKnown || (tags.Property == Property.UnitWeight && value > 0))
                Values[tags.Property] = value * tags.Unit(units);
        }

        if (model == "UndrainedPhiZero")
            objections.Warnings.Add(
                $"The undrained strength of {Name} is read from `Cohesion`, a spelling that no real file has confirmed. Check its value."
            );
        if (values.Number("UnsatPhiB") is > 0 || values.Text("SlopeSuctionModel") is "Function")
            objections.Add(
                Concern.Suction,
                $"suction strength in {Name} ({(values.Text("SlopeSuctionModel") is "Function" ? "SlopeSuctionModel" : "UnsatPhiB")})"
            );
        if (values.Text("SlopeUseUnitWeightAboveWT") is not (null or "None" or "false"))
            Obstacles.Add(("another unit weight above the water table", [Property.UnitWeight.Key]));
        foreach (var tag in values?.Elements().Where(e => e.IsSet()).Select(e => e.Name.LocalName) ?? [])
        {
            if (
                tag.Contains("Liquef", StringComparison.Ordinal)
                || (tag.Contains("Aniso", StringComparison.Ordinal) && tag.Contains("Fn", StringComparison.Ordinal))
            )
                objections.Add(Concern.Loads, $"anisotropic or liquefied strength in {Name} ({tag})");
        }
    }

    public void ReadSeepage(Project project, XElement material, bool transient)
    {
        var (model, values, units) = (
            material.Text("SeepModel") ?? "None",
            material.Element("Hydraulic"),
            project.Units
        );
        var (curve, compressibility) = (
            (RetentionCurve)
                TabulatedCurve.NeverDrains(values.Number("VolWC") is > 0 and < 1 and var content ? content : 0.5),
            values.Number("Beta") ?? 0
        );
        if (model == "SatOnly")
            Values[Property.Permeability] = units.Speed * (values.Number("KSat") ?? 0);
        else if (model != "SatUnsat")
            Obstacles.Add(($"the seepage model {model}", [Property.Permeability.Key, "retention"]));
        else
        {
            // A steady state needs no water content, and a project may then have none.
            var contents = project.Root.Items(Project.ContentFunctions).WithId(values.Whole("VolWCFnNum"));
            var formula = new Formula(contents ?? material, "Function");
            compressibility = formula.Number("Beta");
            if (formula.Name == "Van_Genuchten")
                curve = VanGenuchten.Of(
                    VanGenuchten.Mualem,
                    units.Pressure * formula.Number("A"),
                    formula.Number("N"),
                    0,
                    formula.Number("SatWC"),
                    formula.Number("ResWC")
                );
            else if (Table(contents, units.Pressure, 1) is [var wettest, ..] points)
                curve = new TabulatedCurve(points, wettest.Y, 0);
            else if (transient)
                Obstacles.Add(
                    (
                        contents is null ? "no water content function" : $"the water content function {formula.Name}",
                        ["retention"]
                    )
                );

            // The saturated permeability is the first ordinate of the function; any KSat is left over from another
            // model.
            var function = project.Root.Items(Project.ConductivityFunctions).WithId(values.Whole("KFnNum"));
            if (Table(function, units.Pressure, units.Speed) is [_, ..] table)
                (Values[Property.Permeability], curve) = (table[0].Y, curve with { ConductivityTable = table });
            else
                Obstacles.Add(
                    (
                        function is null
                            ? "no conductivity function"
                            : $"the conductivity function {new Formula(function, "Function").Name}",
                        [Property.Permeability.Key, "retention"]
                    )
                );
        }

        foreach (
            var unknown in values
                ?.Attributes()
                .Where(a =>
                    a.Name.LocalName is not ("KSat" or "VolWC" or "Beta" or "KFnNum" or "VolWCFnNum" or "KYXRatio")
                    && a.Value is not ("" or "0" or "false")
                )
                ?? []
        )
            Obstacles.Add(
                (
                    $"a hydraulic setting that is not known ({unknown.Name})",
                    [Property.Permeability.Key, "kv_over_kh", "bedding_angle"]
                )
            );
        Hydraulics = new(curve, compressibility / units.Pressure, values.Number("KYXRatio") ?? 1);
    }

    // Estimated curves sometimes rise in their last digits.
    private static Point[] Table(XElement? function, double perX, double perY)
    {
        Point[] points =
        [
            .. function
                .Items("Points")
                .Select(p => p.Position())
                .Select(p => new Point(perX * p.X, perY * p.Y))
                .OrderBy(p => p.X)
                .DistinctBy(p => p.X),
        ];
        for (var i = 1; i < points.Length; i++)
            points[i] =
                points[i].Y > points[i - 1].Y && points[i].Y < 1.001 * points[i - 1].Y
                    ? points[i] with
                    {
                        Y = points[i - 1].Y,
                    }
                    : points[i];
        return points;
    }
}

/// <summary>How a material spells a property that bears on stability.</summary>
/// <param name="Property">The property.</param>
/// <param name="Value">The tag of its constant value, which is also the output of its spatial function.</param>
/// <param name="Model">The tag that says whether it varies.</param>
/// <param name="Function">The tag with the number of its spatial function.</param>
/// <param name="Unit">One of a project's units, in ours.</param>
internal sealed record StrengthTags(
    Property Property,
    string Value,
    string Model,
    string Function,
    Func<ProjectUnits, double> Unit
)
{
    public const string Spatial = "Spatial Function";

    public static IReadOnlyList<StrengthTags> All { get; } =
    [
        new(Property.UnitWeight, "UnitWeight", "SlopeWeightModel", "WeightSpatialFnNum", units => units.UnitWeight),
        new(Property.Cohesion, "CohesionPrime", "SlopeCohesionModel", "CohesionSpatialFnNum", units => units.Pressure),
        new(Property.Friction, "PhiPrime", "SlopePhiModel", "PhiSpatialFnNum", _ => 1),
    ];
}
