using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Fields;
using FePlugin.Reliability;
using FePlugin.Soils;
using FePlugin.Studies.Plans;
using FePlugin.Studies.Settings;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Reading;

/// <summary>Reads the settings of one scenario.</summary>
internal static class ScenarioReader
{
    public const int MostSamples = 100_000_000;

    public static Scenario Read(TableSetting settings, StudyFiles files)
    {
        var ledger = new Ledger();
        settings = WithTemplateAsSection(settings);
        var project = ProjectStudy.Of(settings, files);
        var root = new Keys(project?.Settings ?? settings, ledger);
        if (root.Whole("format", 1, int.MaxValue, Study.Format) > Study.Format)
            throw new InputException(root.PlaceOf("format"), Invariant($"This study is in format {root["format"]}, and this FePlugin reads up to format {Study.Format}."), "Install a newer FePlugin.");
        root.Text("title");

        // These have been expanded by now, but a misspelling of one should still be recognised.
        root.OneOf("sweep", "scenario");
        root.Require("Add a [section] with `surface` and `base`, or with `file`.", "section");
        root.Require("Add a [soils.NAME] with `unit_weight`, `cohesion` and `friction`.", "soils");

        var section = project?.ReadSection(root.Table("section")) ?? (root.Has("section") ? SectionReader.Read(root.Table("section"), files) : new(root.Place));
        var soils = root.Has("soils") ? SoilReader.ReadAll(root.Table("soils"), section, files) : [];
        if (project is not null)
            (section, soils) = (project.Meshed(section, soils), project.Plain(soils));
        var water = project?.ReadWater(root, soils, files) ?? WaterReader.Read(root, soils, files);
        var solver = SolverKinds.Read(new(root.Table("solver"), section, soils, water, files) { Project = project });
        solver = project?.Adapt(solver) ?? solver;

        // In the user's own model, elements that no soil covers, such as those of a wall, stay as they are.
        if (solver.UsesOwnModel && project is null && !soils.Any(s => s is { IsLayer: true, Bottom: null }))
            soils.Add(new(new("left as in the template", new Dictionary<Property, Marginal>()), root.Place, null, [], []));
        var scenario = new Scenario(
            section, soils, ReadField(root.Table("field")), water, solver,
            ReadSampling(root.Table("sampling"), soils), ReadCriteria(root.Table("criteria")))
        {
            Resolved = ledger.Resolved,
            Warnings = ledger.Warnings,
        };
        ledger.Close();
        return scenario;
    }

    private static TableSetting WithTemplateAsSection(TableSetting settings) =>
        settings.Entries.GetValueOrDefault("solver") is TableSetting solver && solver.Entries.GetValueOrDefault("template") is TextSetting template
        && !(settings.Entries.GetValueOrDefault("section") is TableSetting section && (section.Entries.ContainsKey("file") || section.Entries.ContainsKey("surface")))
            ? settings.With(["section", "file"], template)
            : settings;

    private static FieldSpec ReadField(Keys keys)
    {
        var method = keys.Choice("method", FieldOptions.Methods);
        var given = keys.OneOf("tolerance", "terms");
        var terms = (int?)keys.Whole("terms", 1, KlBasis.MostTerms);
        var tolerance = keys.Number("tolerance", Quantity.Fraction, new(v => v is >= 1e-6 and < 1, "a fraction from 0.000001 to below 1, such as 0.05"), 0.05);
        return new(new(method, tolerance, terms), keys.PlaceOf(given ?? "method"));
    }

    private static Sampling ReadSampling(Keys keys, IReadOnlyList<SoilSpec> soils)
    {
        var method = keys.Choice("method", Sampling.Methods, Sampling.MonteCarlo)!;
        var samples = (int)keys.Whole("samples", 0, MostSamples, 1000);
        if (!soils.Any(s => s.Soil.IsRandom))
        {
            // Counting copies of one case would claim a bound on Pf that nothing supports.
            if (samples > 0 && keys.Has("samples"))
                keys.Warn("No property is random, so only the case with mean properties is solved. Give a property a `cov` to get a probability of failure.");
            samples = keys.Resolve("samples", 0);
        }

        if (method == Sampling.Subset && samples > 0 && (samples % SubsetSimulation.ChainLength != 0 || samples is < 20 or > 1_000_000))
            keys.Fault("samples", "each level of subset simulation keeps a tenth of them.", "Give a multiple of 10, from 20 to a million; 1000 is usual.");
        if (method != Sampling.MonteCarlo && keys.Has("target_cov"))
            keys.Warn("`sampling.target_cov` is not used: only Monte Carlo can go on until a target is met.");
        if (method != Sampling.Unscented && keys.Has("alpha"))
            keys.Warn("`sampling.alpha` is not used: it belongs to the unscented transform.");
        var target = keys.Number("target_cov", Quantity.Fraction, new(v => v is >= 0.001 and <= 1, "a fraction from 0.001 to 1, such as 0.1"));
        return new(method, samples, keys.Whole("seed", long.MinValue, long.MaxValue, 1))
        {
            TargetCov = method == Sampling.MonteCarlo ? target : null,
            MostSamples = (int)keys.Whole("max_samples", 1, MostSamples, 1_000_000),
            Alpha = keys.Number("alpha", Quantity.Fraction, Allowed.Between(0.001, 1)),
        };
    }

    private static Criteria ReadCriteria(Keys keys) =>
        new(keys.Number("fs", Quantity.Fraction, Allowed.Positive), keys.Number("beta", Quantity.Fraction, Allowed.Between(-8, 8)));
}
