using System.Text.Json.Nodes;
using FePlugin.LimitEquilibrium;
using FePlugin.Reliability;
using FePlugin.Sliding;
using FePlugin.Studies.Hydrology;
using FePlugin.Studies.Settings;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Outputs;

/// <summary>`summary.json`. A value that does not apply is null.</summary>
internal static class SummaryFile
{
    public const int Format = 1;

    public static JsonObject Of(RunResults run) => new()
    {
        ["format"] = Format,
        ["title"] = run.Title,
        ["scenarios"] = new JsonArray([.. run.Scenarios.Select(Of)]),
    };

    public static JsonArray? Of(Interval? interval) => interval is var (low, high) ? [JsonValue.Create(low), JsonValue.Create(high)] : null;

    private static JsonObject Of(ScenarioResults results)
    {
        var (scenario, tally) = (results.Brief, results.Tally);
        return new()
        {
            ["name"] = scenario.Name,
            ["parameters"] = Of(scenario.Parameters),
            ["solver"] = scenario.Solver,
            ["elements"] = results.Facts.Elements,
            ["field"] = results.Facts.FieldsToJson(),
            ["deterministic"] = tally.AtMeans is { } mean ? Of(mean, scenario.Water) : null,
            ["samples"] = tally.Count,
            ["samples_wanted"] = scenario.Wanted,
            ["unsolved"] = tally.Unsolved,
            ["evaluations"] = tally.Evaluations,
            ["failures"] = tally.Failures.Failed,
            ["status_counts"] = new JsonObject(tally.OtherStatuses.Select(s => KeyValuePair.Create<string, JsonNode?>(s.Key, s.Value.Count))
                .Prepend(new(Status.Ok, tally.Evaluations - tally.OtherStatuses.Sum(s => s.Value.Count)))),
            ["clipped"] = new JsonObject { ["realisations"] = tally.Clipped.Realisations, ["values"] = tally.Clipped.Values },
            ["fs"] = new JsonObject { ["mean"] = results.MeanFs, ["sd"] = results.SdFs, ["min"] = tally.Fs.Min, ["max"] = tally.Fs.Max },
            ["volume"] = new JsonObject { ["mean"] = tally.Volume.Mean, ["min"] = tally.Volume.Min, ["max"] = tally.Volume.Max },
            ["mode_counts"] = new JsonObject { ["deep"] = tally.Deep, ["shallow"] = tally.Shallow },
            ["pf"] = results.Pf,
            ["pf_interval"] = Of(results.Estimate.PfInterval),
            ["pf_bounds"] = Of(results.Estimate.PfBounds),
            ["pf_cov"] = results.Estimate.PfCov,
            ["beta"] = results.Beta,
            ["risk"] = results.Estimate.Risk,
            ["risk_cov"] = results.Estimate.RiskCov,
            ["history"] = results.Times.Count > 0 ? new JsonArray([.. scenario.Water!.Times.Zip(results.Times, Of)]) : null,
            ["levels"] = results.Findings.Levels is { } levels ? new JsonArray([.. levels.Select(level => new JsonObject { ["fs"] = level.Threshold, ["probability"] = level.Probability })]) : null,
            ["retention"] = results.Retention.Count == 0 ? null : new JsonObject(results.Retention.Select(shares => KeyValuePair.Create<string, JsonNode?>(shares.Soil, shares.ToJson(results.Estimate)))),
            ["surfaces"] = results.Facts.SurfacesToJson(),
            ["governing_surfaces"] = results.Facts.Surfaces is null || !results.Findings.Counted ? null : new JsonArray([.. tally.Shares.All().Select(Of)]),
            ["verdicts"] = new JsonObject { ["fs"] = results.FsVerdict?.Word(), ["beta"] = results.BetaVerdict?.Word() },
            ["warnings"] = new JsonArray([.. results.Warnings.Select(w => JsonValue.Create(w))]),
        };
    }

    private static JsonObject Of(Outcome mean, WaterSpec? water) => new()
    {
        ["status"] = mean.Status,
        ["fs"] = mean.Fs,
        ["fs_bound"] = mean.FsBound,
        ["finer_mesh_fs"] = mean.FinerFs,
        ["mode"] = mean.Mass?.Mode?.Word(),
        ["volume"] = mean.Mass?.Volume,
        ["hull_volume"] = mean.Mass?.HullVolume,
        ["circle"] = mean.Circle is { } circle ? Of(circle) : null,
        ["time"] = mean.Time,
        ["history"] = mean.History is null ? null : new JsonArray([.. water!.Times.Zip(mean.History, (day, moment) => new JsonObject { ["time"] = day, ["fs"] = moment.Fs, ["level"] = water.LevelOn(day) })]),
        ["flow"] = mean.Flow,
        ["mass_balance_error"] = mean.MassBalanceError,
    };

    private static JsonObject Of(double day, TimeTally tally) => new()
    {
        ["time"] = day,
        ["fs"] = new JsonObject { ["mean"] = tally.Fs.Mean, ["sd"] = tally.Fs.Sd, ["min"] = tally.Fs.Min, ["p5"] = tally.Percentile(0.05), ["median"] = tally.Percentile(0.5), ["p95"] = tally.Percentile(0.95) },
        ["pf"] = tally.Failures.Pf,
        ["pf_interval"] = Of(tally.Failures.PfInterval),
        ["unsolved"] = tally.Failures.Unsolved,
    };

    private static JsonObject Of(SurfaceShare share) =>
        new() { ["circle"] = Of(share.Circle), ["volume"] = share.Volume, ["failures"] = share.Failures, ["pf_share"] = share.OfPf, ["risk_share"] = share.OfRisk };

    private static JsonArray Of(Circle circle) => new(circle.Centre.X, circle.Centre.Y, circle.Radius);

    private static JsonObject Of(IEnumerable<KeyValuePair<string, Setting>> table) => new(table.Select(entry => KeyValuePair.Create(entry.Key, Of(entry.Value))));

    private static JsonNode? Of(Setting setting) => setting switch
    {
        NumberSetting { Whole: { } whole } => JsonValue.Create(whole),
        NumberSetting number => JsonValue.Create(number.Value),
        TextSetting text => JsonValue.Create(text.Value),
        FlagSetting flag => JsonValue.Create(flag.Value),
        ListSetting list => new JsonArray([.. list.Items.Select(Of)]),
        _ => Of(((TableSetting)setting).Entries),
    };
}
