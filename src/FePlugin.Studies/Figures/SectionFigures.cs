using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Figures;

/// <summary>The figures that are drawn on the section.</summary>
internal static class SectionFigures
{
    /// <summary>Soils, elements, supports, toes and water.</summary>
    public static Svg Mesh(SlopeModel model, string? title = null)
    {
        var (mesh, drawing) = (model.Mesh, Begin(model, title));
        foreach (var (s, soil) in model.Soils.Index())
            drawing.Fill(mesh.ElementsOf(s).Select(mesh.Outline), Palette.Soil(s), soil.Name, outline: "#5c5346");
        Finish(drawing, model);
        drawing.Stroke(Sides(model, SideKind.Base), Palette.Ink, 4, "fixed");
        if (Sides(model, SideKind.Roller) is [_, ..] rollers)
            drawing.Stroke(rollers, Palette.Accent, 4, "on rollers");
        drawing.Mark(model.Faces.Select(f => f.Toe), Palette.Failed, "toe");
        return drawing.Finish();
    }

    public static Svg Field(SlopeModel model, Realisation realisation, Property property)
    {
        var (mesh, drawing) = (model.Mesh, Begin(model, Invariant($"{property.Label}, {Name(realisation.Number)}")));
        var having = Enumerable.Range(0, mesh.Count).ToLookup(e => model.Soils[mesh.Soils[e]].Properties.ContainsKey(property));
        drawing.Fill(having[false].Select(mesh.Outline), Palette.Stable);
        drawing.Shade(having[true].Select(e => (mesh.Outline(e), realisation[property][e])), property.Unit.Length > 0 ? $"{property.Label}, {property.Unit}" : property.Label);
        return Finish(drawing, model).Finish();
    }

    /// <summary>The two clusters of nodes, the hull of the sliding one, and the slip surface.</summary>
    public static Svg Mechanism(SlopeModel model, Outcome outcome)
    {
        var name = Name(outcome.Number);
        var drawing = Begin(model, $"{char.ToUpperInvariant(name[0])}{name[1..]}: FS {Phrases.Fs(outcome)}, {Phrases.Mass(outcome)}".TrimEnd(',', ' '));
        drawing.Fill([Outline(model)], Palette.Stable, outcome.Movement is null ? null : "stable cluster");
        if (outcome is { Movement: { } movement, Mass: { } mass })
            drawing.Fill(SlideFinder.Pieces(movement.Mesh, Array.ConvertAll(movement.Displacements, d => d.Length), mass.Threshold), Palette.Sliding, "sliding cluster");
        Finish(drawing, model);
        if (outcome.Mass is { Hull.Length: > 0 })
            drawing.Stroke([outcome.Mass.Hull], Palette.Ink, 1.2, $"convex hull, {Phrases.Digits(outcome.Mass.HullVolume)} m³/m", dashes: "6 4");
        if (outcome.Mass is { Slips.Length: > 0 })
            drawing.Stroke(outcome.Mass.Slips, Palette.Failed, 2, "slip surface");
        return drawing.Finish();
    }

    public static Svg Slips(SlopeModel model, Tally tally)
    {
        var drawing = Begin(model, null);
        drawing.Fill([Outline(model)], "#f6f7f8");
        var byFailure = tally.Specimens.ToLookup(s => s.Fs < 1);
        foreach (var (failed, colour, label) in new[] { (false, Palette.Safe, "FS of 1 or more"), (true, Palette.Failed, "FS below 1") }.Where(kind => byFailure[kind.Item1].Any()))
            drawing.Stroke(byFailure[failed].SelectMany(s => s.Slips), colour, failed ? 1.2 : 0.8, label, opacity: Math.Clamp(3 / Math.Sqrt(byFailure[failed].Count()), 0.08, 0.9));
        Finish(drawing, model);
        if (tally.AtMeans?.Mass is { Slips.Length: > 0 } mean)
            drawing.Stroke(mean.Slips, Palette.Ink, 2, "at mean properties", dashes: "6 4");
        return drawing.Finish();
    }

    private static string Name(int number) => number == Realisation.AtMeans ? "mean properties" : Invariant($"realisation {number}");

    private static Drawing Begin(SlopeModel model, string? title)
    {
        var bounds = model.Mesh.Bounds;
        var water = model.Scenario.Water.Line?.Across(bounds.Left, bounds.Right).Max(p => p.Y) ?? bounds.Top;
        return new(bounds with { Top = Math.Clamp(water, bounds.Top, bounds.Top + bounds.Height) }, title);
    }

    /// <summary>Draws the outline, the soil boundaries and the water over whatever fills the section.</summary>
    private static Drawing Finish(Drawing drawing, SlopeModel model)
    {
        var mesh = model.Mesh;
        if (model.Soils.Count > 1)
            drawing.Stroke(SoilBoundaries(mesh), Palette.Ink, 0.8);
        drawing.Stroke([Outline(model), .. Sides(model, SideKind.Opening)], Palette.Ink, 1.2);
        if (model.Scenario.Water.Line is not { } line)
            return drawing;
        var (bounds, ground) = (mesh.Bounds, model.Boundary.Ground);
        Point Shown(Point p) => p with { Y = Math.Clamp(p.Y, bounds.Bottom, bounds.Top + bounds.Height) };
        var stations = Enumerable.Range(0, 801).Select(i => double.Lerp(bounds.Left, bounds.Right, i / 800.0)).ToList();
        if (stations.Exists(x => line.At(x) > ground.At(x) + drawing.Pixel))
        {
            var surface = Shapes.Simplify([.. stations.Select(x => Shown(new(x, Math.Max(line.At(x), ground.At(x)))))], drawing.Pixel / 4);
            drawing.Fill([surface.Concat(Shapes.Simplify(ground.Points, drawing.Pixel / 4).Reverse())], Palette.Water, "standing water", opacity: 0.18);
        }

        drawing.Stroke([line.Across(bounds.Left, bounds.Right).Select(Shown)], Palette.Water, 1.6, "water line");
        return drawing;
    }

    private static Point[] Outline(SlopeModel model) =>
        [model.Mesh.Nodes[model.Boundary.Sides[0].From], .. model.Boundary.Sides.Where(s => s.Kind != SideKind.Opening).Select(s => model.Mesh.Nodes[s.To])];

    private static List<Point[]> Sides(SlopeModel model, SideKind kind) =>
        [.. model.Boundary.Sides.Where(s => s.Kind == kind).Select(s => (Point[])[model.Mesh.Nodes[s.From], model.Mesh.Nodes[s.To]])];

    private static IEnumerable<Point[]> SoilBoundaries(Mesh mesh)
    {
        var soilLeftOf = new Dictionary<(int, int), int>();
        for (var e = 0; e < mesh.Count; e++)
        {
            for (var side = 0; side < Meshing.Mesh.CornerCount(mesh.Elements[e]); side++)
            {
                var (from, to) = mesh.Side(e, side);
                soilLeftOf[(from, to)] = mesh.Soils[e];
                if (soilLeftOf.GetValueOrDefault((to, from), mesh.Soils[e]) != mesh.Soils[e])
                    yield return [mesh.Nodes[from], mesh.Nodes[to]];
            }
        }
    }
}
