using System.Globalization;
using System.Xml.Linq;
using FePlugin.Exchange.Text;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FePlugin.Studies.Presentation.Figures;

/// <summary>An x-y chart in the report's style, drawn by OxyPlot.</summary>
internal sealed class Chart
{
    // In pixels: what fits beside the axis of the narrowest chart.
    private const double LongestLabel = 270;

    private readonly PlotModel plot = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        TextColor = OxyColor.Parse(Palette.Ink),
        PlotAreaBorderColor = OxyColor.Parse(Palette.Faint),
        PlotAreaBorderThickness = new(1, 0, 0, 1),
        Padding = new(8, 10, 16, 8),
    };

    public Chart(string x, string y, bool logX = false, bool logY = false)
    {
        (X, Y) = (NewAxis(x, AxisPosition.Bottom, logX), NewAxis(y, AxisPosition.Left, logY));
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 0,
                LegendPadding = 4,
            }
        );
    }

    public Axis X { get; }

    public Axis Y { get; }

    public void Line(
        IEnumerable<(double X, double Y)> points,
        string colour,
        string? label = null,
        bool dashed = false,
        bool markers = false
    ) =>
        plot.Series.Add(
            new LineSeries
            {
                ItemsSource = Points(points),
                Color = OxyColor.Parse(colour),
                Title = Label(label),
                StrokeThickness = 1.8,
                LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
                MarkerType = markers ? MarkerType.Circle : MarkerType.None,
                MarkerFill = OxyColor.Parse(colour),
            }
        );

    public void Band(IEnumerable<(double X, double Low, double High)> points, string colour, string? label = null)
    {
        var band = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(48, OxyColor.Parse(colour)),
            Title = Label(label),
        };
        foreach (var (x, low, high) in points)
        {
            band.Points.Add(new(x, low));
            band.Points2.Add(new(x, high));
        }

        plot.Series.Add(band);
    }

    public void Dots(IEnumerable<(double X, double Y)> points, string colour, string? label = null, double size = 2)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = size,
            MarkerFill = OxyColor.FromAColor(150, OxyColor.Parse(colour)),
            Title = Label(label),
        };
        dots.Points.AddRange(points.Select(p => new ScatterPoint(p.X, p.Y)));
        if (dots.Points.Count > 0)
            plot.Series.Add(dots);
    }

    public void Bars(
        IEnumerable<(double Left, double Right, double Bottom, double Top)> boxes,
        string colour,
        string? label = null
    )
    {
        var bars = new RectangleBarSeries
        {
            FillColor = OxyColor.Parse(colour),
            StrokeColor = OxyColors.White,
            StrokeThickness = 0.6,
            Title = Label(label),
        };
        foreach (var (left, right, bottom, top) in boxes)
            bars.Items.Add(new(left, bottom, right, top));
        if (bars.Items.Count > 0)
            plot.Series.Add(bars);
    }

    /// <summary>A dashed line right across the chart, if it falls within the axes.</summary>
    public void Rule(double at, bool upright) =>
        plot.Annotations.Add(
            new LineAnnotation
            {
                Type = upright ? LineAnnotationType.Vertical : LineAnnotationType.Horizontal,
                X = at,
                Y = at,
                Color = OxyColor.Parse(Palette.Ink),
                LineStyle = LineStyle.Dash,
            }
        );

    /// <summary>Names the places 0, 1, 2 .. along x; only some of them, if they are many.</summary>
    public void Categories(IReadOnlyList<string> names)
    {
        const double Room = 340,
            Most = 5;
        var step = Math.Ceiling(
            names.Count / Math.Max(Most, Math.Floor(Room / (names.Max(name => Svg.WidthOf(name)) + 8)))
        );
        (X.Minimum, X.Maximum, X.MajorStep, X.MinorStep) = (-0.5, names.Count - 0.5, step, step);
        X.LabelFormatter = x =>
            Svg.Fit(Markup.Legal(names.ElementAtOrDefault((int)Math.Round(x)) ?? ""), Room * step / names.Count - 4);
    }

    /// <summary>
    /// Draws it. Clip paths are named after <paramref name="id"/>, since all figures of a report share one page.
    /// </summary>
    public Svg Finish(string id, double width = 430, double height = 300)
    {
        var drawn = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false, new Measurer()));
        foreach (var attribute in drawn.Descendants().Attributes().ToList())
        {
            if (attribute.Name == "font-family")
                attribute.Remove();
            else if (attribute.Name == "id" || attribute.Name == "clip-path")
                attribute.Value = attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        return new(width, height, drawn.Elements());
    }

    private static string? Label(string? text) => text is null ? null : Svg.Fit(Markup.Legal(text), LongestLabel);

    private static List<DataPoint> Points(IEnumerable<(double X, double Y)> points) =>
        [.. points.Select(p => new DataPoint(p.X, p.Y))];

    private Axis NewAxis(string title, AxisPosition position, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Title, axis.Position, axis.TicklineColor, axis.MinorTickSize, axis.MajorTickSize) = (
            Label(title),
            position,
            OxyColor.Parse(Palette.Faint),
            0,
            4
        );
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.IntervalLength) = (
            LineStyle.Solid,
            OxyColor.Parse(Palette.Stable),
            position == AxisPosition.Left ? 36 : 56
        );
        (axis.MinimumPadding, axis.MaximumPadding, axis.AxisTitleDistance) = (0.03, 0.03, 8);
        plot.Axes.Add(axis);
        return axis;
    }

    // OxyPlot's own measure gives Chinese text no width at all.
    private sealed class Measurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(Svg.WidthOf(text, fontSize), 1.15 * fontSize);
    }
}
