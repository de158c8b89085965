using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Retention;
using FePlugin.Soils;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>What is to be written of one soil. All else in its materials stays as it is.</summary>
/// <param name="Soil">The soil.</param>
/// <param name="Written">The properties to write.</param>
/// <param name="Varying">Those of them that differ from element to element.</param>
internal sealed record SoilEdit(Soil Soil, IReadOnlySet<Property> Written, IReadOnlySet<Property> Varying)
{
    public bool WritesCurve { get; init; }

    public bool WritesCompressibility { get; init; }

    public bool WritesAnisotropy { get; init; }

    public bool WritesStrength => StrengthTags.All.Any(tags => Written.Contains(tags.Property));

    public bool WritesSeepage =>
        WritesCurve || WritesCompressibility || WritesAnisotropy || Written.Contains(Property.Permeability);

    public bool StrengthVaries => StrengthTags.All.Any(tags => Varying.Contains(tags.Property));
}

/// <summary>
/// Puts realisations into a project. Regions are cut and materials copied once; several threads may then write at once.
/// </summary>
internal sealed class FieldWriter
{
    private readonly Project prepared;
    private readonly Mesh mesh;
    private readonly IReadOnlyList<SoilEdit> soils;
    private readonly bool strengthInCells;

    // For each soil, its materials for stability and for seepage, each with the element whose values it takes.
    private readonly List<((int Material, int Element)[] Stability, (int Material, int Element)[] Seepage)> materials =
    [];

    /// <param name="source">The project, which is not changed.</param>
    /// <param name="stability">The ID of a stability analysis.</param>
    /// <param name="mesh">In metres, with the soil of each element.</param>
    /// <param name="regionOf">The region of each element.</param>
    /// <param name="soils">What to write.</param>
    /// <param name="strengthInCells">Whether strength is constant in each element, or else a spatial function.</param>
    /// <exception cref="ModelException">The project cannot take these soils.</exception>
    public FieldWriter(
        Project source,
        int stability,
        Mesh mesh,
        int[] regionOf,
        IReadOnlyList<SoilEdit> soils,
        bool strengthInCells
    )
    {
        (this.mesh, this.soils, this.strengthInCells, prepared) = (mesh, soils, strengthInCells, source.Copy());
        var analysis = prepared.Analyses.First(a => a.Id == stability);
        var seepage = analysis.Chain.FindAll(a => a.IsSeepage);
        bool CutsStrength(int s) => strengthInCells && soils[s].StrengthVaries;
        bool CutsSeepage(int s) => seepage.Count > 0 && soils[s].Varying.Contains(Property.Permeability);
        var cut = Enumerable
            .Range(0, mesh.Count)
            .Where(e => CutsStrength(mesh.Soils[e]) || CutsSeepage(mesh.Soils[e]))
            .Select(e => regionOf[e])
            .ToHashSet();
        regionOf = cut.Count > 0 ? CellCutter.Cut(prepared, analysis.Geometry, mesh, regionOf, cut) : regionOf;
        Cells = regionOf.Where((_, e) => CutsStrength(mesh.Soils[e]) || CutsSeepage(mesh.Soils[e])).Count();

        var uses = prepared
            .Analyses.Where(a => a.Geometry == analysis.Geometry)
            .SelectMany(a => a.Assignments?.Elements() ?? [])
            .ToLookup(use => ProjectGeometry.Target(use).Id);
        foreach (var (s, soil) in soils.Index())
        {
            var elements = mesh.ElementsOf(s);
            if (
                elements.Length > 0
                && soil.WritesSeepage
                && seepage
                    .Select(stage => stage.Materials().GetValueOrDefault(regionOf[elements[0]]))
                    .Distinct()
                    .Count() > 1
            )
                throw new ModelException(
                    $"The seepage analyses give {soil.Soil.Name} different materials, so it is not clear which to change.",
                    "Use one material for it in all of them."
                );
            if (elements.Length > 0 && soil.WritesStrength)
                Separate(analysis, uses, regionOf, elements, CutsStrength(s));
            if (elements.Length > 0 && soil.WritesSeepage && seepage.Count > 0)
                Separate(seepage[^1], uses, regionOf, elements, CutsSeepage(s));
            (int, int)[] In(Dictionary<int, int> given) =>
                [
                    .. elements
                        .Where(e => given.ContainsKey(regionOf[e]))
                        .Select(e => (given[regionOf[e]], e))
                        .DistinctBy(pair => pair.Item1),
                ];
            materials.Add((In(analysis.Materials()), In(seepage.LastOrDefault(analysis).Materials())));
        }

        HasSeepage = seepage.Count > 0;
    }

