using System.Globalization;
using System.Text;
using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Studies.Outputs;
using static FePlugin.Studies.Figures.Svg;

namespace FePlugin.Studies.Figures;

/// <summary>A drawing of a section to true scale, with axes in metres and a legend below.</summary>
/// <remarks>OxyPlot writes an element for every polygon, 200 kB for a mesh; here all shapes of one colour share a path.</remarks>
internal sealed class Drawing
{
    private const double Width = 860, Left = 62, Right = 18, MostHeight = 400;
    private const int Shades = 24;

    private readonly Box world;
    private readonly double scale;
    private readonly double top;
    private readonly List<XElement> parts = [];
    private readonly List<(double Width, XElement Content)> legend = [];

    public Drawing(Box bounds, string? title = null)
    {
        var margin = 0.012 * bounds.Diagonal;
        world = new(bounds.Left - margin, bounds.Bottom - margin, bounds.Right + margin, bounds.Top + margin);
        scale = Math.Min((Width - Left - Right) / world.Width, MostHeight / world.Height);
        top = title is null ? 10 : 30;
        if (title is not null)
            parts.Add(Text(Left, 19, title, weight: "600"));
    }

    /// <summary>What the axes are said to be in.</summary>
    public string Unit { get; init; } = "m";

    /// <summary>The length, in metres, that one pixel stands for.</summary>
    public double Pixel => 1 / scale;

    private double Bottom => top + scale * world.Height;

    public void Fill(IEnumerable<IEnumerable<Point>> polygons, string colour, string? label = null, string? outline = null, double opacity = 1)
    {
        // A hairline of the fill's own colour closes the seams between neighbours.
        var stroke = outline ?? (opacity < 1 ? null : colour);
        Add(polygons, closed: true, [("fill", colour), ("fill-opacity", opacity < 1 ? opacity : null), ("stroke", stroke), ("stroke-width", outline is null ? 0.6 : 0.3)]);
        if (label is not null)
            Key(label, Element("rect", [("y", -10), ("width", 20), ("height", 12), ("fill", colour), ("fill-opacity", opacity), ("stroke", Palette.Faint)]));
    }

    public void Stroke(IEnumerable<IEnumerable<Point>> lines, string colour, double width, string? label = null, string? dashes = null, double opacity = 1)
    {
        (string, object?)[] style = [("fill", "none"), ("stroke", colour), ("stroke-width", width), ("stroke-dasharray", dashes)];

        // Faint lines are drawn one by one, so that they darken where they gather.
        foreach (var group in opacity < 1 ? lines.Select(line => (IEnumerable<IEnumerable<Point>>)[line]) : [lines])
            Add(group, closed: false, [.. style, ("stroke-opacity", opacity < 1 ? opacity : null)]);
        if (label is not null)
            Key(label, Element("path", [("d", "M0 -4h20"), .. style[..2], ("stroke-width", Math.Max(width, 1.5)), style[3]]));
    }

    public void Mark(IEnumerable<Point> points, string colour, string label)
    {
        XElement Dot(Point at) => Element("circle", [("cx", at.X), ("cy", at.Y), ("r", 4), ("fill", colour), ("stroke", "#fff")]);
        var dots = points.Select(p => Dot(ToPixels(p))).ToList();
        parts.AddRange(dots);
        if (dots.Count > 0)
            Key(label, Dot(new(12, -4)));
    }

