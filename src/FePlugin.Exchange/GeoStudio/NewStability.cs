using System.Xml.Linq;
using FePlugin.Geometry;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>One entry-and-exit search: two ranges of the ground, each with its increments.</summary>
internal sealed record SlipRanges(
    (Point From, Point To, int Increments) Left,
    (Point From, Point To, int Increments) Right,
    int Depths,
    bool Leftwards,
    double LeastVolume
);

/// <summary>The settings of a stability analysis in a <see cref="NewProject"/>.</summary>
internal static class NewStability
{
    // The values of λ that SLOPE/W tries run from −1 to 1, in this many steps to a side.
    private const int LambdaSteps = 5;

    /// <param name="search">Its trial slips.</param>
    /// <param name="ground">The ground line, whose ends limit them.</param>
    /// <param name="line">The piezometric line, if there is one.</param>
    /// <param name="materials">How many materials use that line.</param>
    public static XElement Entry(SlipRanges search, Profile ground, IReadOnlyList<Point>? line, int materials)
    {
        var entry = new XElement(
            "Entry",
            SlipSurface(search, ground),
            Lambdas(),
            Tag("Seismic", ("Horizontal", ""), ("Vertical", ""))
        );
        if (line is not null)
            AddPiezometricLine(entry, line, materials);
        return entry;
    }

    private static XElement SlipSurface(SlipRanges search, Profile ground)
    {
        var ranges = new XElement(
            "EntryExit",
            Tag("LeftSideLeftPt", search.Left.From),
            Tag("LeftSideRightPt", search.Left.To),
            new XElement("LeftInc", search.Left.Increments),
            Tag("RightSideLeftPt", search.Right.From),
            Tag("RightSideRightPt", search.Right.To),
            new XElement("RightInc", search.Right.Increments)
        );
        var (left, right) = (ground.Points[0], ground.Points[^1]);
        return new(
            "SlipSurface",
            Tag("Radius", ("NumInc", search.Depths)),
            ranges,
            Tag("Limit", ("XLeft", left.X), ("YLeft", left.Y), ("XRight", right.X), ("YRight", right.Y)),
            search.Leftwards ? new XElement("DirectionOfSlip", "RightToLeft") : null,
            search.LeastVolume > 0 ? new XElement("MinimumVolume", Spell(search.LeastVolume)) : null
        );
    }

    private static XElement Lambdas()
    {
        var values = Enumerable
            .Range(-LambdaSteps, 2 * LambdaSteps + 1)
            .Select(i => new XElement("LambdaValues_", i == 0 ? null : Spell((double)i / LambdaSteps)));
        return new("LambdaSettings", List("LambdaValues", values));
    }

    private static void AddPiezometricLine(XElement entry, IReadOnlyList<Point> line, int materials)
    {
        var points = line.Select((p, i) => Tag("DataPoint", ("Number", i + 1), ("X", p.X), ("Y", p.Y)));
        var surface = new XElement(
            "PiezometricSurface",
            new XElement("ID", 1),
            List("DataPoints", line.Select((_, i) => new XElement("DataPoint", i + 1))),
            new XElement("CapSuction", false),
            new XElement("MaxSuction", 0)
        );
        var uses = Enumerable.Range(1, materials).Select(id => Tag("MaterialUsesPiez", ("ID", id), ("UsesID", 1)));
        entry.AddFirst(List("DataPoints", points));
        entry.Add(List("PiezometricSurfaces", [surface]), List("MaterialUsesPiezs", uses));
    }
}