    /// <summary>How many elements have become regions.</summary>
    public int Cells { get; }

    private bool HasSeepage { get; }

    public Project Write(Realisation realisation)
    {
        var project = prepared.Copy();
        foreach (var (s, soil) in soils.Index().Where(s => materials[s.Index].Stability.Length > 0))
        {
            foreach (var tags in StrengthTags.All.Where(tags => soil.Written.Contains(tags.Property)))
                WriteStrength(project, s, tags, realisation[tags.Property]);
            if (
                soil.WritesSeepage
                && materials[s].Seepage.Length > 0
                && (realisation.Retention?[s] ?? soil.Soil.Hydraulics?.Retention) is { } curve
            )
                WriteSeepage(project, s, curve, realisation);
        }

        return project;
    }

    /// <summary>
    /// Gives a soil a material that no other soil uses, or one for each of its elements. Every analysis that used the
    /// old one there follows.
    /// </summary>
    private void Separate(Analysis analysis, ILookup<int, XElement> uses, int[] regionOf, int[] elements, bool each)
    {
        var (given, list) = (analysis.Materials(), prepared.Root.Ensure("Materials"));
        var (users, originals) = (
            given.ToLookup(use => use.Value, use => use.Key),
            list.Elements().DistinctBy(m => m.Whole("ID")).ToDictionary(m => m.Whole("ID"))
        );
        var regions = elements.Select(e => regionOf[e]).Distinct().Where(given.ContainsKey).ToArray();
        var isOwn =
            regions.All(region => users[given[region]].Count() == 1)
            || (
                !each
                && regions.DistinctBy(region => given[region]).Count() == 1
                && users[given[regions[0]]].Count() == regions.Length
            );

        // A material has pore pressures only from the piezometric line that it is said to use.
        var waterLines = prepared
            .Analyses.SelectMany(a => a.Stability?.Elements() ?? [])
            .Where(e => e.Name.LocalName.StartsWith("MaterialUses", StringComparison.Ordinal))
            .Elements()
            .ToLookup(use => use.Whole("ID"));
        foreach (var group in isOwn ? [] : regions.Chunk(each ? 1 : regions.Length))
        {
            var copy = new XElement(originals[given[group[0]]]);
            var id = list.AppendNumbered(copy);
            copy.SetElementValue("Name", Invariant($"{copy.Text("Name")} {id}"));
            foreach (var line in waterLines[given[group[0]]])
                line.Parent!.Append(
                    new(line.Name, line.Attributes().Select(a => a.Name == "ID" ? new XAttribute("ID", id) : a))
                );

            foreach (
                var use in group.SelectMany(region =>
                    uses[region].Where(use => use.Whole(prepared.MaterialKey) == given[region])
                )
            )
                use.SetAttributeValue(prepared.MaterialKey, id);
        }
    }

