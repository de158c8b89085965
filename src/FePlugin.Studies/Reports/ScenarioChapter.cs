using System.Xml.Linq;
using FePlugin.Exchange.Text;
using FePlugin.Fields;
using FePlugin.Studies.Figures;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Running;
using FePlugin.Studies.Solvers;
using static FePlugin.Studies.Reports.Html;

namespace FePlugin.Studies.Reports;

/// <summary>The part of a report about one scenario: the answer first, then what it rests on.</summary>
/// <param name="results">What was found.</param>
/// <param name="prepared">The model, to draw.</param>
/// <param name="gallery">Takes the figures.</param>
/// <param name="prefix">Starts the name of each figure.</param>
/// <param name="repeatable">Whether this release can make the run's realisations again.</param>
internal sealed class ScenarioChapter(ScenarioResults results, PreparedScenario prepared, Gallery gallery, string prefix, bool repeatable)
{
    private readonly Tally tally = results.Tally;

    public IEnumerable<XElement> Write() => [.. Answer(), .. Inputs(), .. Fields(), .. Statistics(), .. Mechanisms(), .. Assumptions()];

    private IEnumerable<XElement> Answer()
    {
        yield return Tag("div.cards", Phrases.Answer(results).Select(line => Tag("div.card", Tag("div.label", line.Label), Tag("div.value", line.Value), Tag("div.evidence", line.Evidence))));
        foreach (var (criterion, verdict, reason) in Phrases.Verdicts(results))
            yield return Tag($"p.verdict.{verdict.Word()}", Tag("strong", $"{criterion}: {verdict.Word()}"), $" ({reason}).");
        if (results.Warnings.Count is > 0 and var count)
            yield return Tag("p.notice", "Read these results with ", Tag("a", new XAttribute("href", $"#{prefix}warnings"), Wording.Count(count, "warning")), ".");
    }

    private IEnumerable<XElement> Inputs()
    {
        yield return Tag("h2", "Inputs");
        yield return Table(null, InputTables.Overview(prepared.Model, results.Facts).Select(row => (string[])[row.Label, row.Text]));
        yield return InputTables.Soils(prepared.Model.Soils);
        var caveat = repeatable ? "" : " The run was solved by another version of FePlugin, whose mesh may have differed from this one.";
        yield return gallery.Add(prefix + "section", "The section, with its mesh and supports." + caveat, () => SectionFigures.Mesh(prepared.Model));
    }

    private IEnumerable<XElement> Fields()
    {
        var model = prepared.Model;
        if (!repeatable || tally.Count == 0 || !model.Soils.Any(s => s.HasField))
            yield break;
        yield return Tag("h2", "Random fields");
        var properties = model.Ground.RandomProperties;
        foreach (var (property, number) in properties.SelectMany(p => Enumerable.Range(1, Math.Min(tally.Count, properties.Count == 1 ? 2 : 1)).Select(n => (p, n))))
        {
            yield return gallery.Add(
                Invariant($"{prefix}field-{property.Key.Replace('_', '-')}-{number}"), Invariant($"A sample field: {property.Key.Replace('_', ' ')} in realisation {number}."),
                () => SectionFigures.Field(model, model.Realise(number), property));
        }

        List<(string, IGaussianField)> series = [.. model.Soils.Zip(model.Ground.Fields).Where(s => s.Second?.Eigenvalues.Count > 0).Select(s => (s.First.Name, s.Second!))];
        if (series.Count > 0)
        {
            yield return Tag(
                "div.pairs",
                gallery.Add(prefix + "kl-spectrum", "The Karhunen-Loève spectrum, for unit variance.", () => StatisticsFigures.Spectrum(series)),
                gallery.Add(prefix + "kl-error", "The truncation error, before each element is scaled back to full variance.", () => StatisticsFigures.TruncationError(series)));
        }
    }

    private IEnumerable<XElement> Statistics()
    {
        if (tally.Fs.Count < 2)
            yield break;
        yield return Tag("h2", "Factor of safety");
        yield return Tag(
            "div.pairs",
            gallery.Add(prefix + "fs-histogram", "The distribution of the factor of safety.", () => StatisticsFigures.Histogram(tally)),
            tally.Specimens.Any() ? gallery.Add(prefix + "volume-against-fs", $"Sliding volume against the factor of safety, for {Shown()}.", () => StatisticsFigures.VolumeAgainstFs(tally)) : null,
            gallery.Add(prefix + "fs-convergence", "How the mean factor of safety settles.", () => StatisticsFigures.MeanConvergence(tally)),
            gallery.Add(prefix + "pf-convergence", "How the probability of failure settles.", () => StatisticsFigures.PfConvergence(tally)));
    }

    private IEnumerable<XElement> Mechanisms()
    {
        const string Clusters = " Nodes are split into two clusters by how far they move at collapse.";
        Svg Draw(Outcome outcome) => SectionFigures.Mechanism(prepared.Model, repeatable ? prepared.Recall(outcome) : outcome);
        if (tally.AtMeans?.Mass is null && tally.Weakest?.Mass is null)
            yield break;
        yield return Tag("h2", "Failure mechanisms");
        if (tally.AtMeans is { Mass: not null } mean)
            yield return gallery.Add(prefix + "mean-mechanism", "The mechanism with mean properties." + Clusters, () => Draw(mean));
        if (tally.Weakest is { Mass: not null } weakest)
            yield return gallery.Add(prefix + "weakest-mechanism", "The weakest realisation, with its clusters and their convex hull.", () => Draw(weakest));
        if (tally.Specimens.Any(s => s.Slips.Length > 0))
            yield return gallery.Add(prefix + "slip-surfaces", $"The slip surfaces of {Shown()}.", () => SectionFigures.Slips(prepared.Model, tally));
    }

    private IEnumerable<XElement> Assumptions()
    {
        var scenario = results.Scenario;
        List<string> assumptions =
        [
            "The section is in plane strain, under its own weight and water alone. Its underside is fixed, and its vertical ends are on rollers. Volumes are per metre run.",
            .. scenario.Solver.Assumptions,
        ];
        if (scenario.Water.Line is not null)
            assumptions.Add("Pore pressure is hydrostatic below the water line, and zero above it. A soil has the same unit weight above and below." + (scenario.Water.LoadsGround ? " Standing water presses on the ground." : ""));
        if (tally.Count > 0)
        {
            assumptions.Add("Each element takes the properties at its centroid. Correlations are those of the underlying normal variables, and soils are independent of one another.");
            assumptions.Add("Failure means FS below 1. The interval of Pf is Clopper and Pearson's" + (scenario.Sampling.Method == Sampling.LatinHypercube ? ", which is on the wide side for a Latin hypercube" : "")
                + ". It covers sampling error alone, not error in the soil's statistics or in the model.");
        }

        assumptions.Add("A slide is deep if it comes out beyond the toe or passes below the toe's level, by more than about an element or 8 % of the slope's height; otherwise it is shallow.");
        yield return Tag("h2", "Assumptions");
        yield return List("ul", assumptions);
        yield return Tag("h2", new XAttribute("id", prefix + "warnings"), "Warnings");
        yield return results.Warnings.Count > 0 ? List("ol", results.Warnings) : Tag("p", "None.");
    }

    private string Shown() => tally.Specimens.Count() is var count && count < 2 * Tally.MostDrawn || tally.Count <= count
        ? $"all {Wording.Count(count, "realisation")} that slide"
        : Invariant($"the first {Tally.MostDrawn:N0} realisations and the {Tally.MostDrawn:N0} weakest of the rest");
}
