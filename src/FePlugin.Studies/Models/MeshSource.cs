using FePlugin.Exchange;
using FePlugin.Exchange.Meshes;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Studies.Definition;

namespace FePlugin.Studies.Models;

/// <summary>Gets a scenario's mesh, with a soil in every element.</summary>
internal static class MeshSource
{
    public static Mesh Generate(Scenario scenario, List<Notice> warnings)
    {
        var spec = scenario.Section;
        var section = spec.Source?.Build(scenario, warnings)
            ?? InputException.Blame(scenario.Soils[^1].Place, () =>
                Section.Layered(spec.GroundLine!, spec.Base!, Layers(scenario), Zones(scenario))
            );
        var ground = spec.GroundLine ?? section.Top();
        warnings.AddRange(CrossingBottoms(scenario, ground, spec.Base ?? Profile.Level(section.Bounds.Bottom)));

        var size = SizeFor(spec, section, ground, scenario.Soils);
        return InputException.Blame(spec.Place, () => Mesher.Generate(section, size));
    }

    /// <summary>
    /// The study's size of element, or else one that follows both the slope and the shortest scales of fluctuation.
    /// </summary>
    public static ElementSize SizeFor(SectionSpec spec, Section section, Profile ground, IEnumerable<SoilSpec> soils)
    {
        var fields = soils.Where(s => s.Soil.HasField).Select(s => s.Soil.Correlation!.AlongAxes).ToList();
        var usual = ElementSize.Choose(
            section,
            SlopeFace.Find(ground),
            fields.Count > 0 ? new(fields.Min(f => f.X), fields.Min(f => f.Y)) : null
        );
        if (spec.Size is { } size)
            RefuseAbsurd(size, usual, section, spec.SizePlace);
        return spec.Size ?? usual;
    }

    /// <summary>
    /// Scales a user's mesh to metres, and gives each element its soil: by region, else by the zone or layer that holds
    /// its centroid.
    /// </summary>
    public static Mesh Assign(ImportedMesh imported, Scenario scenario)
    {
        var place = scenario.Section.Place;
        if (imported.Mesh.Count > ElementSize.MostElements)
            throw new InputException(
                place,
                Invariant(
                    $"The mesh has {imported.Mesh.Count:N0} elements, and the limit is {ElementSize.MostElements:N0}."
                ),
                "Use a coarser mesh."
            );
        var soils = new int[imported.Mesh.Count];
        Array.Fill(soils, -1);
        var mesh = new Mesh(
            Array.ConvertAll(imported.Mesh.Nodes, p => scenario.Section.Scale * p),
            imported.Mesh.Elements,
            soils
        );
        foreach (var (s, spec) in scenario.Soils.Index())
        {
            foreach (var e in spec.Regions.SelectMany(name => Find(imported, name, spec)))
            {
                if (soils[e] >= 0 && soils[e] != s)
                    throw new InputException(
                        spec.ExtentPlace,
                        $"Element {imported.ElementLabels[e]} is in the regions of both {scenario.Soils[soils[e]].Soil.Name} and {spec.Soil.Name}.",
                        "Use regions that do not overlap; one soil with no `region` takes the rest."
                    );
                soils[e] = s;
            }
        }

        var zones = Zones(scenario);
        var stack = Section.Stack(Layers(scenario), InputException.Blame(place, () => Boundary.Of(mesh)).GroundLine);
        for (var e = 0; e < soils.Length; e++)
            soils[e] = soils[e] >= 0 ? soils[e] : Section.SoilAt(mesh.Centroids[e], stack, zones) ?? -1;
        if (mesh.ElementsOf(-1) is [var first, ..] bare)
            throw new InputException(
                place,
                $"No soil is given to {Wording.Count(bare.Length, "element")}, such as {imported.ElementLabels[first]} at {mesh.Centroids[first]}.",
                "Add their set to a soil's `region`, or leave one soil without `region` to take the rest."
            );
        return mesh;
    }

    public static List<Layer> Layers(Scenario scenario) =>
        [.. scenario.Soils.Index().Where(s => s.Item.IsLayer).Select(s => new Layer(s.Index, s.Item.Bottom))];

    public static List<Region> Zones(Scenario scenario) =>
        [.. scenario.Soils.SelectMany((soil, s) => soil.Zones.Select(zone => new Region(s, zone)))];

    private static int[] Find(ImportedMesh imported, string name, SoilSpec spec) =>
        imported.Regions.GetValueOrDefault(name)
        ?? imported.Aliases.GetValueOrDefault(name)
        ?? throw new InputException(
            spec.ExtentPlace,
            $"The mesh has no region \"{name}\" for {spec.Soil.Name}.",
            imported.Regions.Count > 0
                ? Wording.Suggest(name, [.. imported.Regions.Keys])
                : "It has no element sets at all: remove `region`, or use `bottom` or `polygon`."
        );

    private static void RefuseAbsurd(ElementSize size, ElementSize usual, Section section, Place place)
    {
        var count = Math.Max(
            size.CountIn(section.Area),
            Math.Max(section.Bounds.Width / size.X, section.Bounds.Height / size.Y)
        );
        var problem =
            count > ElementSize.MostElements
                ? Invariant(
                    $"it would give about {Numerals.Digits(count, 2)} elements, and the limit is {ElementSize.MostElements:N0}."
                )
            : size.CountIn(section.Area) < ElementSize.FewestElements
            || size.X > section.Bounds.Width
            || size.Y > section.Bounds.Height
                ? Invariant(
                    $"it is too large for a section of {section.Bounds.Width:G4} by {section.Bounds.Height:G4} m."
                )
            : null;
        if (problem is not null)
            throw new InputException(
                place,
                $"section.element_size: {problem}",
                Invariant(
                    $"It is in metres; about {Numerals.Digits(Math.Sqrt(usual.X * usual.Y), 2)} suits this section, or leave it out."
                )
            );
    }

    private static IEnumerable<Notice> CrossingBottoms(Scenario scenario, Profile ground, Profile firmBase)
    {
        var stack = Section.Stack(Layers(scenario), ground).Where(l => l.Bottom is not null).ToList();
        double left = ground.Points[0].X,
            right = ground.Points[^1].X;
        foreach (var (upper, lower) in stack.Zip(stack.Skip(1)))
        {
            double Inside(Layer layer, double x) =>
                Math.Max(firmBase.At(x), Math.Min(layer.Bottom!.At(x), ground.At(x)));
            var drawn =
                lower.Bottom!.Points.Length > 1
                    ? (From: lower.Bottom.Points[0].X, To: lower.Bottom.Points[^1].X)
                    : (From: left, To: right);
            var stations = upper
                .Bottom!.Across(left, right)
                .Concat(lower.Bottom.Across(left, right))
                .Select(p => p.X)
                .Where(x => x >= drawn.From && x <= drawn.To);
            if (
                stations.Where(x => Inside(lower, x) > Inside(upper, x) + 0.01).Cast<double?>().FirstOrDefault() is
                { } at
            )
            {
                var (above, below) = (scenario.Soils[upper.Soil].Soil.Name, scenario.Soils[lower.Soil].Soil.Name);
                yield return Invariant(
                    $"The bottoms of {above} and {below} cross: near x = {at:0.##} that of {below} is the higher. {above} is taken to lie on top, and cuts {below} out there."
                );
            }
        }
    }
}
