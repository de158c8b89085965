using FePlugin.Exchange;
using FePlugin.Exchange.Dxf;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Reading;

/// <summary>A section from a CAD drawing.</summary>
/// <param name="drawing">Its lines.</param>
/// <param name="options">Which of them to use.</param>
/// <param name="unit">The drawing's unit.</param>
/// <param name="scale">Metres in one unit of the drawing, across and up.</param>
/// <param name="origin">The point of the drawing that becomes (0, 0).</param>
internal sealed class DrawingSource(Linework drawing, TraceOptions options, string unit, Point scale, Point origin)
    : ISectionSource
{
    private readonly List<string> lineLayers = [];

    /// <summary>Whether the unit is only the header's word, which is often left from a template.</summary>
    public bool UnitIsFromHeader { get; init; }

    public string Description =>
        $"{Name} (in {unit}{(drawing.File.EncodingName == "UTF-8" ? "" : $", read as {drawing.File.EncodingName}")})";

    public IReadOnlyList<string> Layers => drawing.Layers;

    private string Name => Path.GetFileName(drawing.Path);

    /// <summary>Whether a section of this size, in metres, could be a slope.</summary>
    public static bool IsPlausible(double width, double height) => width is >= 3 and <= 20_000 && height <= 2000;

    public Point ToFile(Point metres) => origin + new Point(metres.X / scale.X, metres.Y / scale.Y);

    public DrawnSection Trace(Scenario scenario) =>
        new(
            drawing,
            options with
            {
                Named = [.. scenario.Soils.SelectMany(s => s.Regions)],
                OnlyNamed = scenario.Soils.All(s => s.Regions.Count > 0),
                Lines = lineLayers,
            }
        );

    /// <summary>
    /// The one line that a layer draws, in metres; null if its pieces do not join end to end. The layer then bounds no
    /// region.
    /// </summary>
    public Point[]? Line(string layer)
    {
        lineLayers.Add(layer);
        var pieces = drawing
            .Strokes.Where(s => s.Layer == layer && s.Kind == StrokeKind.Loose)
            .Select(s => s.Lines[0])
            .Where(line => options.Window is not { } window || line.Any(window.Holds))
            .Select(line => line[0].X <= line[^1].X ? line : [.. line.Reverse()])
            .DistinctBy(line => (line[0], line[^1], line.Length))
            .OrderBy(line => line[0].X)
            .ThenBy(line => line[^1].X)
            .ToList();
        var slack = options.Snap ?? 1e-4 * Box.Around(pieces.SelectMany(line => line)).Diagonal;
        List<Point> joined = [.. pieces.FirstOrDefault() ?? []];
        foreach (var piece in pieces.Skip(1))
        {
            // A vertical piece may be drawn either way.
            var onward = (piece[0] - joined[^1]).Length <= slack ? piece : [.. piece.Reverse()];
            if ((onward[0] - joined[^1]).Length > slack)
                return null;
            joined.AddRange(onward.Skip(1));
        }

        return joined.Count > 0 ? [.. joined.Select(ToMetres)] : null;
    }

    public Section Build(Scenario scenario, List<Notice> warnings)
    {
        var traced = Trace(scenario);
        if (traced.Flaws.Count > 0)
            throw new InputException(traced.Faults);
        var (width, height) = (scale.X * traced.Bounds.Width, scale.Y * traced.Bounds.Height);
        var size = Invariant($"{unit}, which makes the section {width:G4} m wide and {height:G4} m high");
        if (UnitIsFromHeader && !IsPlausible(width, height))
            throw new InputException(
                scenario.Section.Place,
                $"The header of {Name} gives its unit as {size}.",
                "A header often keeps its template's unit: give the true one as `section.unit`."
            );
        if (!IsPlausible(width, height) || (UnitIsFromHeader && unit == "in"))
            warnings.Add($"{Name} is taken to be in {size}. If that is wrong, give `section.unit`.");
        if (traced.LeftOut.Count > 0)
            warnings.Add($"Left out of {Name}: {Wording.List(traced.LeftOut.Select(item => item.ToString()))}.");
        warnings.AddRange([.. traced.Doubts]);

        foreach (
            var (soil, name) in scenario
                .Soils.SelectMany(soil => soil.Regions.Select(name => (soil, name)))
                .Where(r => !traced.Areas.Exists(a => a.IsCalled(r.name)))
        )
        {
            throw drawing.Layers.Contains(name, StringComparer.OrdinalIgnoreCase)
                ? new InputException(
                    soil.ExtentPlace,
                    $"The layer {name} encloses no region for {soil.Soil.Name}.",
                    "Close its outline in the drawing, and check `section.layers` and `section.window`. If it is the soil's lower edge, give it as `bottom`."
                )
                : new InputException(
                    soil.ExtentPlace,
                    $"The drawing has no region \"{name}\" for {soil.Soil.Name}.",
                    Wording.Suggest(
                        name,
                        [
                            .. traced
                                .Areas.Select(a => a.Layer)
                                .Concat(traced.Areas.SelectMany(a => a.Captions))
                                .Distinct(),
                        ]
                    )
                );
        }

        var regions = traced.Areas.ConvertAll(area => new Region(
            SoilOf(area, scenario),
            Shapes.Moved(area.Shape, ToMetres)
        ));
        var section = Section.Filled(regions, MeshSource.Layers(scenario), MeshSource.Zones(scenario));
        if (section.Regions.FirstOrDefault(r => r.Soil < 0) is not { } bare)
            return section;
        var at = ToFile(bare.Shape.InteriorPoint.Coordinate.ToPoint());
        var area = traced.Areas.MinBy(a => a.Shape.Distance(Shapes.Factory.CreatePoint(at.ToCoordinate())))!;
        throw new InputException(
            scenario.Section.Place,
            $"No soil is given to the region {area.Tag} of {Name}, around {at}.",
            $"Add \"{area.Layer}\" to a soil's `region`; or, if it is not soil, list the other layers in `section.layers`."
        );
    }

    // A caption or a number picks out one region, and so counts for more than its layer.
    private static int SoilOf(DrawnArea area, Scenario scenario)
    {
        var naming = scenario
            .Soils.Index()
            .SelectMany(soil =>
                soil.Item.Regions.Where(area.IsCalled)
                    .Select(name =>
                        (
                            soil.Index,
                            Spec: soil.Item,
                            ByLayer: name.Trim().Equals(area.Layer, StringComparison.OrdinalIgnoreCase)
                        )
                    )
            )
            .ToList();
        return naming
            .Where(n => !n.ByLayer || naming.TrueForAll(other => other.ByLayer))
            .DistinctBy(n => n.Index)
            .ToList() switch
        {
            [] => -1,
            [var only] => only.Index,
            [var first, var second, ..] => throw new InputException(
                second.Spec.ExtentPlace,
                $"The region {area.Tag} is named by both {first.Spec.Soil.Name} and {second.Spec.Soil.Name}.",
                "Give each region to one soil. If two captions stand in it, the line between them does not close."
            ),
        };
    }

    private Point ToMetres(Point drawn) =>
        new(Math.Round(scale.X * (drawn.X - origin.X), 9), Math.Round(scale.Y * (drawn.Y - origin.Y), 9));
}