    /// <summary>Colours each polygon by its value, and adds the colour scale to the legend.</summary>
    public void Shade(IEnumerable<(Point[] Polygon, double Value)> cells, string label)
    {
        var all = cells.ToList();
        double low = all.Min(c => c.Value), high = all.Max(c => c.Value);
        foreach (var shade in all.GroupBy(c => high > low ? Math.Min(Shades - 1, (int)(Shades * (c.Value - low) / (high - low))) : Shades / 2).OrderBy(g => g.Key))
            Fill(shade.Select(c => c.Polygon), Palette.Scale((shade.Key + 0.5) / Shades));
        static string Number(double value) => value != 0 && Math.Abs(value) < 1e-3 ? Invariant($"{value:0.0#e0}") : Phrases.Digits(value);
        var from = WidthOf($"{label}   {Number(low)}");
        legend.Add((from + 8 * Shades + WidthOf(Number(high)) + 30, Element(
            "g", [], Text(0, 0, label), Text(from, 0, Number(low), "end"), Text(from + 8 * Shades + 12, 0, Number(high)),
            Enumerable.Range(0, Shades).Select(i => Element("rect", [("x", from + 6 + 8 * i), ("y", -10), ("width", 8.5), ("height", 12), ("fill", Palette.Scale((i + 0.5) / Shades))])))));
    }

    public Svg Finish()
    {
        var (x, y) = (Left, Bottom + 54);
        var keys = new List<XElement>();
        foreach (var (width, content) in legend)
        {
            if (x > Left && x + width > Width)
                (x, y) = (Left, y + 20);
            keys.Add(Element("g", [("transform", Invariant($"translate({x:0.#} {y:0.#})"))], content));
            x += width;
        }

        return new(Width, y + (legend.Count > 0 ? 12 : -12), Element("g", [("stroke-linejoin", "round")], parts), Axes(), keys);
    }

    private static IEnumerable<double> Ticks(double from, double to, double leastStep)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        var step = power * (leastStep <= power ? 1 : leastStep <= 2 * power ? 2 : leastStep <= 5 * power ? 5 : 10);
        for (var i = Math.Ceiling(from / step); i * step <= to; i++)
            yield return i * step + 0.0;
    }

    private Point ToPixels(Point p) => new(Left + scale * (p.X - world.Left), top + scale * (world.Top - p.Y));

    private void Key(string label, XElement swatch) => legend.Add((WidthOf(label) + 44, Element("g", [], swatch, Text(26, 0, label))));

    private void Add(IEnumerable<IEnumerable<Point>> shapes, bool closed, (string, object?)[] style)
    {
        var path = new StringBuilder();
        foreach (var shape in shapes)
        {
            var lead = 'M';
            foreach (var (x, y) in shape.Select(ToPixels))
            {
                path.Append(CultureInfo.InvariantCulture, $"{lead}{x:F1} {y:F1}");
                lead = ' ';
            }

            path.Append(closed ? "Z" : "");
        }

        if (path.Length > 0)
            parts.Add(Element("path", [("d", path.ToString()), .. style]));
    }

    private List<XElement> Axes()
    {
        var right = Left + scale * world.Width;
        var path = new StringBuilder(Invariant($"M{Left} {top}V{Bottom:0.#}H{right:0.#}"));
        var axes = new List<XElement>();
        foreach (var x in Ticks(world.Left, world.Right, 60 / scale))
        {
            var at = ToPixels(new(x, 0)).X;
            path.Append(Invariant($"M{at:0.#} {Bottom:0.#}v4"));
            axes.Add(Text(at, Bottom + 17, Invariant($"{x:0.######}"), "middle"));
        }

        foreach (var y in Ticks(world.Bottom, world.Top, 30 / scale))
        {
            var at = ToPixels(new(0, y)).Y;
            path.Append(Invariant($"M{Left} {at:0.#}h-4"));
            axes.Add(Text(Left - 7, at + 4, Invariant($"{y:0.######}"), "end"));
        }

        axes.Add(Element("path", [("d", path.ToString()), ("fill", "none"), ("stroke", Palette.Faint)]));
        axes.Add(Text((Left + right) / 2, Bottom + 33, $"x, {Unit}", "middle"));
        axes.Add(Element("g", [("transform", Invariant($"translate(14 {(top + Bottom) / 2:0.#}) rotate(-90)"))], Text(0, 0, $"y, {Unit}", "middle")));
        return axes;
    }
}
