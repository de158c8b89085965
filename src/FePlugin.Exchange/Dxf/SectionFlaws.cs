using FePlugin.Exchange.Input;
using FePlugin.Geometry;
using FePlugin.Notices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.OverlayNG;
using Point = FePlugin.Geometry.Point;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace FePlugin.Exchange.Dxf;

/// <summary>Finds and words what keeps regions from being one sound section. Coordinates are the drawing's.</summary>
internal static class SectionFlaws
{
    /// <summary>More gaps than this are no longer slips of the hand.</summary>
    public const int FewGaps = 6;

    private const string ChooseLayers = "list the layers of the soils in `section.layers`";

    public static Shape Union(IEnumerable<DrawnArea> areas) => Union(areas.Select(a => a.Shape));

    public static Shape Union(IEnumerable<Polygon> faces) =>
        faces.ToList() switch
        {
            [] => Shapes.Factory.CreatePolygon(),
            [var one] => one,
            var many => OverlayNGRobust.Union([.. many.Cast<Shape>()]),
        };

    public static List<Polygon> Pieces(Shape shape) =>
        [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(p => !p.IsEmpty)];

    public static Flaw Gap(Gap gap, double tolerance) =>
        OfGap(
            gap,
            Invariant($"only ends within {tolerance:G2} are joined"),
            "Close it in the drawing, or give a larger `section.snap`"
        );

    public static Flaw OpenOutline(Gap gap, double area) =>
        OfGap(gap, Invariant($"leaves an area of about {area:G3} open"), "Close it in the drawing");

    public static Flaw Overlap(string first, string second, List<Polygon> faces, Place place)
    {
        var at = Inside(faces.MaxBy(f => f.Area)!);
        var problem = Invariant(
            $"The regions {first} and {second} overlap, over an area of {faces.Sum(f => f.Area):G6} around {at}."
        );
        return new(
            "overlap",
            new(place, problem, $"Redraw one along the other's edge. If one is not soil, {ChooseLayers}."),
            at,
            [.. faces.Select(f => f.Shell.Vertices())]
        );
    }

    /// <summary>Why the drawing shows something else than a section; null if it may be one.</summary>
    public static Flaw? NoSection(Shape soil, Linework drawing, List<Point> looseEnds, int gaps)
    {
        var ring = Pieces(soil).MaxBy(p => p.Area)?.Shell.Vertices() ?? [];
        var why = ring.Length == 0 ? WhyNoRegion(drawing, looseEnds) : WhyNoSlope(ring, gaps);
        if (why is null)
            return null;
        var mend =
            ring.Length == 0 && drawing.HasDepth
                ? "Turn the section into x and y, with y up"
                : "Draw each soil in model space as a closed polyline or a hatch, on a layer named after it";
        var fault = new InputFault(
            new(drawing.Path),
            $"The drawing is not a soil section: {why}.",
            $"{mend}; or, if it holds one, {ChooseLayers}."
        );
        return new("not closed", fault, looseEnds.Concat(ring).FirstOrDefault(), []);
    }

    public static IEnumerable<Flaw> OfWhole(Shape soil, bool openings, Place place)
    {
        var pieces = Pieces(soil).OrderByDescending(p => p.Area).ToList();
        if (pieces.Count > 1)
            yield return Parted(pieces, place);
        if (!openings)
        {
            var holes = pieces.SelectMany(p => p.Holes).Select(ring => Shapes.Polygon(ring.Vertices()));
            foreach (var hole in holes.OrderByDescending(h => h.Area))
                yield return OfVoid(hole, place);
        }

        if (pieces is [var whole])
        {
            foreach (var slit in Slits(whole))
                yield return OfSlit(slit, place);
        }
    }

    private static string WhyNoRegion(Linework drawing, List<Point> looseEnds)
    {
        if (drawing.HasDepth)
            return "its lines do not lie in the x-y plane";
        if (looseEnds.Count == 0)
            return "nothing in it encloses a region";
        return $"its lines enclose no region, and end at {Wording.List(looseEnds.Select(p => p.ToString()), most: 4)}";
    }

