using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.Studies.Hydrology;
using FePlugin.Studies.Models;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Solvers;
using FePlugin.Water;

namespace FePlugin.Studies.Figures;

/// <summary>The figures that are drawn on the section.</summary>
internal static class SectionFigures
{
    /// <summary>Soils, elements, supports, toes, and the water at the start.</summary>
    public static Svg Mesh(SlopeModel model, string? title = null)
    {
        var view = model.Scenario.Water.Seepage is null ? model.View : model.View with { Water = model.Water.Initial(model.Ground.AtMeans) };
        var (mesh, drawing) = (model.Mesh, Begin(view, title));
        foreach (var (s, soil) in model.Soils.Index().Where(s => mesh.Soils.Contains(s.Index)))
            drawing.Fill(mesh.ElementsOf(s).Select(mesh.Outline), Palette.Soil(s), soil.Name, outline: "#5c5346");
        Finish(drawing, view);
        drawing.Stroke(Sides(model.View, SideKind.Base), Palette.Ink, 4, "fixed");
        if (Sides(model.View, SideKind.Roller) is [_, ..] rollers)
            drawing.Stroke(rollers, Palette.Accent, 4, "on rollers");
        drawing.Mark(model.Faces.Select(f => f.Toe), Palette.Failed, "toe");
        return drawing.Finish();
    }

    public static Svg Field(SlopeModel model, Realisation realisation, Property property)
    {
        var (mesh, drawing) = (model.Mesh, Begin(model.View, Invariant($"{property.Label}, {Name(realisation.Number)}")));
        var having = Enumerable.Range(0, mesh.Count).ToLookup(e => model.Soils[mesh.Soils[e]].Properties.ContainsKey(property));
        drawing.Fill(having[false].Select(mesh.Outline), Palette.Stable);
        drawing.Shade(having[true].Select(e => (mesh.Outline(e), realisation[property][e])), property.Unit.Length > 0 ? $"{property.Label}, {property.Unit}" : property.Label);
        return Finish(drawing, model.View).Finish();
    }

    /// <summary>The two clusters of nodes, the hull of the sliding one, and the slip surface.</summary>
    public static Svg Mechanism(SectionView view, Outcome outcome)
    {
        var name = Name(outcome.Number) + Phrases.When(outcome);
        view = view with { Water = WaterModel.HeadOf(outcome.Water) };
        var drawing = Begin(view, $"{char.ToUpperInvariant(name[0])}{name[1..]}: FS {Phrases.Fs(outcome)}, {Phrases.Mass(outcome)}".TrimEnd(',', ' '));
        drawing.Fill([Outline(view)], Palette.Stable, outcome.Movement is null ? null : "stable cluster");
        if (outcome is { Movement: { } movement, Mass: { } mass })
            drawing.Fill(SlideFinder.Pieces(movement.Mesh, Array.ConvertAll(movement.Displacements, d => d.Length), mass.Threshold), Palette.Sliding, "sliding cluster");
        Finish(drawing, view);
        if (outcome.Mass is { Hull.Length: > 0 })
            drawing.Stroke([outcome.Mass.Hull], Palette.Ink, 1.2, $"convex hull, {Phrases.Digits(outcome.Mass.HullVolume)} m³/m", dashes: "6 4");
        if (outcome.Mass is { Slips.Length: > 0 })
            drawing.Stroke(outcome.Mass.Slips, Palette.Failed, 2, "slip surface");
        return drawing.Finish();
    }

    public static Svg Slips(SectionView view, Tally tally)
    {
        var drawing = Begin(view, null);
        drawing.Fill([Outline(view)], "#f6f7f8");
        var byFailure = tally.Specimens.ToLookup(s => s.Fs < 1);
        foreach (var (failed, colour, label) in new[] { (false, Palette.Safe, tally.Fs.Count > 0 ? "FS of 1 or more" : "slip surfaces"), (true, Palette.Failed, "FS below 1") }.Where(kind => byFailure[kind.Item1].Any()))
            drawing.Stroke(byFailure[failed].SelectMany(s => s.Slips), colour, failed ? 1.2 : 0.8, label, opacity: Math.Clamp(3 / Math.Sqrt(byFailure[failed].Count()), 0.08, 0.9));
        Finish(drawing, view);
        if (tally.AtMeans?.Mass is { Slips.Length: > 0 } mean)
            drawing.Stroke(mean.Slips, Palette.Ink, 2, "at mean properties", dashes: "6 4");
        return drawing.Finish();
    }

    public static Svg Governing(SectionView view, List<SurfaceShare> shares)
    {
        const int Named = 6;
        var drawing = Begin(view, null);
        drawing.Fill([Outline(view)], "#f6f7f8");
        if (shares.Count > Named)
            drawing.Stroke(shares.Skip(Named).Take(Tally.MostDrawn).Select(s => s.Slip), Palette.Faint, 0.7, $"the others: {Phrases.Percent(shares.Skip(Named).Sum(s => s.OfRisk))} of the risk");
        Finish(drawing, view);
        foreach (var (i, share) in shares.Take(Named).Index())
            drawing.Stroke([share.Slip], Palette.Line(i), 1.4 + 3 * share.OfRisk, Invariant($"{i + 1}: {Phrases.Percent(share.OfPf)} of Pf, {Phrases.Percent(share.OfRisk)} of the risk"));
        return drawing.Finish();
    }

    private static string Name(int number) => number == Realisation.AtMeans ? "mean properties" : Invariant($"realisation {number}");

    public static Drawing Begin(SectionView view, string? title)
    {
        var bounds = view.Mesh.Bounds;
        var water = view.WaterLine?.Across(bounds.Left, bounds.Right).Max(p => p.Y)
            ?? (view.Water is { } seeping ? WaterFigures.Ponds(view, seeping).Select(pond => pond[^1].Y).DefaultIfEmpty(bounds.Top).Max() : bounds.Top);
        return new(bounds with { Top = Math.Clamp(water, bounds.Top, bounds.Top + bounds.Height) }, title);
    }

    /// <summary>Draws the outline, the soil boundaries and the water over whatever fills the section.</summary>
    public static Drawing Finish(Drawing drawing, SectionView view)
    {
        var mesh = view.Mesh;
        if (mesh.Soils.Any(soil => soil != mesh.Soils[0]))
            drawing.Stroke(SoilBoundaries(mesh), Palette.Ink, 0.8);
        drawing.Stroke([Outline(view), .. Sides(view, SideKind.Opening)], Palette.Ink, 1.2);
        if (view.Water is SeepageWater seepage)
        {
            if (WaterFigures.Ponds(view, seepage).ToList() is [_, ..] ponds)
                drawing.Fill(ponds, Palette.Water, "standing water", opacity: 0.18);
            drawing.Stroke(seepage.PhreaticLine, Palette.Water, 1.6, "water table");
        }

        if (view.WaterLine is not { } line)
            return drawing;
        var (bounds, ground) = (mesh.Bounds, view.Boundary.Ground);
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

    public static Point[] Outline(SectionView view) =>
        [view.Mesh.Nodes[view.Boundary.Sides[0].From], .. view.Boundary.Sides.Where(s => s.Kind != SideKind.Opening).Select(s => view.Mesh.Nodes[s.To])];

    private static List<Point[]> Sides(SectionView view, SideKind kind) =>
        [.. view.Boundary.Sides.Where(s => s.Kind == kind).Select(s => (Point[])[view.Mesh.Nodes[s.From], view.Mesh.Nodes[s.To]])];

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
