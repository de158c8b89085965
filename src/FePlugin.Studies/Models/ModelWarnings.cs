using FePlugin.Exchange.Meshes;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Studies.Models;

/// <summary>The doubts that can be raised about a model before anything is solved.</summary>
internal static class ModelWarnings
{
    public static IEnumerable<Notice> Of(SlopeModel model)
    {
        var whole = ElementSize.Typical(model.Mesh, Enumerable.Range(0, model.Mesh.Count));
        if (model.Faces.Count == 0)
            yield return "The ground is level: there is no slope to fail.";
        else if (model.Faces.Max(f => f.Height) is var height && height < 4 * whole.Y)
            yield return Invariant(
                $"The slope is only {height / whole.Y:0.#} elements high. A coarse mesh overstates FS: use elements of {Numerals.Digits(height / 10, 2)} m or less."
            );

        foreach (var (s, soil) in model.Soils.Index())
        {
            var elements = model.Mesh.ElementsOf(s);
            if (soil.Properties.Count == 0 && elements.Length > 0)
                yield return $"No soil of the study covers {Wording.Count(elements.Length, "element")} of the template. They are left as they are, and add nothing to the weight of a slide.";
            if (elements.Length == 0 && soil.Properties.Count > 0)
                yield return $"The soil {soil.Name} has no part of the section. Check its `bottom`, `polygon` or `region`.";
            if (elements.Length == 0 || !soil.HasField)
                continue;
            var (size, lengths) = (ElementSize.Typical(model.Mesh, elements), soil.Correlation!.AlongAxes);
            if (size.X > 0.55 * lengths.X || size.Y > 0.55 * lengths.Y)
                yield return Invariant(
                    $"The elements of {soil.Name} ({Numerals.Digits(size.X, 2)} by {Numerals.Digits(size.Y, 2)} m) are over half its scales of fluctuation ({Numerals.Digits(lengths.X, 3)} by {Numerals.Digits(lengths.Y, 3)} m), too large to follow its field. Use a smaller `element_size`."
                );
            if (model.Ground.Fields[s]!.Error is > 0.1 and var error)
                yield return Invariant(
                    $"The KL expansion of {soil.Name} leaves out {100 * error:0} % of the variance. Each point is scaled back to full variance, but the field is smoother than asked for. Use more terms."
                );
        }

        if (
            model.Scenario.Water is { Line: { } line, SuctionStrength: false }
            && model.Mesh.Centroids.All(c => c.Y > line.At(c.X))
        )
            yield return "The water line lies below all of the soil, so the slope is dry.";
        if (model.Scenario.Section.Imported is { } imported && !model.Scenario.Solver.UsesOwnModel)
        {
            foreach (var warning in OfImport(model, imported))
                yield return warning;
        }
    }

    private static IEnumerable<Notice> OfImport(SlopeModel model, ImportedMesh imported)
    {
        var name = Path.GetFileName(imported.Files[0].Path);
        if (imported.LeftOut.Count > 0)
            yield return $"Only the soil mesh is taken from {name}. Left out: {Wording.List(imported.LeftOut.Select(item => item.ToString()))}.";
        if (imported.Held is not { } theirs)
            yield break;
        var ours = new (bool X, bool Y)[theirs.Length];
        foreach (var side in model.Boundary.Sides.Where(s => s.Kind is SideKind.Base or SideKind.Roller))
        {
            foreach (var node in (int[])[side.From, side.To])
                ours[node] = (true, ours[node].Y || side.Kind == SideKind.Base);
        }

        var corners = Enumerable.Range(0, model.Mesh.Count).SelectMany(e => model.Mesh.Corners(e).ToArray()).Distinct();
        if (corners.Where(node => ours[node] != theirs[node]).ToList() is [var first, ..] differing)
            yield return $"The supports in {name} differ from those used here (base fixed, vertical ends on rollers) at {Wording.Count(differing.Count, "corner node")}, such as {imported.NodeLabels[first]} at {model.Mesh.Nodes[first]}.";
    }
}
