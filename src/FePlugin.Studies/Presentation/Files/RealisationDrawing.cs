using FePlugin.Exchange.Dxf;
using FePlugin.Geometry;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Water;

namespace FePlugin.Studies.Presentation.Files;

/// <summary>
/// A realisation for CAD, in the coordinates of the section's own file, so that it overlays the user's drawing.
/// </summary>
internal static class RealisationDrawing
{
    public static DxfWriter Of(SlopeModel model, Outcome outcome, string title)
    {
        var (dxf, spec, mesh) = (new DxfWriter(), model.Scenario.Section, model.Mesh);
        Point ToFile(Point metres) => spec.Source?.ToFile(metres) ?? 1 / spec.Scale * metres;
        void Draw(string layer, int colour, IEnumerable<Point[]> lines)
        {
            dxf.Layer(layer, colour);
            foreach (var line in lines)
                dxf.Polyline(layer, Array.ConvertAll(Shapes.Simplify(line, 1e-8 * mesh.Bounds.Diagonal), ToFile));
        }

        var soils = model
            .Soils.Index()
            .SelectMany(soil => SoilShapes(model, soil.Index).Select(shape => (soil.Item.Name, Shape: shape)))
            .ToList();
        Draw("SECTION", 7, soils.SelectMany(soil => soil.Shape.Rings()));
        Draw("SLIP", 1, outcome.Mass?.Slips ?? []);
        Draw(
            "HULL",
            8,
            outcome.Mass is { Hull: [var first, ..] hull } ? [hull[^1] == first ? hull : [.. hull, first]] : []
        );
        Draw(
            "PHREATIC",
            5,
            WaterModel.HeadOf(outcome.Water) is SeepageWater seepage
                    ? Shapes.Joined(seepage.PhreaticLine, 1e-9 * mesh.Bounds.Diagonal)
                : model.Scenario.Water.Line is { } water ? [water.Across(mesh.Bounds.Left, mesh.Bounds.Right)]
                : []
        );

        dxf.Layer("TEXT", 7);
        var corner = ToFile(new(mesh.Bounds.Left, mesh.Bounds.Top));
        var height = 0.012 * (ToFile(new(mesh.Bounds.Right, mesh.Bounds.Bottom)) - corner).Length;
        dxf.Text("TEXT", corner + new Point(0, 3 * height), height, title);
        dxf.Text(
            "TEXT",
            corner + new Point(0, height),
            height,
            Invariant($"Realisation {outcome.Number}: FS {Phrases.Fs(outcome)}")
        );
        soils.ForEach(soil =>
            dxf.Text("TEXT", ToFile(soil.Shape.InteriorPoint.Coordinate.ToPoint()), height, soil.Name)
        );
        return dxf;
    }

    // The sides that only one element of a soil has enclose that soil, and also any lens of another.
    private static IEnumerable<NetTopologySuite.Geometries.Polygon> SoilShapes(SlopeModel model, int soil)
    {
        var mesh = model.Mesh;
        var sides = mesh.ElementsOf(soil)
            .SelectMany(e => Edge.Along([.. mesh.Outline(e), mesh.Outline(e)[0]]))
            .CountBy(edge => edge)
            .Where(side => side.Value == 1);
        return Edge.Faces(sides.Select(side => side.Key))
            .Where(face => mesh.Soils[model.ElementAt(face.InteriorPoint.Coordinate.ToPoint())] == soil);
    }
}
