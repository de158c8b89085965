using FePlugin.Exchange.Dxf;
using FePlugin.Geometry;

namespace FePlugin.Studies.Presentation.Figures;

/// <summary>
/// A drawing that is not yet a sound section, in its own coordinates, with each gap, overlap and void marked.
/// </summary>
internal static class FlawFigure
{
    public static Svg Of(DrawnSection traced, string title)
    {
        var box = Box.Around(traced.Strokes.SelectMany(s => s.Lines[0]));
        var drawing = new SectionCanvas(box, title) { Unit = "as drawn" };
        foreach (var (i, layer) in traced.Areas.GroupBy(a => a.Layer).Index())
            drawing.Fill(layer.SelectMany(a => a.Shape.Rings()), Palette.Soil(i), layer.Key);
        drawing.Stroke(
            traced.Strokes.SelectMany(s => s.Lines).Select(line => Shapes.Simplify(line, drawing.Pixel / 4)),
            Palette.Ink,
            0.8
        );
        foreach (var (i, kind) in traced.Flaws.GroupBy(f => f.Kind).Index())
        {
            drawing.Stroke(kind.SelectMany(f => f.Lines), Palette.Line(i + 1), 2.5);
            drawing.Mark(kind.Select(f => f.At), Palette.Line(i + 1), kind.Key);
        }

        return drawing.Finish();
    }
}
