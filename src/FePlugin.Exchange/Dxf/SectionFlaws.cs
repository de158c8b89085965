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
        const string Close = "Draw each soil in model space as a closed polyline or a hatch, on a layer named after it";
        var ring = Pieces(soil).MaxBy(p => p.Area)?.Shell.Vertices() ?? [];
        var box = Box.Around(ring);
        bool Straight(Func<Point, double> across, double at, double size) =>
            ring.Zip(ring.Skip(1))
                .Where(side =>
                    Math.Abs(across(side.First) - at) + Math.Abs(across(side.Second) - at) < 1e-4 * box.Diagonal
                )
                .Sum(side => (side.Second - side.First).Length)
            > 0.05 * size;
        var (why, mend) = ring.Length switch
        {
            0 when drawing.HasDepth => (
                "its lines do not lie in the x-y plane",
                "Turn the section into x and y, with y up"
            ),
            0 when looseEnds.Count > 0 => (
                $"its lines enclose no region, and end at {Wording.List(looseEnds.Select(p => p.ToString()), most: 4)}",
                Close
            ),
            0 => ("nothing in it encloses a region", Close),
            _ when gaps <= FewGaps => (null, ""),
            _ when Math.Abs(Shapes.SignedArea(ring)) > 0.9999 * box.Width * box.Height => (
                "it is a frame around lines that do not close, as on a sheet of borehole logs",
                Close
            ),
            _ when !Straight(p => p.Y, box.Bottom, box.Width)
                    && !Straight(p => p.X, box.Left, box.Height)
                    && !Straight(p => p.X, box.Right, box.Height) => (
                "it has neither a level base nor a vertical end, and many of its lines do not close, as in a plan",
                Close
            ),
            _ => (null, ""),
        };
        return why is null
            ? null
            : new(
                "not closed",
                new(
                    new(drawing.Path),
                    $"The drawing is not a soil section: {why}.",
                    $"{mend}; or, if it holds one, {ChooseLayers}."
                ),
                looseEnds.Concat(ring).FirstOrDefault(),
                []
            );
    }

    public static IEnumerable<Flaw> OfWhole(Shape soil, bool openings, Place place)
    {
        var pieces = Pieces(soil).OrderByDescending(p => p.Area).ToList();
        if (pieces.Count > 1)
        {
            var nearest = pieces
                .Skip(1)
                .Take(50)
                .Select(piece => IndexedFacetDistance.NearestPoints(pieces[0], piece))
                .MinBy(ends => ends[0].Distance(ends[1]))!;
            var (from, to) = (nearest[0].ToPoint(), nearest[1].ToPoint());
            var problem = Invariant(
                $"The drawing is not a soil section as it stands: its regions lie in {pieces.Count} separate pieces. The largest spans {Span(pieces[0])}, with a gap of {(to - from).Length:G3} to the next at {from}."
            );
            yield return new(
                "gap",
                new(
                    place,
                    problem,
                    $"Close the gap; or choose one section of the sheet with `section.window`; or {ChooseLayers}."
                ),
                from,
                [
                    [from, to],
                ]
            );
        }

        foreach (
            var hole in pieces
                .Where(_ => !openings)
                .SelectMany(p => p.Holes)
                .Select(ring => Shapes.Polygon(ring.Vertices()))
                .OrderByDescending(h => h.Area)
        )
        {
            var problem = Invariant(
                $"There is a void of area {hole.Area:G6} around {Inside(hole)}, which no soil fills."
            );
            yield return new(
                "void",
                new(
                    place,
                    problem,
                    "Draw the soils along each other's edges. If it is a real opening, give `section.openings = true`."
                ),
                Inside(hole),
                [hole.Vertices()]
            );
        }

        foreach (var slit in pieces.Count == 1 ? Slits(pieces[0]) : [])
            yield return new(
                "gap",
                new(
                    place,
                    $"There is a long, thin gap in the soil around {Inside(slit)}, spanning {Span(slit)}.",
                    "Draw the soils along each other's edges, or give a larger `section.snap`."
                ),
                Inside(slit),
                [slit.Shell.Vertices()]
            );
    }

    private static Flaw OfGap(Gap gap, string effect, string mend) =>
        new(
            "gap",
            new(
                gap.Stroke.Entity.Place,
                Invariant(
                    $"There is a gap of {gap.Length:G3} at {gap.From}: the {gap.Stroke.Entity.Title} on layer {gap.Stroke.Layer} stops short of {gap.To}, and {effect}."
                ),
                $"{mend}. If that line bounds no soil, {ChooseLayers}."
            ),
            gap.From,
            [
                [gap.From, gap.To],
            ]
        );

    // Two soils that touch at one end and part towards the other leave a crack that is open to the air, and so is no
    // void.
    private static List<Polygon> Slits(Polygon piece)
    {
        var (solid, width) = (Shapes.Polygon(piece.Shell.Vertices()), 1e-3 * piece.EnvelopeInternal.Diameter);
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

    private static string Span(Polygon shape) =>
        Box.Around(shape.Shell.Vertices()) is var box
            ? $"{new Point(box.Left, box.Bottom)} to {new Point(box.Right, box.Top)}"
            : "";
}
