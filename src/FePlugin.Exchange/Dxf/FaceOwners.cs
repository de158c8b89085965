using FePlugin.Exchange.Input;
using FePlugin.Geometry;
using FePlugin.Notices;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Point = FePlugin.Geometry.Point;

namespace FePlugin.Exchange.Dxf;

/// <summary>Decides which layer each face of a network belongs to.</summary>
/// <remarks>
/// Each outline, each hatch, and each area that the loose lines of one layer enclose is a claim on the faces inside it.
/// A claim that lies wholly within another is a lens, and wins. A face that nobody claims is soil if a loose line helps
/// to enclose it, and a void otherwise.
/// </remarks>
internal sealed class FaceOwners
{
    private readonly List<Polygon> faces;
    private readonly STRtree<int> index = new();
    private readonly Coordinate[] inner;
    private readonly List<Claim>[] claimsOn;
    private readonly List<Claim> claims = [];
    private readonly Claim?[] owners;
    private readonly OrderedDictionary<(Claim, Claim), List<Polygon>> overlaps = [];
    private readonly Place place;
    private int stakes;

    public FaceOwners(LineNetwork network, double tolerance, Func<string, bool> isNamed, Place place)
    {
        (Network, faces, this.place) = (network, network.Faces, place);
        inner = [.. faces.Select(face => face.InteriorPoint.Coordinate ?? face.Coordinate)];
        claimsOn = [.. faces.Select(_ => new List<Claim>())];
        owners = new Claim?[faces.Count];
        foreach (var (f, face) in faces.Index())
            index.Insert(face.EnvelopeInternal, f);
        var bordering = faces
            .Index()
            .SelectMany(face => Edge.Around(face.Item).Select(edge => (Edge: edge, Face: face.Index)))
            .ToLookup(side => side.Edge, side => side.Face);
        StakeClaims();

        bool IsSliver(int f) => 2 * faces[f].Area < tolerance * faces[f].Length;
        var layersOf = claims
            .GroupBy(c => c.Kind)
            .ToDictionary(kind => kind.Key, kind => kind.DistinctBy(c => c.Layer).Count());
        var countOn = claims.CountBy(c => c.Layer).ToDictionary();
        foreach (var f in Enumerable.Range(0, faces.Count).Where(f => claimsOn[f].Count > 0))
        {
            // Where hatches and outlines draw the same area, those that are spread over more layers name the soils.
            var ranked = claimsOn[f]
                .OrderBy(c => c.Faces.Count)
                .ThenBy(c => !isNamed(c.Layer))
                .ThenByDescending(c => layersOf[c.Kind])
                .ThenBy(c => c.Kind)
                .ThenBy(c => countOn[c.Layer])
                .ToList();
            var owner = owners[f] = ranked[0];
            foreach (var other in ranked.Skip(1).Where(c => c.Layer != owner.Layer && !IsSliver(f)))
            {
                var (within, same) = (owner.IsWithin(other, IsSliver), other.IsWithin(owner, IsSliver));
                if (isNamed(owner.Layer) != isNamed(other.Layer) && (isNamed(owner.Layer) ? !within || same : !within))
                    Intruders.Add(isNamed(owner.Layer) ? other.Layer : owner.Layer);
                else if (isNamed(owner.Layer) && !isNamed(other.Layer) && other.IsRectangle)
                    Intruders.Add(other.Layer);
                if (
                    within
                    && (
                        !same
                        || owner.Kind != other.Kind
                        || (owner.Kind == StrokeKind.Loose && countOn[owner.Layer] < countOn[other.Layer])
                    )
                )
                    continue;
                overlaps.TryAdd((owner, other), []);
                overlaps[(owner, other)].Add(faces[f]);
            }
        }

        foreach (var f in Enumerable.Range(0, faces.Count).Where(f => owners[f] is null && !IsSliver(f)))
        {
            // An edge that already closes a claim of its own layer says nothing of the face on its other side.
            var free = Edge.Around(faces[f])
                .SelectMany(edge =>
                    network
                        .Edges[edge]
                        .Where(s =>
                            s.Kind == StrokeKind.Loose
                            && !bordering[edge]
                                .Any(g =>
                                    claimsOn[g].Count > 0
                                    && (
                                        claimsOn[g].Exists(c => c.Layer == s.Layer)
                                        || network.Edges[edge].Exists(t => t.Kind != StrokeKind.Loose)
                                    )
                                )
                        )
                        .Select(s => (s.Layer, edge.Length))
                );
            if (
                free.GroupBy(e => e.Layer)
                    .OrderBy(layer => !isNamed(layer.Key))
                    .ThenByDescending(layer => layer.Sum(e => e.Length))
                    .FirstOrDefault() is
                { } most
            )
                (owners[f], Guessed) = (new(most.Key, StrokeKind.Loose, null), Guessed + 1);
        }

        foreach (var f in Enumerable.Range(0, faces.Count).Where(f => owners[f] is null && IsSliver(f)))
            owners[f] = Edge.Around(faces[f])
                .OrderByDescending(edge => edge.Length)
                .SelectMany(edge => bordering[edge])
                .Select(g => owners[g])
                .FirstOrDefault(c => c is not null);
    }

