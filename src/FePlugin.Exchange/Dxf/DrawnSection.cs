using System.Text.RegularExpressions;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Input;
using FePlugin.Geometry;
using FePlugin.Notices;
using NetTopologySuite.Geometries;
using Point = FePlugin.Geometry.Point;

namespace FePlugin.Exchange.Dxf;

/// <summary>What a study says about which part of a drawing to use. Lengths are in the drawing's units.</summary>
internal sealed record TraceOptions
{
    /// <summary>The only layers to use; empty to choose them.</summary>
    public IReadOnlyList<string> Layers { get; init; } = [];

    /// <summary>The regions that soils name.</summary>
    public IReadOnlyList<string> Named { get; init; } = [];

    /// <summary>
    /// Whether every soil names its regions, so that whatever else lies apart from them or across them is not soil.
    /// </summary>
    public bool OnlyNamed { get; init; }

    /// <summary>Layers that serve as lines, such as the water table.</summary>
    public IReadOnlyList<string> Lines { get; init; } = [];

    /// <summary>Only what lies wholly inside this is used.</summary>
    public Box? Window { get; init; }

    public double? Snap { get; init; }

    /// <summary>Whether voids are meant, as tunnels are.</summary>
    public bool Openings { get; init; }
}

/// <summary>One connected region of a drawing, with the captions that stand in it.</summary>
internal sealed record DrawnArea(string Layer, Polygon Shape, IReadOnlyList<string> Captions)
{
    /// <summary>Its layer and its number there, from the top down, as in `0#2`.</summary>
    public string Tag { get; init; } = "";

    public bool IsCalled(string name) =>
        Captions.Append(Layer).Append(Tag).Contains(name.Trim(), StringComparer.OrdinalIgnoreCase);
}

/// <summary>Something that keeps a drawing from being a section, and the lines that show where.</summary>
internal sealed record Flaw(string Kind, InputFault Fault, Point At, Point[][] Lines);

/// <summary>The soil regions of a drawing, in its own units, and all that is wrong with them.</summary>
internal sealed partial class DrawnSection
{
    private const int MostFlaws = 20;

    private readonly Linework drawing;
    private readonly TraceOptions options;

    public DrawnSection(Linework drawing, TraceOptions options)
    {
        (this.drawing, this.options) = (drawing, options);
        LeftOut.AddRange(drawing.LeftOut);
        Strokes = Choose();
        try
        {
            Trace();
        }
        catch (TopologyException tangle)
        {
            throw new InputException(
                new(drawing.Path),
                $"The lines are too tangled to trace{(tangle.Coordinate is { } at ? $" near {at.ToPoint()}" : "")}.",
                "Delete the doubled lines there, or try another `section.snap`."
            );
        }
    }

    /// <summary>The lines that were used.</summary>
    public List<Stroke> Strokes { get; }

    public List<DrawnArea> Areas { get; private set; } = [];

    /// <summary>Points closer than this were joined.</summary>
    public double Tolerance { get; private set; }

    /// <summary>
    /// Whether some region took lines of several layers to enclose, so that its layer says little about its soil.
    /// </summary>
    public bool Guessed { get; private set; }

    /// <summary>False for a plan, a sheet of logs, or lines that enclose nothing.</summary>
    public bool IsSection { get; private set; }

    public List<Flaw> Flaws { get; } = [];

    public List<string> LeftOut { get; } = [];

    /// <summary>What was assumed, and should be looked at.</summary>
    public List<string> Doubts { get; } = [];

    public Box Bounds =>
        Box.Around(
            Areas.Count > 0 ? Areas.SelectMany(a => a.Shape.Shell.Vertices()) : Strokes.SelectMany(s => s.Lines[0])
        );

    public List<InputFault> Faults => [.. Flaws.Take(MostFlaws).Select(f => f.Fault)];

    /// <summary>Whether a layer's name says that it holds the water table.</summary>
    public static bool IsWater(string layer) => Water().IsMatch(layer);

