using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Soils;

/// <summary>A property's value at a point of the section.</summary>
/// <param name="Property">What was measured.</param>
/// <param name="Position">Where.</param>
/// <param name="Score">The standard normal behind the value.</param>
/// <param name="Source">The file and line that give it, for messages.</param>
internal sealed record Measurement(Property Property, Point Position, double Score, string Source);

/// <summary>The measurements of one property that fall in one element, which takes the mean of their scores.</summary>
/// <param name="Property">A place in the soil's random properties.</param>
/// <param name="Element">A place in the soil's elements.</param>
/// <param name="Measurements">At least one.</param>
internal sealed record MeasuredElement(int Property, int Element, IReadOnlyList<Measurement> Measurements)
{
    // A sample from the ground or from a layer's edge may miss its soil by the rounding of its coordinates, in metres.
    private const double Slack = 0.01;

    public double Score { get; } = Measurements.Average(m => m.Score);

    /// <exception cref="ModelException">A measurement lies outside the soil.</exception>
    public static List<MeasuredElement> Of(Mesh mesh, int[] elements, Soil soil)
    {
        if (soil.Measurements.Count == 0)
            return [];
        var (outlines, properties) = (Array.ConvertAll(elements, mesh.Outline), soil.RandomProperties.ToList());
        var located = soil
            .Measurements.Select(m =>
                (
                    Measurement: m,
                    Element: Enumerable.Range(0, elements.Length).MinBy(e => Distance(m.Position, outlines[e]))
                )
            )
            .ToList();
        var outside = located
            .Where(m => Distance(m.Measurement.Position, outlines[m.Element]) > Slack)
            .DistinctBy(m => m.Measurement.Source)
            .ToList();
        if (outside is [var (first, nearest), ..])
        {
            var others =
                outside.Count == 1
                    ? ""
                    : $" So do those of {string.Join(", ", outside.Skip(1).Take(8).Select(m => m.Measurement.Source))}{(outside.Count > 9 ? " and more" : "")}.";
            throw new ModelException(
                Invariant(
                    $"The point {first.Position} of {first.Source} lies {Distance(first.Position, outlines[nearest]):0.##} m outside the soil {soil.Name}.{others}"
                ),
                "Give x and the level y as in the section, or name each row's soil in a `soil` column."
            );
        }

        return
        [
            .. located
                .GroupBy(m => (Property: properties.IndexOf(m.Measurement.Property), m.Element), m => m.Measurement)
                .OrderBy(g => g.Key)
                .Select(g => new MeasuredElement(g.Key.Property, g.Key.Element, [.. g])),
        ];
    }

    private static double Distance(Point point, Point[] outline)
    {
        var (inside, distance) = (true, double.MaxValue);
        for (var i = 0; i < outline.Length; i++)
        {
            var (a, b) = (outline[i], outline[(i + 1) % outline.Length]);
            (inside, distance) = (inside && Point.Turn(a, b, point) >= 0, Math.Min(distance, point.DistanceTo(a, b)));
        }

        return inside ? 0 : distance;
    }
}
