using System.Text;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Dxf;

internal enum StrokeKind
{
    /// <summary>A line that closes on itself.</summary>
    Outline,

    Hatch,

    /// <summary>An open line, which may enclose something together with others.</summary>
    Loose,
}

/// <summary>What one entity draws. Only a hatch has more than one line.</summary>
internal sealed record Stroke(string Layer, StrokeKind Kind, Point[][] Lines, DxfRecord Entity);

internal sealed record Caption(string Layer, string Text, Point At);

/// <summary>
/// The model space of a drawing as plain lines and captions, in its own units, with blocks expanded and curves divided.
/// </summary>
internal sealed class Linework
{
    private readonly Dictionary<string, string> layers = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<(Notice What, string Layer), int> skipped = [];
    private long spent;
    private int fitted;

    public Linework(TextFile file, Encoding? encoding = null)
    {
        Path = file.Path;
        File = new(file, encoding);
        foreach (var entity in File.Entities.Where(e => e.Number(67) != 1))
            Add(entity, new(default, new(1, 0), new(0, 1)), "0", 0);
    }

    public string Path { get; }

    public DxfFile File { get; }

    public List<Stroke> Strokes { get; } = [];

    public List<Caption> Captions { get; } = [];

    /// <summary>The layers that have lines.</summary>
    public List<string> Layers => field ??= [.. Strokes.Select(s => s.Layer).Distinct()];

    /// <summary>Whether any line leaves the x-y plane.</summary>
    public bool HasDepth { get; private set; }

    public IEnumerable<Notice> LeftOut =>
        skipped.Select(kind => new Notice("dxf-entities-skipped", kind.Value, kind.Key.What, kind.Key.Layer));

    /// <summary>Whether the shape of some spline had to be worked out from the points that it passes through.</summary>
    public bool HasFittedSplines => fitted > 0;

    public static bool Reads(string path) =>
        System.IO.Path.GetExtension(path).Equals(".dxf", StringComparison.OrdinalIgnoreCase);

    private void Add(DxfRecord entity, Placement place, string inherited, int depth)
    {
        Spend(entity, 1 + entity.Groups.Count / 16 + entity.Children.Count);

        var layer = LayerOf(entity, inherited, depth);
        if (!EntityShapes.IsInWorld(entity) || entity.Type == "ELLIPSE")
        {
            var normalZ = entity.Number(230, 1);
            var tilt = Math.Abs(entity.Number(210)) + Math.Abs(entity.Number(220));
            if (tilt > 1e-6 * Math.Abs(normalZ))
            {
                HasDepth = true;
                Skip(new Notice("dxf-entity-out-of-plane", entity.Type), layer);
                return;
            }

            if (normalZ < 0 && entity.Type != "ELLIPSE")
                place = place with { AlongX = -1 * place.AlongX };
        }

        if (entity.Number(60) == 1)
            Skip(new Notice("dxf-entity-invisible", entity.Type), layer);
        else if (entity.Type == "INSERT")
            Insert(entity, place, layer, depth);
        else if (entity.Type is "TEXT" or "MTEXT" or "ATTRIB")
            Captions.Add(Read(entity, place, layer));
        else if (entity.Type == "HATCH")
            AddHatch(entity, place, layer);
        else if (EntityShapes.Of(entity) is { } shape)
            AddLine(entity, Lay(entity, shape, place), layer);
        else
            Skip(new Notice("dxf-entity", entity.Type), layer);
    }

    /// <summary>An entity's layer, as it was first spelt.</summary>
    private string LayerOf(DxfRecord entity, string inherited, int depth)
    {
        var own = File.Text(entity, 8);

        // What a frozen layer hides goes with that layer.
        var isFrozen = depth > 0 && File.FrozenLayers.Contains(inherited);
        var layer = own is "" or "0" || isFrozen ? inherited : own;
        layers.TryAdd(layer, layer);
        return layers[layer];
    }

    private void AddHatch(DxfRecord hatch, Placement place, string layer)
    {
        var loops = EntityShapes
            .Loops(hatch)
            .Select(loop => Lay(hatch, loop, place))
            .Where(loop => loop.Length > 2)
            .Select(loop => loop[0] == loop[^1] ? loop : [.. loop, loop[0]])
            .ToArray();
        if (loops.Length > 0)
            Strokes.Add(new(layer, StrokeKind.Hatch, loops, hatch));
    }

