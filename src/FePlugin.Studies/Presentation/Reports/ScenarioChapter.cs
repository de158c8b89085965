using System.Xml.Linq;
using FePlugin.Fields;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>The part of a report about one scenario: the answer first, then what it rests on.</summary>
/// <param name="results">What was found.</param>
/// <param name="prepared">The model, to draw.</param>
/// <param name="gallery">Takes the figures.</param>
/// <param name="prefix">Starts the name of each figure.</param>
/// <param name="repeatable">Whether this release can make the run's realisations again.</param>
internal sealed class ScenarioChapter(
    ScenarioResults results,
    PreparedScenario prepared,
    Gallery gallery,
    string prefix,
    bool repeatable
)
{
    private readonly SampleStatistics statistics = results.Statistics;
    private readonly ResultSections sections = new(results, gallery, prefix);

    public IEnumerable<XElement> Write() =>
        [
            .. sections.Answer(),
            .. Inputs(),
            .. repeatable ? WaterSections.Write(results, prepared.Model, gallery, prefix) : [],
            .. sections.Statistics(),
            .. RetentionSections.Write(results),
            .. sections.Mechanisms(SectionView.Of(prepared.Model), statistics.Lowest, outcome =>
                repeatable ? prepared.Recall(outcome) : outcome
            ),
            .. Fields(),
            .. ResultSections.Assumptions(Assumptions()),
        ];

    /// <summary>The answer and its warnings alone, for one of many scenarios.</summary>
    public IEnumerable<XElement> WriteBriefly() =>
        [.. sections.Answer(), .. RetentionSections.Write(results), .. ResultSections.Assumptions(Assumptions())];

    private IEnumerable<XElement> Inputs()
    {
        yield return Tag("h2", "Inputs");
        yield return Table(
            null,
            InputTables
                .Overview(prepared.Model, prepared.Plan, results.Facts)
                .Select(row => (string[])[row.Label, row.Text])
        );
        foreach (var rows in InputTables.Soils(prepared.Model))
            yield return Table(rows[0], rows.Skip(1));
        var caveat =
            repeatable ? ""
            : prepared.Hooks is null
                ? " Pictures of realisations are left out: give `report` the run's script with --python to have them."
            : " The run was solved by another version of FePlugin, whose mesh may have differed from this one.";
        yield return gallery.Add(prefix + "section", "The section, with its mesh and supports." + caveat, () =>
            SectionFigures.Mesh(prepared.Model)
        );
    }

    private IEnumerable<XElement> Fields()
    {
        var model = prepared.Model;
        if (!repeatable || statistics.Count == 0 || !model.Soils.Any(s => s.HasField))
            yield break;
        yield return Tag("h2", "Random fields");
        var properties = model.Ground.RandomProperties;
        foreach (
            var (property, number) in properties.SelectMany(p =>
                Enumerable.Range(1, Math.Min(statistics.Count, properties.Count == 1 ? 2 : 1)).Select(n => (p, n))
            )
        )
        {
            yield return gallery.Add(
                Invariant($"{prefix}field-{property.Key.Replace('_', '-')}-{number}"),
                Invariant($"A sample field: {property.Key.Replace('_', ' ')} in realisation {number}."),
                () => SectionFigures.Field(model, prepared.Realise(number), property)
            );
        }

        List<(string, IGaussianField)> series =
        [
            .. model
                .Soils.Zip(model.Ground.Fields)
                .Where(s => s.Second?.Eigenvalues.Count > 0)
                .Select(s => (s.First.Name, s.Second!)),
        ];
        if (series.Count > 0)
        {
            yield return Tag(
                "div.pairs",
                gallery.Add(prefix + "kl-spectrum", "The Karhunen-Loève spectrum, for unit variance.", () =>
                    StatisticsFigures.Spectrum(series)
                ),
                gallery.Add(
                    prefix + "kl-error",
                    "The truncation error, before each element is scaled back to full variance.",
                    () => StatisticsFigures.TruncationError(series)
                )
            );
        }
    }

    private List<string> Assumptions()
    {
        var scenario = prepared.Scenario;
        List<string> assumptions =
        [
            scenario.Solver.UsesOwnModel
                ? "Volumes are per metre run."
                : "The section is in plane strain, under its own weight and water alone. Its underside is fixed, and its vertical ends are on rollers. Volumes are per metre run.",
            .. scenario.Solver.Assumptions,
            .. WaterSections.Assumptions(prepared.Model),
        ];
        if (prepared.Model.Soils.Any(s => s.Measurements.Count > 0))
            assumptions.Add(
                "A measured value is taken as exact, and holds for the whole element that it lies in. The case with mean properties takes each element's mean given the measurements."
            );
        if (prepared.Model.Ground.HasRandomRetention)
            assumptions.Add(
                "A realisation draws one retention curve for the whole of a soil, independently of its other properties. The case with mean properties takes the likeliest model, at the medians of its parameters."
            );
        if (statistics.Count > 0)
        {
            assumptions.Add(
                "Each element takes the properties at its centroid. Correlations are those of the underlying normal variables, and soils are independent of one another."
            );
            assumptions.Add(
                $"Failure means FS below 1. {prepared.Plan.Assumption} An interval covers sampling error alone, not error in the soil's statistics or in the model."
            );
        }

        return assumptions;
    }
}
