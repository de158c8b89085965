using FePlugin.Meshing;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.Studies.Hydrology;
using FePlugin.Studies.Models;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Figures;

/// <summary>The figures that are drawn on the section.</summary>
internal static class SectionFigures
{
    /// <summary>Soils, elements, supports, toes, and the water at the start.</summary>
    public static Svg Mesh(SlopeModel model, string? title = null)
    {
        var view = model.Scenario.Water.Seepage is null ? model.View : model.View with { Water = model.Water.Initial(model.Ground.AtMeans) };
        var (mesh, drawing) = (model.Mesh, Backdrop.Begin(view, title));
        foreach (var (s, soil) in model.Soils.Index().Where(s => mesh.Soils.Contains(s.Index)))
            drawing.Fill(mesh.ElementsOf(s).Select(mesh.Outline), Palette.Soil(s), soil.Name, outline: "#5c5346");
        Backdrop.Finish(drawing, view);
        drawing.Stroke(model.View.Sides(SideKind.Base), Palette.Ink, 4, "fixed");
        if (model.View.Sides(SideKind.Roller) is [_, ..] rollers)
            drawing.Stroke(rollers, Palette.Accent, 4, "on rollers");
        drawing.Mark(model.Faces.Select(f => f.Toe), Palette.Failed, "toe");
        return drawing.Finish();
    }

    public static Svg Field(SlopeModel model, Realisation realisation, Property property)
    {
        var (mesh, drawing) = (model.Mesh, Backdrop.Begin(model.View, Invariant($"{property.Label}, {Name(realisation.Number)}")));
        var having = Enumerable.Range(0, mesh.Count).ToLookup(e => model.Soils[mesh.Soils[e]].Properties.ContainsKey(property));
        drawing.Fill(having[false].Select(mesh.Outline), Palette.Stable, having[false].Any() ? "not given" : null);
        drawing.Shade(having[true].Select(e => (mesh.Outline(e), realisation[property][e])), Phrases.Heading(property), mayBeLogarithmic: true);
        return Backdrop.Finish(drawing, model.View).Finish();
    }

    /// <summary>The two clusters of nodes, the hull of the sliding one, and the slip surface.</summary>
    public static Svg Mechanism(SectionView view, Outcome outcome)
    {
        view = view with { Water = WaterModel.HeadOf(outcome.Water) };
        var drawing = Backdrop.Begin(view, Phrases.Outcome(outcome));
        drawing.Fill([view.Outline], Palette.Stable, outcome.Movement is null ? null : "stable cluster");
        if (outcome is { Movement: { } movement, Mass: { } mass })
            drawing.Fill(SlideFinder.Pieces(movement.Mesh, Array.ConvertAll(movement.Displacements, d => d.Length), mass.Threshold), Palette.Sliding, "sliding cluster");
        Backdrop.Finish(drawing, view);
        if (outcome.Mass is { Hull.Length: > 0 })
            drawing.Stroke([outcome.Mass.Hull], Palette.Ink, 1.2, $"convex hull, {Phrases.Digits(outcome.Mass.HullVolume)} m³/m", dashes: "6 4");
        if (outcome.Mass is { Slips.Length: > 0 })
            drawing.Stroke(outcome.Mass.Slips, Palette.Failed, 2, "slip surface");
        return drawing.Finish();
    }

    public static Svg Slips(SectionView view, List<Specimen> specimens, SlidingMass? atMeans)
    {
        var drawing = Backdrop.Begin(view, null);
        drawing.Fill([view.Outline], Palette.Ground);
        foreach (var kind in specimens.GroupBy(s => s.Fs is { } fs ? fs < 1 : default(bool?)).OrderBy(kind => kind.Key))
        {
            var (colour, width, label) = kind.Key switch { null => (Palette.Accent, 0.8, "FS not known"), false => (Palette.Safe, 0.8, "FS of 1 or more"), true => (Palette.Failed, 1.2, "FS below 1") };
            drawing.Stroke(kind.SelectMany(s => s.Slips), colour, width, label, opacity: Math.Clamp(3 / Math.Sqrt(kind.Count()), 0.08, 0.9));
        }

        Backdrop.Finish(drawing, view);
        if (atMeans is { Slips.Length: > 0 })
            drawing.Stroke(atMeans.Slips, Palette.Ink, 2, "at mean properties", dashes: "6 4");
        return drawing.Finish();
    }

    public static Svg Governing(SectionView view, List<SurfaceShare> shares)
    {
        const int Named = 6;
        var drawing = Backdrop.Begin(view, null);
        drawing.Fill([view.Outline], Palette.Ground);
        if (shares.Count > Named)
            drawing.Stroke(shares.Skip(Named).Take(Tally.MostDrawn).Select(s => s.Slip), Palette.Faint, 0.7, $"the others: {Phrases.Percent(shares.Skip(Named).Sum(s => s.OfRisk))} of the risk");
        Backdrop.Finish(drawing, view);
        foreach (var (i, share) in shares.Take(Named).Index())
            drawing.Stroke([share.Slip], Palette.Line(i), 1.4 + 3 * share.OfRisk, Invariant($"{i + 1}: {Phrases.Percent(share.OfPf)} of Pf, {Phrases.Percent(share.OfRisk)} of the risk"));
        return drawing.Finish();
    }

    private static string Name(int number) => number == Realisation.AtMeans ? "mean properties" : Invariant($"realisation {number}");
}
