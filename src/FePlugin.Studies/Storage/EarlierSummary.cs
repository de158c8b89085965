using System.Text.Json.Nodes;
using FePlugin.Calibration;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;
using FePlugin.Studies.Sampling;

namespace FePlugin.Studies.Storage;

/// <summary>
/// What a scenario's last `summary.json` says of it. Release 0.1.0 stored these facts nowhere else, so they are taken
/// from here when its study can no longer give them.
/// </summary>
/// <param name="Outline">With no assumptions.</param>
/// <param name="Retention">The soils whose retention was uncertain.</param>
/// <param name="Wanted">How many plain samples it was to have.</param>
/// <param name="MeanFs">As its sampling method estimated it.</param>
/// <param name="Warnings">In the words that they were given in.</param>
internal sealed record EarlierSummary(
    ScenarioOutline Outline,
    IReadOnlyList<RetentionChoice> Retention,
    int Wanted,
    double? MeanFs,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Null if the run was never reported, or its summary is damaged or of another scenario.</summary>
    public static EarlierSummary? Read(RunFolder folder, int place) =>
        StoredJson.TryRead(folder[RunFolder.Summary], json =>
        {
            var scenario = json["scenarios"]![place]!;
            return (string?)scenario["name"] == folder.Manifest.Scenarios[place].Name ? Read(scenario) : null;
        });

    /// <summary>
    /// A space that gives the same statistics as the one that was sampled, though it cannot draw its realisations.
    /// </summary>
    public RandomSpace Space(SamplingSpec sampling, ModelFacts facts, IOutcomeSource outcomes)
    {
        // Each stream's normals depend on its name alone, so those that chose the retention models need no others.
        var choosing = Retention.Select(choice => new NormalStream(UncertainRetention.ChoiceStream(choice.Soil), 1));
        if (sampling is not { Method: SamplingSpec.Unscented, Samples: > 0 })
            return new([.. choosing]) { Retention = Retention };

        var dimension = (Wanted - 1) / 2;
        return new([new("all", dimension)])
        {
            HasFields = facts.Fields.Any(field => field.Modes > 1),
            Alpha = sampling.Alpha ?? AlphaBehindMean(dimension, outcomes),
            Retention = Retention,
        };
    }

    private static EarlierSummary Read(JsonNode json)
    {
        var days = json["deterministic"]?["history"] ?? json["history"] ?? new JsonArray();
        var outline = new ScenarioOutline(
            ScenarioOutline.ReadParameters(json["parameters"]!),
            Notice.Quoted(json["solver"]!.GetValue<string>()),
            [],
            ScenarioOutline.ReadDays(days)
        );
        return new(
            outline,
            RandomSpaceJson.ReadRetention(json["retention"]),
            (int)json["samples_wanted"]!,
            (double?)json["fs"]!["mean"],
            json["warnings"].Each(text => text.GetValue<string>())
        );
    }

    /// <summary>
    /// Of the few scales that the unscented transform can have chosen, the one that gives the reported mean.
    /// </summary>
    private double? AlphaBehindMean(int dimension, IOutcomeSource outcomes)
    {
        List<double> factors = [.. outcomes.Between(1, Wanted).Select(outcome => outcome.Fs).OfType<double>()];
        if (MeanFs is not { } mean || factors.Count < Wanted || dimension < 1)
            return null;
        return UnscentedPlan
            .Narrowing(dimension)
            .FirstOrDefault(tried => Math.Abs(tried.Moments(factors).Mean - mean) < 1e-9)
            ?.Alpha;
    }
}
