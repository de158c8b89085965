using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Retention;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// Writes how materials hold and conduct water. A function that changes is added as a new one, since other materials
/// may share the old.
/// </summary>
internal sealed class HydraulicWriter(Project project)
{
    // As a share of the saturated. The function's axis is logarithmic, so it cannot reach 0.
    private const double LeastConductivity = 1e-12;

    private const string Spline =
        "InputParam=PoreWaterPressure,Smooth=100,Tension=100,SlopeBefore=0,SlopeAfter=0,LogInput=true";

    /// <summary>Gives materials one water content function.</summary>
    public void WriteContent(IReadOnlyList<XElement> materials, RetentionCurve curve, double compressibility)
    {
        var pressure = project.Units.Pressure;
        var beta = Spell(compressibility * pressure);
        XElement function;
        if (curve is VanGenuchten { Form: VanGenuchten.Mualem } fitted)
        {
            var contents = $"Beta={beta},SatWC={Spell(fitted.Saturated)},ResWC={Spell(fitted.Residual)}";
            var shape = $"A={Spell(fitted.A / pressure)},N={Spell(fitted.N)},SuctionLimit={Spell(1e6 / pressure)}";
            var formula = $"Van_Genuchten(OutputParam=VolWaterContent,InputParam=PoreWaterPressure,{contents},{shape})";
            function = Function("VolWCFn", materials[0], formula, points: null);
        }
        else
        {
            double Content(double suction) => double.Lerp(curve.Residual, curve.Saturated, curve.Saturation(suction));
            var suctions = Suctions(curve, (curve as TabulatedCurve)?.Contents);
            var points = suctions.Select(suction => new Point(suction / pressure, Content(suction)));
            var spline = Spline.Replace("Smooth", $"Beta={beta},Smooth", StringComparison.Ordinal);
            var formula = $"VolWCSpline(OutputParam=VolWaterContent,{spline},LogOutput=false)";
            function = Function("VolWCFn", materials[0], formula, points);
        }

        Use(materials, "VolWCFnNum", Add(Project.ContentFunctions, function));
    }

    /// <summary>Changes only the compressibility, which is a part of the water content function.</summary>
    public void WriteCompressibility(IReadOnlyList<XElement> materials, double compressibility)
    {
        var beta = Spell(compressibility * project.Units.Pressure);
        if (materials[0].Text("SeepModel") == "SatOnly")
            Use(materials, "Beta", beta);
        else if (FunctionOf(materials[0], Project.ContentFunctions, "VolWCFnNum") is { } old)
        {
            var copy = new XElement(old);
            var formula = new Formula(old, "Function");
            formula.Values["Beta"] = beta;
            copy.SetElementValue("Function", formula.ToString());
            copy.SetElementValue("Name", $"{materials[0].Text("Name")} VolWCFn");
            Use(materials, "VolWCFnNum", Add(Project.ContentFunctions, copy));
        }
    }

    /// <summary>
    /// Gives a material its permeability, in m/s. In a soil that drains, that is the scale of its conductivity
    /// function.
    /// </summary>
    /// <param name="material">The material.</param>
    /// <param name="permeability">When saturated.</param>
    /// <param name="curve">The function's shape; null to keep the one that it has.</param>
    public void WriteConductivity(XElement material, double permeability, RetentionCurve? curve)
    {
        var saturated = permeability / project.Units.Speed;
        if (curve is null && material.Text("SeepModel") == "SatOnly")
        {
            Use([material], "KSat", Spell(saturated));
            return;
        }

        var old = curve is null ? FunctionOf(material, Project.ConductivityFunctions, "KFnNum") : null;
        var shape = curve is null
            ? [.. old.Items("Points").Select(p => p.Position()).OrderBy(p => p.X)]
            : Conductivities(curve);
        var function = Function(
            "KFn",
            material,
            old.Text("Function") ?? $"HydKFn(OutputParam=WaterConductivityX,{Spline},LogOutput=true)",
            shape.Select(p => p with { Y = saturated * (p.Y / shape[0].Y) })
        );
        if (material.Element("SeepModel") is null)
            material.Element("Name")!.AddAfterSelf(new XElement("SeepModel"));
        material.SetElementValue("SeepModel", "SatUnsat");
        Use([material], "KFnNum", Add(Project.ConductivityFunctions, function));
    }

    public static void Use(IEnumerable<XElement> materials, string attribute, object value)
    {
        foreach (var material in materials)
        {
            if (material.Element("Hydraulic") is null)
                material.Add(new XElement("Hydraulic"));
            material.Element("Hydraulic")!.SetAttributeValue(attribute, value);
        }
    }

    // Eight to a decade where the soil drains, and two to a decade on either side.
    private static IEnumerable<double> Suctions(RetentionCurve curve, Point[]? table)
    {
        var eighths = Enumerable.Range(-24, 57).Where(i => i is >= -8 and <= 12 || i % 4 == 0);
        var suctions = table?.Select(p => p.X) ?? eighths.Select(i => curve.Scale * Math.Pow(10, i / 8.0));
        return suctions.Prepend(0).Distinct();
    }

    private static XElement Function(string tag, XElement material, string formula, IEnumerable<Point>? points) =>
        new(
            tag,
            new XElement("Name", $"{material.Text("Name")} {tag}"),
            new XElement("Function", formula),
            points is null ? null : List("Points", points.Select(p => Tag("Point", p)))
        );

    private Point[] Conductivities(RetentionCurve curve)
    {
        Point At(double suction) =>
            new(suction / project.Units.Pressure, Math.Max(LeastConductivity, curve.Conductivity(suction)));
        return [.. Suctions(curve, curve.ConductivityTable).Select(At)];
    }

    private XElement? FunctionOf(XElement material, string list, string key) =>
        project.Root.Items(list).WithId(material.Element("Hydraulic").Whole(key));

    private int Add(string list, XElement function) => project.Root.Ensure(list).AppendNumbered(function);
}