    public LineNetwork Network { get; }

    /// <summary>The layers that no soil names, and that lie across those that one does.</summary>
    public SortedSet<string> Intruders { get; } = new(StringComparer.Ordinal);

    /// <summary>How many faces took lines of several layers to enclose.</summary>
    public int Guessed { get; }

    /// <summary>
    /// The faces joined into regions. Lines of other layers divide a claim only where captions stand on both sides.
    /// </summary>
    public IEnumerable<DrawnArea> Areas(List<Caption> captions)
    {
        var texts = captions
            .SelectMany(c =>
                index
                    .Query(new Envelope(c.At.ToCoordinate()))
                    .Where(f => SimplePointInAreaLocator.IsContained(c.At.ToCoordinate(), faces[f]))
                    .Take(1)
                    .Select(f => (Face: f, c.Text))
            )
            .ToLookup(c => c.Face, c => c.Text);
        foreach (
            var claim in Enumerable.Range(0, faces.Count).Where(f => owners[f] is not null).GroupBy(f => owners[f]!)
        )
        {
            foreach (
                var part in claim.Count(texts.Contains) > 1
                    ? claim.Select(f => (int[])[f])
                    :
                    [
                        [.. claim],
                    ]
            )
            {
                foreach (var shape in SectionFlaws.Pieces(SectionFlaws.Union(part.Select(f => faces[f]))))
                    yield return new(claim.Key.Layer, shape, [.. part.SelectMany(f => texts[f]).Distinct()]);
            }
        }
    }

    public IEnumerable<Flaw> Overlaps() =>
        overlaps.Select(pair =>
            SectionFlaws.Overlap(
                pair.Key.Item1.Title,
                pair.Key.Item2.Title,
                pair.Value,
                pair.Key.Item1.Entity?.Place ?? place
            )
        );

    private static LinearRing Ring(Point[] line) =>
        Shapes.Factory.CreateLinearRing(Array.ConvertAll(line, Shapes.ToCoordinate));

    private void StakeClaims()
    {
        foreach (
            var layer in Network
                .Edges.SelectMany(e => e.Value.Select(s => (Edge: e.Key, Stroke: s)))
                .GroupBy(e => e.Stroke.Layer)
        )
        {
            var strokes = layer.Select(e => e.Stroke).Distinct().ToList();
            var loose = layer.Where(e => e.Stroke.Kind == StrokeKind.Loose).Select(e => e.Edge).ToHashSet();
            if (loose.Count > 0)
            {
                foreach (
                    var face in Edge.Faces(
                            layer.Where(e => e.Stroke.Kind != StrokeKind.Hatch).Select(e => e.Edge).Distinct()
                        )
                        .Where(face => Edge.Around(face).Any(loose.Contains))
                )
                    Stake(new(layer.Key, StrokeKind.Loose, null), face);
            }

            // The locator counts crossings, so loops within loops are holes, in whatever order they come.
            foreach (var stroke in strokes.Where(s => s.Kind != StrokeKind.Loose))
                Stake(
                    new(layer.Key, stroke.Kind, stroke.Entity),
                    Shapes.Factory.CreatePolygon(Ring(stroke.Lines[0]), [.. stroke.Lines.Skip(1).Select(Ring)])
                );
        }
    }

    private void Stake(Claim claim, Polygon shape)
    {
        var (locator, box) = (new IndexedPointInAreaLocator(shape), shape.Boundary.EnvelopeInternal);
        claim.Faces.UnionWith(
            index.Query(box).Where(f => box.Contains(inner[f]) && locator.Locate(inner[f]) == Location.Interior)
        );
        claim.IsRectangle =
            shape.Shell.Length > 0 && Math.Abs(Shapes.SignedArea(shape.Shell.Vertices())) > 0.9999 * box.Area;
        if ((stakes += claim.Faces.Count) > 5 * Limits.TracedSegments)
            throw Limits.Passed(
                place,
                "pieces of regions lying on one another",
                5 * Limits.TracedSegments,
                "List the layers of the section in `section.layers`."
            );
        foreach (var f in claim.Faces)
            claimsOn[f].Add(claim);
        claims.Add(claim);
    }

    private sealed class Claim(string layer, StrokeKind kind, DxfRecord? entity)
    {
        private readonly Dictionary<Claim, bool> within = [];

        public string Layer => layer;

        public StrokeKind Kind => kind;

        public DxfRecord? Entity => entity;

        public HashSet<int> Faces { get; } = [];

        public bool IsRectangle { get; set; }

        public string Title => entity is null ? layer : $"{layer} ({entity.Title})";

        public bool IsWithin(Claim other, Func<int, bool> isSliver) =>
            within.TryGetValue(other, out var known)
                ? known
                : within[other] = Faces.All(f => other.Faces.Contains(f) || isSliver(f));
    }
}