    private void WriteStrength(Project project, int s, StrengthTags tags, double[] values)
    {
        var (soil, unit) = (soils[s], tags.Unit(project.Units));
        var function =
            soil.Varying.Contains(tags.Property) && !strengthInCells
                ? SpatialFunction.Add(
                    project.Root,
                    $"{Text.Markup.Legal(soil.Soil.Name)} {tags.Property.Key}",
                    tags.Value,
                    Samples(s, values).Select(p => (1 / project.Units.Length * p.At, p.Value / unit))
                )
                : 0;
        foreach (var (id, element) in materials[s].Stability)
        {
            var material = project.Material(id)!;
            var (model, strength) = (
                material.Text("SlopeModel"),
                material.Element("StressStrain") ?? material.Ensure("StressStrain")
            );
            void Set(string tag, object? value)
            {
                strength.Element(tag)?.RemoveAttributes();
                strength.SetElementValue(tag, value);
            }

            if (model == "UndrainedPhiZero")
            {
                Set("CohesionPrime", strength.Text("Cohesion"));
                Set("PhiPrime", null);
            }

            if (
                model != "MohrCoulombSpatial"
                && (function > 0 || tags.Property != Property.UnitWeight || model == "UndrainedPhiZero")
            )
            {
                // Functions left over from an earlier choice of model would come back to life.
                foreach (var other in function > 0 ? StrengthTags.All : [])
                    Set(other.Model, null);
                material.SetElementValue("SlopeModel", function > 0 ? "MohrCoulombSpatial" : "MohrCoulomb");
            }

            if (function > 0 || model == "MohrCoulombSpatial")
            {
                Set(tags.Model, function > 0 ? StrengthTags.Spatial : null);
                Set(tags.Function, function > 0 ? function : null);
            }

            if (function == 0)
                Set(tags.Value, Spell(values[element] / unit));
            if (tags.Property == Property.UnitWeight)
                Set("SlopeUseUnitWeightAboveWT", null);
        }
    }

    /// <summary>
    /// The value at each centroid; and at each node of the soil's outline that of an element there, so that no slice
    /// lies outside the points.
    /// </summary>
    private IEnumerable<(Point At, double Value)> Samples(int s, double[] values)
    {
        var elements = mesh.ElementsOf(s);
        var sides = elements
            .SelectMany(e => CellCutter.Sides(mesh.Corners(e).ToArray()).Select(side => (Side: side, Element: e)))
            .ToDictionary();
        return elements
            .Select(e => (mesh.Centroids[e], values[e]))
            .Concat(
                sides
                    .Where(side => !sides.ContainsKey((side.Key.To, side.Key.From)))
                    .DistinctBy(side => side.Key.From)
                    .Select(side => (mesh.Nodes[side.Key.From], values[side.Value]))
            );
    }

    private void WriteSeepage(Project project, int s, RetentionCurve curve, Realisation realisation)
    {
        var (soil, writer, own) = (
            soils[s],
            new HydraulicWriter(project),
            Array.ConvertAll(materials[s].Seepage, pair => project.Material(pair.Material)!)
        );
        if (soil.WritesCurve)
            writer.WriteContent(own, curve, soil.Soil.Hydraulics!.Compressibility);
        else if (soil.WritesCompressibility)
            writer.WriteCompressibility(own, soil.Soil.Hydraulics!.Compressibility);

        // With no seepage the curve serves only for suction strength, which takes the residual water content as a
        // percentage of the saturated.
        foreach (
            var strength in own.Select(material => material.Element("StressStrain"))
                .Where(strength => soil.WritesCurve && strength.Text("SlopeSuctionModel") == "Function")
        )
            strength!.SetElementValue("ResidualWCPercent", Spell(100 * curve.Residual / curve.Saturated));
        if (!HasSeepage)
            return;
        if (soil.WritesAnisotropy)
            HydraulicWriter.Use(own, "KYXRatio", Spell(soil.Soil.Hydraulics!.AcrossOverAlong));
        foreach (
            var (material, (_, element)) in soil.WritesCurve || soil.Written.Contains(Property.Permeability)
                ? own.Zip(materials[s].Seepage)
                : []
        )
            writer.WriteConductivity(
                material,
                realisation[Property.Permeability][element],
                soil.WritesCurve ? curve : null
            );
    }
}
