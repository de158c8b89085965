using System.Text.Json.Nodes;
using FePlugin.LimitEquilibrium;
using FePlugin.Reliability;
using FePlugin.Sliding;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Presentation.Files;

/// <summary>`summary.json`. A value that does not apply is null.</summary>
internal static class SummaryFile
{
    public const int Format = 1;

    public static JsonObject Of(RunResults run) =>
        new()
        {
            ["format"] = Format,
            ["title"] = run.Title,
            ["scenarios"] = new JsonArray([.. run.Scenarios.Select(Of)]),
        };

    public static JsonArray? Of(Interval? interval) =>
        interval is var (low, high) ? [JsonValue.Create(low), JsonValue.Create(high)] : null;

    private static JsonObject Of(ScenarioResults results)
    {
        var (scenario, statistics) = (results.Brief, results.Statistics);
        return new()
        {
            ["name"] = scenario.Name,
            ["parameters"] = SettingJson.Of(scenario.Parameters),
            ["solver"] = scenario.Solver,
            ["elements"] = results.Facts.Elements,
            ["field"] = results.Facts.FieldsToJson(),
            ["deterministic"] = statistics.AtMeans is { } mean ? Of(mean, scenario.Days) : null,
            ["samples"] = statistics.Count,
            ["samples_wanted"] = scenario.Wanted,
            ["unsolved"] = statistics.Unsolved,
            ["evaluations"] = statistics.Evaluations,
            ["failures"] = statistics.Failures.Failed,
            ["status_counts"] = new JsonObject(
                statistics
                    .OtherStatuses.Select(s => KeyValuePair.Create<string, JsonNode?>(s.Key, s.Value.Count))
                    .Prepend(new(Status.Ok, statistics.Evaluations - statistics.OtherStatuses.Sum(s => s.Value.Count)))
            ),
            ["clipped"] = new JsonObject
            {
                ["realisations"] = statistics.Clipped.Realisations,
                ["values"] = statistics.Clipped.Values,
            },
            ["fs"] = new JsonObject
            {
                ["mean"] = results.MeanFs,
                ["sd"] = results.SdFs,
                ["min"] = statistics.Fs.Min,
                ["max"] = statistics.Fs.Max,
            },
            ["volume"] = new JsonObject
            {
                ["mean"] = statistics.Volume.Mean,
                ["min"] = statistics.Volume.Min,
                ["max"] = statistics.Volume.Max,
            },
            ["mode_counts"] = new JsonObject { ["deep"] = statistics.Deep, ["shallow"] = statistics.Shallow },
            ["pf"] = results.Pf,
            ["pf_interval"] = Of(results.Estimate.PfInterval),
            ["pf_bounds"] = Of(results.Estimate.PfBounds),
            ["pf_cov"] = results.Estimate.PfCov,
            ["beta"] = results.Beta,
            ["risk"] = results.Estimate.Risk,
            ["risk_cov"] = results.Estimate.RiskCov,
            ["history"] = results.Times.Count > 0 ? new JsonArray([.. scenario.Days.Zip(results.Times, Of)]) : null,
            ["levels"] = results.Conclusion.Levels is { } levels
                ? new JsonArray([
                    .. levels.Select(level => new JsonObject
                    {
                        ["fs"] = level.Threshold,
                        ["probability"] = level.Probability,
                    }),
                ])
                : null,
            ["retention"] =
                results.Retention.Count == 0
                    ? null
                    : new JsonObject(
                        results.Retention.Select(shares =>
                            KeyValuePair.Create<string, JsonNode?>(shares.Soil, Of(shares, results.Estimate))
                        )
                    ),
            ["surfaces"] = results.Facts.SurfacesToJson(),
            ["governing_surfaces"] =
                results.Facts.Surfaces is null || !results.Conclusion.Counted
                    ? null
                    : new JsonArray([.. statistics.Shares.All().Select(Of)]),
            ["verdicts"] = new JsonObject
            {
                ["fs"] = results.FsVerdict?.Word(),
                ["beta"] = results.BetaVerdict?.Word(),
            },
            ["warnings"] = new JsonArray([.. results.Warnings.Select(w => JsonValue.Create(w.ToString()))]),
        };
    }

    private static JsonObject Of(Outcome mean, IReadOnlyList<AnalysedDay> days) =>
        new()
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
            ["history"] =
                mean.History is { } history && days.Count > 0 ? new JsonArray([.. days.Zip(history, Of)]) : null,
            ["flow"] = mean.Flow,
            ["mass_balance_error"] = mean.MassBalanceError,
        };

    private static JsonObject Of(AnalysedDay day, DayOutcome found) =>
        new()
        {
            ["time"] = day.Day,
            ["fs"] = found.Fs,
            ["level"] = day.Level,
        };

    private static JsonObject Of(AnalysedDay day, DayStatistics statistics) =>
        new()
        {
            ["time"] = day.Day,
            ["fs"] = new JsonObject
            {
                ["mean"] = statistics.Fs.Mean,
                ["sd"] = statistics.Fs.Sd,
                ["min"] = statistics.Fs.Min,
                ["p5"] = statistics.Percentile(0.05),
                ["median"] = statistics.Percentile(0.5),
                ["p95"] = statistics.Percentile(0.95),
            },
            ["pf"] = statistics.Failures.Pf,
            ["pf_interval"] = Of(statistics.Failures.PfInterval),
            ["unsolved"] = statistics.Failures.Unsolved,
        };

    private static JsonObject Of(RetentionShares shares, FailureEstimate overall) =>
        new()
        {
            ["models"] = new JsonObject(
                shares.Models.Select(m =>
                    KeyValuePair.Create<string, JsonNode?>(
                        m.Model.Model.Key,
                        new JsonObject
                        {
                            ["probability"] = m.Model.Probability,
                            ["samples"] = m.Samples,
                            ["fs"] = new JsonObject { ["mean"] = m.Fs.Mean, ["sd"] = m.Fs.Sd },
                            ["pf"] = m.Estimate.Pf,
                            ["pf_interval"] = Of(m.Estimate.PfInterval),
                            ["pf_bounds"] = Of(m.Estimate.PfBounds),
                            ["beta"] = m.Estimate.Beta,
                        }
                    )
                )
            ),
            ["pf"] = overall.Pf,
            ["beta"] = overall.Beta,
            ["mean_beta"] = shares.MeanBeta,
            ["fs_variance"] = new JsonObject
            {
                ["within"] = shares.Within,
                ["between"] = shares.Between,
                ["between_by_chance"] = shares.BetweenByChance,
            },
        };

    private static JsonObject Of(SurfaceShare share) =>
        new()
        {
            ["circle"] = Of(share.Circle),
            ["volume"] = share.Volume,
            ["failures"] = share.Failures,
            ["pf_share"] = share.OfPf,
            ["risk_share"] = share.OfRisk,
        };

    private static JsonArray Of(Circle circle) => new(circle.Centre.X, circle.Centre.Y, circle.Radius);
}