    [GeneratedRegex(
        @"(?<![a-z])(piezo[a-z]*|phreatic|(ground)?water(table|line|level)?|gw[lt]|wt|(grund)?wasser(spiegel)?)(?![a-z])|水位|浸润线|地下水",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Water();

    [GeneratedRegex(
        @"(?<![a-z])(d?loads?|surcharge|circles?|slip|hull|dims?|dimensions?|text|notes?|anno[a-z]*|title(block)?|frame|border|grid|axis|axes|legend|defpoints|viewports?)(?![a-z])|图框|图例|标注|尺寸|文字|荷载|滑弧|网格|标尺",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Annotation();

    private bool IsNamed(string layer) => options.Named.Contains(layer, StringComparer.OrdinalIgnoreCase);

    private List<Stroke> Choose()
    {
        List<Stroke> chosen = [];
        foreach (
            var layer in drawing
                .Strokes.Where(s => options.Window is not { } window || s.Lines.All(line => line.All(window.Holds)))
                .GroupBy(s => s.Layer)
        )
        {
            var why =
                options.Layers.Count > 0
                    ? (options.Layers.Contains(layer.Key, StringComparer.OrdinalIgnoreCase) ? null : "")
                : IsNamed(layer.Key) ? null
                : options.Lines.Contains(layer.Key, StringComparer.OrdinalIgnoreCase) ? ""
                : drawing.File.HiddenLayers.Contains(layer.Key) ? "off or frozen"
                : IsWater(layer.Key) ? "water, by its name"
                : Annotation().IsMatch(layer.Key) ? "not soil, by its name"
                : null;
            if (why is null)
                chosen.AddRange(layer);
            else if (why.Length > 0)
                LeftOut.Add($"layer {layer.Key} ({why})");
        }

        // A rectangle that stands clear around everything else has no slope: it is the frame of the sheet.
        for (
            var frames = 0;
            frames < 4
                && chosen.Count > 1
                && chosen.MaxBy(s => Box.Around(s.Lines[0]).Diagonal) is { Kind: StrokeKind.Outline } largest
                && !IsNamed(largest.Layer);
            frames++
        )
        {
            var (box, rest) = (
                Box.Around(largest.Lines[0]),
                Box.Around(chosen.Where(s => s != largest).SelectMany(s => s.Lines[0]))
            );
            if (
                Math.Abs(Shapes.SignedArea(largest.Lines[0])) < 0.9999 * box.Width * box.Height
                || rest.Left <= box.Left
                || rest.Right >= box.Right
                || rest.Bottom <= box.Bottom
                || rest.Top >= box.Top
            )
                break;
            chosen.Remove(largest);
            LeftOut.Add($"the frame on layer {largest.Layer}");
        }

        return chosen;
    }

    private void Trace()
    {
        var place = new Place(drawing.Path);
        var captions = drawing.Captions.FindAll(c => c.Text.Length > 0 && !drawing.File.HiddenLayers.Contains(c.Layer));
        FaceOwners owners;
        while (true)
        {
            var box = Strokes.Count > 0 ? Box.Around(Strokes.SelectMany(s => s.Lines[0])) : default;
            Tolerance = Math.Max(
                options.Snap ?? Math.Min(1e-4 * box.Diagonal, 1e-3 * box.Height),
                1e-9 * box.Diagonal + 1e-12 * Math.Abs(box.Left) + 1e-12 * Math.Abs(box.Top) + 1e-30
            );
            owners = new(new(Strokes, Tolerance, place), Tolerance, IsNamed, place);
            if (!options.OnlyNamed || owners.Intruders.Count == 0)
                break;
            LeftOut.AddRange(
                owners.Intruders.Select(layer => $"layer {layer} (it lies across the soils, and none names it)")
            );
            Strokes.RemoveAll(s => owners.Intruders.Contains(s.Layer));
        }

        Areas =
        [
            .. owners
                .Areas(captions)
                .OrderByDescending(a => Math.Round(a.Shape.Centroid.Y / Tolerance))
                .ThenBy(a => a.Shape.Centroid.X)
                .GroupBy(a => a.Layer)
                .SelectMany(layer => layer.Select((a, i) => a with { Tag = Invariant($"{a.Layer}#{i + 1}") })),
        ];
        if (options.OnlyNamed)
            DropWhatLiesApart();
        var soilLayers = Areas.Select(a => a.Layer).ToHashSet();
        var network = owners.Network;
        var reach = 0.02 * Bounds.Diagonal;

        // A line of another layer that ends inside a soil is a leader or a bolt, and closes nothing.
        var soil = SectionFlaws.Union(Areas);
        var finder = new GapFinder(network, Tolerance, place);
        bool OfSoil(Stroke stroke) => soilLayers.Contains(stroke.Layer) || IsNamed(stroke.Layer);
        bool Matters(Stroke stroke) => OfSoil(stroke) || !options.OnlyNamed;
        var gaps = finder
            .Narrow(reach, Matters)
            .FindAll(gap =>
                OfSoil(gap.Stroke)
                || !soil.Intersects(Shapes.Factory.CreatePoint(Point.Between(gap.From, gap.To, 0.5).ToCoordinate()))
            );
        var stranger =
            Areas.Count == 0 && gaps.Count is > 0 and <= SectionFlaws.FewGaps
                ? null
                : SectionFlaws.NoSection(
                    soil,
                    drawing,
                    [.. network.LooseEnds.Select(end => end.At)],
                    options.OnlyNamed ? 0 : gaps.Count
                );
        IsSection = stranger is null && Areas.Count > 0;
        Flaws.AddRange(
            stranger is not null
                ? [stranger]
                : [.. gaps.Select(gap => SectionFlaws.Gap(gap, Tolerance)), .. owners.Overlaps()]
        );
        if (IsSection && gaps.Count == 0)
            ReportOpenings(
                finder
                    .Wide(reach, Matters)
                    .Where(wide =>
                        wide.Face.Intersects(soil)
                        && (OfSoil(wide.Gap.Stroke) || !soil.Intersects(wide.Face.InteriorPoint))
                    ),
                soil.Area
            );

        // A line that stops short also leaves a void or parts the soils, which need not be said as well.
        if (Flaws.Count == 0)
            Flaws.AddRange(SectionFlaws.OfWhole(soil, options.Openings, place));

        var bounding = Areas.SelectMany(a => Edge.Around(a.Shape)).ToHashSet();
        var used = network.Edges.Where(e => bounding.Contains(e.Key)).SelectMany(e => e.Value).ToHashSet();
        foreach (var idle in Strokes.Where(s => !used.Contains(s)).GroupBy(s => s.Layer))
            LeftOut.Add(
                $"{Wording.Count(idle.Count(), "line")} on layer {idle.Key} bounding no region, as from {idle.First().Lines[0][0]}"
            );
        Guessed = owners.Guessed > 0;
        if (Guessed)
            Doubts.Add(
                $"No single layer encloses {Wording.Count(owners.Guessed, "region")}; each goes by the layer that draws most of its edge. Check the soils in the drawing that `check` makes."
            );
        if (drawing.HasFittedSplines && used.Any(s => s.Entity.Type == "SPLINE" && !s.Entity.Has(10)))
            Doubts.Add(
                "Some splines give only the points that they pass through. A cubic spline is laid through those, which may differ slightly from the CAD program's."
            );
        if (drawing.HasDepth && Areas.Count > 0)
            Doubts.Add("Some lines leave the x-y plane. Their z is ignored.");
    }

    // What would enclose only a little may as well be a bent leader or a symbol.
    private void ReportOpenings(IEnumerable<(Gap Gap, Polygon Face)> openings, double soilArea)
    {
        foreach (var (gap, face) in openings)
        {
            var flaw = SectionFlaws.OpenOutline(gap, face.Area);
            if (face.Area > 0.1 * soilArea)
                Flaws.Add(flaw);
            else if (face.Area > 0.005 * soilArea)
                Doubts.Add($"{flaw.Fault.Problem} If that is soil, close it in the drawing.");
        }
    }

    private void DropWhatLiesApart()
    {
        var named = Areas.Where(a => options.Named.Any(a.IsCalled)).Select(a => a.Shape.InteriorPoint).ToList();
        var apart = SectionFlaws.Pieces(SectionFlaws.Union(Areas)).FindAll(piece => !named.Exists(piece.Intersects));
        var dropped =
            named.Count == 0 ? [] : Areas.FindAll(a => apart.Exists(piece => piece.Intersects(a.Shape.InteriorPoint)));
        LeftOut.AddRange(
            dropped
                .GroupBy(a => a.Layer)
                .Select(layer => $"{Wording.Count(layer.Count(), "region")} on layer {layer.Key} apart from the soils")
        );
        Areas = [.. Areas.Except(dropped)];
        Strokes.RemoveAll(s => dropped.Exists(a => a.Layer == s.Layer) && !Areas.Exists(a => a.Layer == s.Layer));
    }
}
