using System.Collections.Concurrent;
using System.Xml.Linq;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Presentation.Figures;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>
/// The figures of a report. Each gets its place and number first; all are then drawn together, into the page and into
/// `figures/`.
/// </summary>
internal sealed class Gallery(string folder)
{
    private const string Index = "index.txt";

    private readonly List<(string Name, XElement Place, Func<Svg> Draw)> figures = [];

    public XElement Add(string name, string caption, Func<Svg> draw)
    {
        var place = Tag(
            "figure",
            new XAttribute("id", name),
            Tag("figcaption", Invariant($"Figure {figures.Count + 1}. {caption}"))
        );
        figures.Add((name, place, draw));
        return place;
    }

    public XElement Add(string name, string caption, Func<Chart> chart, double width = 430, double height = 300) =>
        Add(name, caption, () => chart().Finish(name, width, height));

    public void Draw(int jobs)
    {
        var waiting = new ConcurrentQueue<(string Name, XElement Place, Func<Svg> Draw)>(figures);
        Workers.Run(
            Math.Min(jobs, figures.Count),
            _ =>
            {
                while (waiting.TryDequeue(out var figure))
                {
                    var svg = figure.Draw();
                    AtomicFile.Write(Path.Combine(folder, figure.Name + ".svg"), svg.ToFile);
                    svg.Root.Add(
                        new XAttribute("role", "img"),
                        new XAttribute("aria-label", Markup.Legal(figure.Place.Value))
                    );
                    figure.Place.AddFirst(svg.Root);
                }
            },
            CancellationToken.None
        );
        RemoveStale();
    }

    // A figure of an earlier report that this one lacks would mislead. Only files that we listed are ever deleted.
    private void RemoveStale()
    {
        var (index, names) = (Path.Combine(folder, Index), figures.ConvertAll(f => f.Name + ".svg"));
        foreach (
            var stale in (File.Exists(index) ? File.ReadAllLines(index) : [])
                .Except(names)
                .Where(name => name.EndsWith(".svg", StringComparison.Ordinal))
        )
            File.Delete(Path.Combine(folder, Path.GetFileName(stale)));
        AtomicFile.Write(index, string.Concat(names.Select(name => name + "\n")));
    }
}
