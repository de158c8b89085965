using System.Text.RegularExpressions;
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

    // A sheet may have a few frames, one inside the other.
    private const int MostFrames = 4;

    // A line that stops within this share of the section's diagonal from another may have been meant to meet it.
    private const double GapReach = 0.02;

    // As shares of the soil's area: an open outline that would enclose more is a flaw, or a doubt.
    private const double FlawedOpening = 0.1,
        DoubtfulOpening = 0.005;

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

    public List<Notice> LeftOut { get; } = [];

    /// <summary>What was assumed, and should be looked at.</summary>
    public List<Notice> Doubts { get; } = [];

    public Box Bounds =>
        Box.Around(
            Areas.Count > 0 ? Areas.SelectMany(a => a.Shape.Shell.Vertices()) : Strokes.SelectMany(s => s.Lines[0])
        );

    public List<InputFault> Faults => [.. Flaws.Take(MostFlaws).Select(f => f.Fault)];

    /// <summary>Whether a layer's name says that it holds the water table.</summary>
    public static bool IsWater(string layer) => Water().IsMatch(layer);

    [GeneratedRegex(
        @"(?<![a-z])(piezo[a-z]*|phreatic|(ground)?water(table|line|level)?|gw[lt]|wt"
            + "|(grund)?wasser(spiegel)?)(?![a-z])"
            + "|水位|浸润线|地下水",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Water();

    [GeneratedRegex(
        @"(?<![a-z])(d?loads?|surcharge|circles?|slip|hull|dims?|dimensions?|text|notes?|anno[a-z]*"
            + "|title(block)?|frame|border|grid|axis|axes|legend|defpoints|viewports?)(?![a-z])"
            + "|图框|图例|标注|尺寸|文字|荷载|滑弧|网格|标尺",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Annotation();

    private static Box BoxOf(IEnumerable<Stroke> strokes) => Box.Around(strokes.SelectMany(s => s.Lines[0]));

    // A rectangle that stands clear around everything else has no slope: it is the frame of the sheet.
    private static bool IsFrame(Stroke outline, IEnumerable<Stroke> others)
    {
        var box = Box.Around(outline.Lines[0]);
        var rest = BoxOf(others);
        var isRectangle =
            Math.Abs(Shapes.SignedArea(outline.Lines[0])) >= FaceOwners.RectangleFill * box.Width * box.Height;
        return isRectangle
            && rest.Left > box.Left
            && rest.Right < box.Right
            && rest.Bottom > box.Bottom
            && rest.Top < box.Top;
    }

    private bool IsNamed(string layer) => options.Named.Contains(layer, StringComparer.OrdinalIgnoreCase);

    private bool IsInWindow(Stroke stroke) =>
        options.Window is not { } window || stroke.Lines.All(line => line.All(window.Holds));

    private List<Stroke> Choose()
    {
        List<Stroke> chosen = [];
        foreach (var layer in drawing.Strokes.Where(IsInWindow).GroupBy(s => s.Layer))
        {
            var wanted = WantedByStudy(layer.Key);
            if (wanted is null && WhyNotSoil(layer.Key) is { } why)
                LeftOut.Add(why);
            else if (wanted != false)
                chosen.AddRange(layer);
        }

        DropFrames(chosen);
        return chosen;
    }

    /// <summary>Whether the study takes a layer as a part of the section; null if it does not say.</summary>
    private bool? WantedByStudy(string layer)
    {
        if (options.Layers.Count > 0)
            return options.Layers.Contains(layer, StringComparer.OrdinalIgnoreCase);
        if (IsNamed(layer))
            return true;
        return options.Lines.Contains(layer, StringComparer.OrdinalIgnoreCase) ? false : null;
    }

    private Notice? WhyNotSoil(string layer)
    {
        if (drawing.File.HiddenLayers.Contains(layer))
            return new Notice("dxf-layer-hidden", layer);
        if (IsWater(layer))
            return new Notice("dxf-layer-water", layer);
        return Annotation().IsMatch(layer) ? new Notice("dxf-layer-annotation", layer) : null;
    }

    private void DropFrames(List<Stroke> chosen)
    {
        for (var frames = 0; frames < MostFrames && chosen.Count > 1; frames++)
        {
            var largest = chosen.MaxBy(s => Box.Around(s.Lines[0]).Diagonal)!;
            if (largest.Kind != StrokeKind.Outline || IsNamed(largest.Layer))
                return;
            if (!IsFrame(largest, chosen.Where(s => s != largest)))
                return;
            chosen.Remove(largest);
            LeftOut.Add(new Notice("dxf-frame", largest.Layer));
        }
    }

    private void Trace()
    {
        var place = new Place(drawing.Path);
        var owners = FindOwners(place);
        var captions = drawing.Captions.FindAll(c => c.Text.Length > 0 && !drawing.File.HiddenLayers.Contains(c.Layer));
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
        FindFlaws(owners, place);
        NoteAssumptions(owners);
    }

    /// <summary>Joins the lines and shares out the faces, again and again until no layer intrudes.</summary>
    private FaceOwners FindOwners(Place place)
    {
        while (true)
        {
            Tolerance = ToleranceFor(Strokes.Count > 0 ? BoxOf(Strokes) : default);
            var owners = new FaceOwners(new(Strokes, Tolerance, place), Tolerance, IsNamed, place);
            if (!options.OnlyNamed || owners.Intruders.Count == 0)
                return owners;
            LeftOut.AddRange(owners.Intruders.Select(layer => new Notice("dxf-layer-across-soils", layer)));
            Strokes.RemoveAll(s => owners.Intruders.Contains(s.Layer));
        }
    }

    private double ToleranceFor(Box box)
    {
        var snap = options.Snap ?? Math.Min(1e-4 * box.Diagonal, 1e-3 * box.Height);
        var rounding = 1e-9 * box.Diagonal + 1e-12 * Math.Abs(box.Left) + 1e-12 * Math.Abs(box.Top) + 1e-30;
        return Math.Max(snap, rounding);
    }

    private void FindFlaws(FaceOwners owners, Place place)
    {
        var soilLayers = Areas.Select(a => a.Layer).ToHashSet();
        var soil = SectionFlaws.Union(Areas);
        var reach = GapReach * Bounds.Diagonal;
        var finder = new GapFinder(owners.Network, Tolerance, place);
        bool OfSoil(Stroke stroke) => soilLayers.Contains(stroke.Layer) || IsNamed(stroke.Layer);
        bool Matters(Stroke stroke) => OfSoil(stroke) || !options.OnlyNamed;

        // A line of another layer that ends inside a soil is a leader or a bolt, and closes nothing.
        bool IsInSoil(Gap gap) =>
            soil.Intersects(Shapes.Factory.CreatePoint(Point.Between(gap.From, gap.To, 0.5).ToCoordinate()));
        var gaps = finder.Narrow(reach, Matters).FindAll(gap => OfSoil(gap.Stroke) || !IsInSoil(gap));

        var isOnlyUnclosed = Areas.Count == 0 && gaps.Count is > 0 and <= SectionFlaws.FewGaps;
        var looseEnds = owners.Network.LooseEnds.Select(end => end.At);
        var stranger = isOnlyUnclosed
            ? null
            : SectionFlaws.NoSection(soil, drawing, [.. looseEnds], options.OnlyNamed ? 0 : gaps.Count);
        if (stranger is not null)
        {
            Flaws.Add(stranger);
            return;
        }

        IsSection = Areas.Count > 0;
        Flaws.AddRange(gaps.Select(gap => SectionFlaws.Gap(gap, Tolerance)));
        Flaws.AddRange(owners.Overlaps());
        if (IsSection && gaps.Count == 0)
        {
            foreach (var (gap, face) in finder.Wide(reach, Matters))
            {
                if (face.Intersects(soil) && (OfSoil(gap.Stroke) || !soil.Intersects(face.InteriorPoint)))
                    ReportOpening(gap, face.Area, soil.Area);
            }
        }

        // A line that stops short also leaves a void or parts the soils, which need not be said as well.
        if (Flaws.Count == 0)
            Flaws.AddRange(SectionFlaws.OfWhole(soil, options.Openings, place));
    }

    // What would enclose only a little may as well be a bent leader or a symbol.
    private void ReportOpening(Gap gap, double area, double soilArea)
    {
        var flaw = SectionFlaws.OpenOutline(gap, area);
        if (area > FlawedOpening * soilArea)
            Flaws.Add(flaw);
        else if (area > DoubtfulOpening * soilArea)
            Doubts.Add(new Notice("dxf-small-opening", Notice.Quoted(flaw.Fault.Problem)));
    }

    private void NoteAssumptions(FaceOwners owners)
    {
        var bounding = Areas.SelectMany(a => Edge.Around(a.Shape)).ToHashSet();
        var used = owners.Network.Edges.Where(e => bounding.Contains(e.Key)).SelectMany(e => e.Value).ToHashSet();
        foreach (var idle in Strokes.Where(s => !used.Contains(s)).GroupBy(s => s.Layer))
            LeftOut.Add(new Notice("dxf-idle-lines", idle.Count(), idle.Key, idle.First().Lines[0][0]));
        Guessed = owners.Guessed > 0;
        if (Guessed)
            Doubts.Add(new Notice("dxf-layers-guessed", owners.Guessed));
        if (drawing.HasFittedSplines && used.Any(s => s.Entity.Type == "SPLINE" && !s.Entity.Has(10)))
            Doubts.Add(new Notice("dxf-splines-fitted"));
        if (drawing.HasDepth && Areas.Count > 0)
            Doubts.Add(new Notice("dxf-depth-ignored"));
    }

    private void DropWhatLiesApart()
    {
        var named = Areas.Where(a => options.Named.Any(a.IsCalled)).Select(a => a.Shape.InteriorPoint).ToList();
        if (named.Count == 0)
            return;
        var apart = SectionFlaws.Pieces(SectionFlaws.Union(Areas)).FindAll(piece => !named.Exists(piece.Intersects));
        var dropped = Areas.FindAll(a => apart.Exists(piece => piece.Intersects(a.Shape.InteriorPoint)));
        foreach (var layer in dropped.GroupBy(a => a.Layer))
            LeftOut.Add(new Notice("dxf-regions-apart", layer.Count(), layer.Key));
        Areas = [.. Areas.Except(dropped)];
        Strokes.RemoveAll(s => dropped.Exists(a => a.Layer == s.Layer) && !Areas.Exists(a => a.Layer == s.Layer));
    }
}