    private void AddLine(DxfRecord entity, Point[] line, string layer)
    {
        var size = Box.Around(line).Diagonal;
        HasDepth |= EntityShapes.Depth(entity) > 1e-3 * size;
        fitted += entity.Type == "SPLINE" && !entity.Has(10) ? 1 : 0;
        var closed = line.Length > 3 && (line[0] - line[^1]).Length <= 1e-8 * size;
        if (closed)
            line[^1] = line[0];
        if (line.Length > 1)
            Strokes.Add(new(layer, closed ? StrokeKind.Outline : StrokeKind.Loose, [line], entity));
    }

    private Caption Read(DxfRecord entity, Placement place, string layer)
    {
        if (entity.Type == "MTEXT")
        {
            var chunks = entity.Groups.Where(g => g.Code == 3).SelectMany(g => g.Bytes.ToArray());
            var text = File.Text([.. chunks, .. entity.Bytes(1)]);
            return new(layer, DxfText.WithoutMarkup(text), place.Of(entity.Point(10)));
        }

        // Text that is not aligned to the left stands at its second point.
        var aligned = entity.Has(11) && entity.Number(72) is 1 or 2 or 4;
        return new(layer, File.Text(entity, 1).Trim(), place.Of(entity.Point(aligned ? 11 : 10)));
    }

    private void Insert(DxfRecord insert, Placement place, string layer, int depth)
    {
        var name = File.Text(insert, 2);
        if (depth >= Limits.BlockDepth)
            throw new InputException(
                insert.Place,
                Invariant($"Blocks are nested more than {Limits.BlockDepth} deep, which is the limit."),
                $"Check that the block {name} does not hold itself."
            );
        if (!File.Blocks.TryGetValue(name, out var block) || block.Flag(70, 4))
        {
            Skip(
                block is null ? new Notice("dxf-block-undefined", name) : new Notice("dxf-block-external", name),
                layer
            );
            return;
        }

        var turn = insert.Number(50);
        var origin = block.Point(10);
        var alongX = new Point(insert.Number(41, 1), 0).Rotated(turn);
        var alongY = new Point(0, insert.Number(42, 1)).Rotated(turn);
        var columns = Math.Max(1, insert.Number(70));
        var rows = Math.Max(1, insert.Number(71));
        var first = insert.Point(10);
        var pitch = new Point(insert.Number(44), insert.Number(45));
        Spend(insert, (long)Math.Min(columns * rows, int.MaxValue));
        for (var copy = 0; copy < (int)columns * (int)rows; copy++)
        {
            var (row, column) = Math.DivRem(copy, (int)columns);
            var offset = new Point(column * pitch.X, row * pitch.Y).Rotated(turn);
            var at = first + offset - origin.X * alongX - origin.Y * alongY;
            foreach (var entity in block.Children.Where(e => e.Type != "ATTDEF"))
                Add(entity, new(place.Of(at), place.Turn(alongX), place.Turn(alongY)), layer, depth + 1);
        }
    }

    private Point[] Lay(DxfRecord entity, IEnumerable<Point> shape, Placement place)
    {
        List<Point> line = [];
        foreach (var point in shape.Select(place.Of))
        {
            Spend(entity, 1);
            if (!(point.Length < 1e15))
                throw entity.Damaged("one of its points is not a usable number");
            if (line.Count == 0 || point != line[^1])
                line.Add(point);
        }

        return [.. line];
    }

    private void Skip(Notice what, string layer) =>
        skipped[(what, layer)] = skipped.GetValueOrDefault((what, layer)) + 1;

    private void Spend(DxfRecord entity, long count)
    {
        if ((spent += count) > Limits.DrawnPoints)
            throw Limits.Passed(
                entity.Place,
                "entities and points once blocks are expanded",
                Limits.DrawnPoints,
                "Copy the section alone into a new drawing."
            );
    }

    /// <summary>Where the origin and the axes of a block lie in the drawing.</summary>
    private readonly record struct Placement(Point Origin, Point AlongX, Point AlongY)
    {
        public Point Turn(Point offset) => offset.X * AlongX + offset.Y * AlongY;

        public Point Of(Point point) => Origin + Turn(point);
    }
}