    private static string? WhyNoSlope(Point[] ring, int gaps)
    {
        if (gaps <= FewGaps)
            return null;
        var box = Box.Around(ring);
        if (Math.Abs(Shapes.SignedArea(ring)) > FaceOwners.RectangleFill * box.Width * box.Height)
            return "it is a frame around lines that do not close, as on a sheet of borehole logs";

        bool RunsAlong(Func<Point, double> across, double at, double size)
        {
            double Offset(Point point) => Math.Abs(across(point) - at);
            var sides = ring.Zip(ring.Skip(1))
                .Where(side => Offset(side.First) + Offset(side.Second) < 1e-4 * box.Diagonal);
            return sides.Sum(side => (side.Second - side.First).Length) > 0.05 * size;
        }

        var hasBase = RunsAlong(p => p.Y, box.Bottom, box.Width);
        var hasEnd = RunsAlong(p => p.X, box.Left, box.Height) || RunsAlong(p => p.X, box.Right, box.Height);
        return hasBase || hasEnd
            ? null
            : "it has neither a level base nor a vertical end, and many of its lines do not close, as in a plan";
    }

    /// <summary>The gap from the first and largest piece to the nearest of the others.</summary>
    private static Flaw Parted(List<Polygon> pieces, Place place)
    {
        var nearest = pieces
            .Skip(1)
            .Take(50)
            .Select(piece => IndexedFacetDistance.NearestPoints(pieces[0], piece))
            .MinBy(ends => ends[0].Distance(ends[1]))!;
        var (from, to) = (nearest[0].ToPoint(), nearest[1].ToPoint());
        var problem =
            "The drawing is not a soil section as it stands: "
            + Invariant($"its regions lie in {pieces.Count} separate pieces. The largest spans ")
            + Invariant($"{Span(pieces[0])}, with a gap of {(to - from).Length:G3} to the next at {from}.");
        var mend = $"Close the gap; or choose one section of the sheet with `section.window`; or {ChooseLayers}.";
        return GapBetween(from, to, new(place, problem, mend));
    }

    private static Flaw OfVoid(Polygon hole, Place place)
    {
        var problem = Invariant($"There is a void of area {hole.Area:G6} around {Inside(hole)}, which no soil fills.");
        var mend = "Draw the soils along each other's edges. If it is a real opening, give `section.openings = true`.";
        return new("void", new(place, problem, mend), Inside(hole), [hole.Vertices()]);
    }

    private static Flaw OfSlit(Polygon slit, Place place)
    {
        var problem = $"There is a long, thin gap in the soil around {Inside(slit)}, spanning {Span(slit)}.";
        var mend = "Draw the soils along each other's edges, or give a larger `section.snap`.";
        return new("gap", new(place, problem, mend), Inside(slit), [slit.Shell.Vertices()]);
    }

    private static Flaw OfGap(Gap gap, string effect, string mend)
    {
        var entity = gap.Stroke.Entity;
        var problem =
            Invariant($"There is a gap of {gap.Length:G3} at {gap.From}: ")
            + Invariant($"the {entity.Title} on layer {gap.Stroke.Layer} stops short of {gap.To}, and {effect}.");
        return GapBetween(
            gap.From,
            gap.To,
            new(entity.Place, problem, $"{mend}. If that line bounds no soil, {ChooseLayers}.")
        );
    }

    private static Flaw GapBetween(Point from, Point to, InputFault fault)
    {
        Point[] line = [from, to];
        return new("gap", fault, from, [line]);
    }

    // Two soils that touch at one end and part towards the other leave a crack that is open to the air, and so is no
    // void.
    private static List<Polygon> Slits(Polygon piece)
    {
        var solid = Shapes.Polygon(piece.Shell.Vertices());
        var width = 1e-3 * piece.EnvelopeInternal.Diameter;
        var square = new BufferParameters { JoinStyle = JoinStyle.Mitre };
        var filled = OverlayNGRobust.Overlay(
            solid.Buffer(width / 2, square).Buffer(-width / 2, square),
            solid.Buffer(1e-3 * width, square),
            OverlayNG.DIFFERENCE
        );
        return Pieces(filled)
            .FindAll(slit =>
                slit.EnvelopeInternal.Diameter > 30 * width && slit.Area > 0.05 * width * slit.EnvelopeInternal.Diameter
            );
    }

    private static Point Inside(Polygon shape) => (shape.InteriorPoint.Coordinate ?? shape.Coordinate).ToPoint();

    private static string Span(Polygon shape)
    {
        var box = Box.Around(shape.Shell.Vertices());
        return $"{new Point(box.Left, box.Bottom)} to {new Point(box.Right, box.Top)}";
    }
}
