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
    /// <summary>A shape that fills this share of its bounding box is a rectangle.</summary>
    public const double RectangleFill = 0.9999;

    private const int MostStakes = 5 * Limits.TracedSegments;

    private readonly double tolerance;
    private readonly Func<string, bool> isNamed;
    private readonly Place place;
    private readonly List<Polygon> faces;
    private readonly STRtree<int> index = new();
    private readonly Coordinate[] inner;
    private readonly ILookup<Edge, int> bordering;
    private readonly List<Claim>[] claimsOn;
    private readonly List<Claim> claims = [];
    private readonly Claim?[] owners;
    private readonly OrderedDictionary<(Claim Owner, Claim Other), List<Polygon>> overlaps = [];
    private int stakes;

    public FaceOwners(LineNetwork network, double tolerance, Func<string, bool> isNamed, Place place)
    {
        Network = network;
        this.tolerance = tolerance;
        this.isNamed = isNamed;
        this.place = place;
        faces = network.Faces;
        inner = [.. faces.Select(face => face.InteriorPoint.Coordinate ?? face.Coordinate)];
        claimsOn = [.. faces.Select(_ => new List<Claim>())];
        owners = new Claim?[faces.Count];
        foreach (var (f, face) in faces.Index())
            index.Insert(face.EnvelopeInternal, f);
        bordering = faces
            .Index()
            .SelectMany(face => Edge.Around(face.Item).Select(edge => (Edge: edge, Face: face.Index)))
            .ToLookup(side => side.Edge, side => side.Face);

        StakeClaims();
        SettleClaims();
        GuessUnclaimed();
        AbsorbSlivers();
    }

    public LineNetwork Network { get; }

    /// <summary>The layers that no soil names, and that lie across those that one does.</summary>
    public SortedSet<string> Intruders { get; } = new(StringComparer.Ordinal);

    /// <summary>How many faces took lines of several layers to enclose.</summary>
    public int Guessed { get; private set; }

    private IEnumerable<int> AllFaces => Enumerable.Range(0, faces.Count);

    /// <summary>
    /// The faces joined into regions. Lines of other layers divide a claim only where captions stand on both sides.
    /// </summary>
    public IEnumerable<DrawnArea> Areas(List<Caption> captions)
    {
        var texts = captions
            .SelectMany(c => FaceAt(c.At).Select(f => (Face: f, c.Text)))
            .ToLookup(c => c.Face, c => c.Text);
        foreach (var claim in AllFaces.Where(f => owners[f] is not null).GroupBy(f => owners[f]!))
        {
            var isDivided = claim.Count(texts.Contains) > 1;
            foreach (var part in claim.Chunk(isDivided ? 1 : claim.Count()))
            {
                foreach (var shape in SectionFlaws.Pieces(SectionFlaws.Union(part.Select(f => faces[f]))))
                    yield return new(claim.Key.Layer, shape, [.. part.SelectMany(f => texts[f]).Distinct()]);
            }
        }
    }

    public IEnumerable<Flaw> Overlaps()
    {
        foreach (var ((owner, other), shared) in overlaps)
            yield return SectionFlaws.Overlap(owner.Title, other.Title, shared, owner.Entity?.Place ?? place);
    }

    private static LinearRing Ring(Point[] line) =>
        Shapes.Factory.CreateLinearRing(Array.ConvertAll(line, Shapes.ToCoordinate));

    private bool IsSliver(int face) => 2 * faces[face].Area < tolerance * faces[face].Length;

    /// <summary>The face that holds a point, or none.</summary>
    private IEnumerable<int> FaceAt(Point point)
    {
        var at = point.ToCoordinate();
        return index.Query(new Envelope(at)).Where(f => SimplePointInAreaLocator.IsContained(at, faces[f])).Take(1);
    }

    private void StakeClaims()
    {
        var drawn = Network.Edges.SelectMany(e => e.Value.Select(s => (Edge: e.Key, Stroke: s)));
        foreach (var layer in drawn.GroupBy(e => e.Stroke.Layer))
        {
            var loose = layer.Where(e => e.Stroke.Kind == StrokeKind.Loose).Select(e => e.Edge).ToHashSet();
            if (loose.Count > 0)
            {
                var lines = layer.Where(e => e.Stroke.Kind != StrokeKind.Hatch).Select(e => e.Edge).Distinct();
                foreach (var face in Edge.Faces(lines).Where(face => Edge.Around(face).Any(loose.Contains)))
                    Stake(new(layer.Key, StrokeKind.Loose, null), face);
            }

            foreach (var stroke in layer.Select(e => e.Stroke).Distinct().Where(s => s.Kind != StrokeKind.Loose))
            {
                // The locator counts crossings, so loops within loops are holes, in whatever order they come.
                var shape = Shapes.Factory.CreatePolygon(Ring(stroke.Lines[0]), [.. stroke.Lines.Skip(1).Select(Ring)]);
                Stake(new(layer.Key, stroke.Kind, stroke.Entity), shape);
            }
        }
    }

    private void Stake(Claim claim, Polygon shape)
    {
        var locator = new IndexedPointInAreaLocator(shape);
        var box = shape.Boundary.EnvelopeInternal;
        bool IsInside(int face) => box.Contains(inner[face]) && locator.Locate(inner[face]) == Location.Interior;
        claim.Faces.UnionWith(index.Query(box).Where(IsInside));
        claim.IsRectangle =
            shape.Shell.Length > 0 && Math.Abs(Shapes.SignedArea(shape.Shell.Vertices())) > RectangleFill * box.Area;
        stakes += claim.Faces.Count;
        if (stakes > MostStakes)
            throw Limits.Passed(
                place,
                "pieces of regions lying on one another",
                MostStakes,
                "List the layers of the section in `section.layers`."
            );
        foreach (var f in claim.Faces)
            claimsOn[f].Add(claim);
        claims.Add(claim);
    }

    private void SettleClaims()
    {
        var layersOf = claims
            .GroupBy(c => c.Kind)
            .ToDictionary(kind => kind.Key, kind => kind.DistinctBy(c => c.Layer).Count());
        var countOn = claims.CountBy(c => c.Layer).ToDictionary();
        foreach (var f in AllFaces.Where(f => claimsOn[f].Count > 0))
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
            if (IsSliver(f))
                continue;
            foreach (var other in ranked.Where(c => c.Layer != owner.Layer))
                Contest(f, owner, other, ownerHasFewerClaims: countOn[owner.Layer] < countOn[other.Layer]);
        }
    }

    /// <summary>Notes an intruder or an overlap, where another layer claims a face that has an owner.</summary>
    private void Contest(int face, Claim owner, Claim other, bool ownerHasFewerClaims)
    {
        var isWithin = owner.IsWithin(other, IsSliver);
        var isLens = isWithin && !other.IsWithin(owner, IsSliver);
        if (isNamed(owner.Layer) && !isNamed(other.Layer) && (!isLens || other.IsRectangle))
            Intruders.Add(other.Layer);
        else if (!isNamed(owner.Layer) && isNamed(other.Layer) && !isWithin)
            Intruders.Add(owner.Layer);

        var takesPrecedence = owner.Kind != other.Kind || (owner.Kind == StrokeKind.Loose && ownerHasFewerClaims);
        if (isLens || (isWithin && takesPrecedence))
            return;
        overlaps.TryAdd((owner, other), []);
        overlaps[(owner, other)].Add(faces[face]);
    }

    /// <summary>A face that nobody claims goes to the layer whose loose lines draw most of its edge.</summary>
    private void GuessUnclaimed()
    {
        foreach (var f in AllFaces.Where(f => owners[f] is null && !IsSliver(f)))
        {
            var lengths =
                from edge in Edge.Around(faces[f])
                from stroke in Network.Edges[edge]
                where stroke.Kind == StrokeKind.Loose && !ClosesClaim(edge, stroke.Layer)
                group edge.Length by stroke.Layer;
            var most = lengths
                .OrderBy(layer => !isNamed(layer.Key))
                .ThenByDescending(layer => layer.Sum())
                .FirstOrDefault();
            if (most is null)
                continue;
            owners[f] = new(most.Key, StrokeKind.Loose, null);
            Guessed++;
        }
    }

    // An edge that already closes a claim of its own layer says nothing of the face on its other side.
    private bool ClosesClaim(Edge edge, string layer)
    {
        var isOfClosedShape = Network.Edges[edge].Exists(stroke => stroke.Kind != StrokeKind.Loose);
        return bordering[edge].Any(f => claimsOn[f].Exists(claim => isOfClosedShape || claim.Layer == layer));
    }

    /// <summary>A sliver goes to the neighbour along its longest edge.</summary>
    private void AbsorbSlivers()
    {
        foreach (var f in AllFaces.Where(f => owners[f] is null && IsSliver(f)))
        {
            var neighbours = Edge.Around(faces[f])
                .OrderByDescending(edge => edge.Length)
                .SelectMany(edge => bordering[edge]);
            owners[f] = neighbours.Select(g => owners[g]).FirstOrDefault(claim => claim is not null);
        }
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
