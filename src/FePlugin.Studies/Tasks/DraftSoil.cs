using FePlugin.Exchange.Dxf;
using FePlugin.Exchange.Meshes;

namespace FePlugin.Studies.Tasks;

/// <summary>A part of the user's drawing or mesh that becomes a soil of a <see cref="StudyDraft"/>.</summary>
/// <param name="Region">Its name there; null for the elements that no other soil takes.</param>
/// <param name="Area">In the file's own units.</param>
internal sealed record DraftSoil(string? Region, double Area)
{
    /// <summary>
    /// Where layers do not tell the soils apart, captions do; failing those, the regions are numbered.
    /// </summary>
    public static List<DraftSoil> AllOf(DrawnSection traced)
    {
        var areas = traced.Areas;
        var shareLayer = areas.Count > 1 && areas.TrueForAll(area => area.Layer == areas[0].Layer);
        var layersFail = traced.Guessed || shareLayer;
        var hasCaptions = areas.Count(area => area.Captions.Count > 0) > 1;
        var laterCaptions = areas.SelectMany(area => area.Captions.Skip(1)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        bool CanName(string caption) => caption.Any(char.IsLetter) && !laterCaptions.Contains(caption);
        string NameOf(DrawnArea area)
        {
            if (!layersFail)
                return area.Layer;
            return hasCaptions && area.Captions is [var caption, ..] && CanName(caption) ? caption : area.Tag;
        }

        var byName = areas.GroupBy(NameOf, StringComparer.OrdinalIgnoreCase);
        return [.. byName.Select(same => new DraftSoil(same.Key, same.Sum(area => area.Shape.Area)))];
    }

    public static List<DraftSoil> AllOf(ImportedMesh mesh)
    {
        var sets = Partition(mesh);
        var soils = sets.ConvertAll(set => new DraftSoil(set.Name, mesh.AreaOf(set.Elements)));
        if (!Covers(sets, mesh))
            soils.Add(new DraftSoil(Region: null, mesh.Mesh.Areas.Sum() - soils.Sum(soil => soil.Area)));
        return soils;
    }

    // Sets may overlap, as one that holds every element does, so the finest that cover the mesh are taken.
    private static List<NamedSet> Partition(ImportedMesh mesh)
    {
        var materials = mesh.Materials.Where(name => mesh.Aliases.ContainsKey(name) && !mesh.Regions.ContainsKey(name));
        var regions = mesh.Regions.Select(region => new NamedSet(region.Key, region.Value)).ToList();
        var largestFirst = regions.OrderByDescending(set => set.Elements.Length).ToList();
        List<List<NamedSet>> ways =
        [
            Disjoint(materials.Select(name => new NamedSet(name, mesh.Aliases[name]))),
            Disjoint(largestFirst.Where(set => set.Elements.Length < mesh.Mesh.Count)),
            Disjoint(regions.OrderBy(set => set.Elements.Length)),
            Disjoint(largestFirst),
        ];
        return ways.Find(way => Covers(way, mesh)) ?? ways[^1];
    }

    /// <summary>Each set that shares no element with one taken before it.</summary>
    private static List<NamedSet> Disjoint(IEnumerable<NamedSet> sets)
    {
        HashSet<int> taken = [];
        List<NamedSet> chosen = [];
        foreach (var set in sets)
        {
            if (set.Elements.Length == 0 || taken.Overlaps(set.Elements))
                continue;
            taken.UnionWith(set.Elements);
            chosen.Add(set);
        }

        return chosen;
    }

    private static bool Covers(List<NamedSet> sets, ImportedMesh mesh) =>
        sets.SelectMany(set => set.Elements).Distinct().Count() == mesh.Mesh.Count;

    private sealed record NamedSet(string Name, int[] Elements);
}
