using System.Text.Json.Nodes;
using FePlugin.Calibration;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Results;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Sampling;

/// <summary>The realisations that drew one retention model.</summary>
/// <param name="Model">The model.</param>
/// <param name="Samples">How many plain samples drew it.</param>
/// <param name="Fs">Their factors of safety.</param>
/// <param name="Estimate">Pf if this model is the true one.</param>
internal sealed record ModelShare(CalibratedModel Model, int Samples, RunningMoments Fs, FailureEstimate Estimate);

/// <summary>A scenario's results by the retention model of one soil (Liu et al. 2024, section 2).</summary>
/// <remarks>
/// Realisations draw each model as often as it is likely, so the scenario's own Pf is already ΣP(M)·Pf(M).
/// </remarks>
/// <param name="Soil">Its name.</param>
/// <param name="Models">The likeliest first; empty if the sampling method cannot tell them apart.</param>
internal sealed record RetentionShares(string Soil, IReadOnlyList<ModelShare> Models)
{
    /// <summary>
    /// The variance of FS that parameters and fields cause. With <see cref="Between"/> it makes up the sample's.
    /// </summary>
    public double? Within =>
        Solved > 1 ? Models.Sum(m => (m.Fs.Count - 1) * m.Fs.Sd * m.Fs.Sd ?? 0) / (Solved - 1) : null;

    /// <summary>The variance of FS that the choice of model causes.</summary>
    public double? Between =>
        Solved > 1 && Models.Sum(m => m.Fs.Count * m.Fs.Mean ?? 0) / Solved is var mean
            ? Models.Sum(m => m.Fs.Count * Math.Pow(m.Fs.Mean - mean ?? 0, 2)) / (Solved - 1)
            : null;

    /// <summary>What <see cref="Between"/> would come to by chance, if the models did not differ at all.</summary>
    public double? BetweenByChance =>
        Models.Count(m => m.Fs.Count > 0) is var drawn && Solved > drawn
            ? Within * (drawn - 1) / (Solved - drawn)
            : null;

    /// <summary>
    /// ΣP(M)·β(M), the paper's equation 23, which overstates safety. Null unless the models that have a β hold 99 % of
    /// the probability.
    /// </summary>
    public double? MeanBeta =>
        Models.Where(m => m.Estimate.Beta is not null).Sum(m => m.Model.Probability) is >= 0.99 and var known
            ? Models.Sum(m => m.Model.Probability * m.Estimate.Beta) / known
            : null;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Models.Count == 0)
                yield return $"The unscented transform cannot weigh the retention models of {Soil}: its points take the likeliest, and two of them a less likely one. Sweep `retention.model`, or use Monte Carlo.";
            else if (Solved > 1 && Within + Between < 1e-20)
                yield return $"Every realisation has the same FS, so the retention curve of {Soil} plays no part, and Pf means nothing. A curve acts through seepage, `suction_strength` or `dry_unit_weight`.";
        }
    }

    private int Solved => Models.Sum(m => m.Fs.Count);

    /// <summary>
    /// One for each soil whose retention is uncertain. The <paramref name="failed"/> are the last level's in subset
    /// simulation, and otherwise null.
    /// </summary>
    public static List<RetentionShares> Of(
        SlopeModel model,
        ChunkStore store,
        Conclusion conclusion,
        IEnumerable<(int Number, int Root)>? failed
    )
    {
        var normals = new double[model.Ground.Dimension];
        return
        [
            .. model
                .Soils.Index()
                .Where(s => s.Item.UncertainRetention is not null)
                .Select(s => Of(s.Item, model.Plan, store, conclusion, failed, number =>
                    {
                        model.Plan.Normals(number, normals);
                        return model.Ground.RetentionModelOf(s.Index, normals);
                    }))
                .OfType<RetentionShares>(),
        ];
    }

    public JsonObject ToJson(FailureEstimate overall) =>
        new()
        {
            ["models"] = new JsonObject(
                Models.Select(m =>
                    KeyValuePair.Create<string, JsonNode?>(
                        m.Model.Model.Key,
                        new JsonObject
                        {
                            ["probability"] = m.Model.Probability,
                            ["samples"] = m.Samples,
                            ["fs"] = new JsonObject { ["mean"] = m.Fs.Mean, ["sd"] = m.Fs.Sd },
                            ["pf"] = m.Estimate.Pf,
                            ["pf_interval"] = SummaryFile.Of(m.Estimate.PfInterval),
                            ["pf_bounds"] = SummaryFile.Of(m.Estimate.PfBounds),
                            ["beta"] = m.Estimate.Beta,
                        }
                    )
                )
            ),
            ["pf"] = overall.Pf,
            ["beta"] = overall.Beta,
            ["mean_beta"] = MeanBeta,
            ["fs_variance"] = new JsonObject
            {
                ["within"] = Within,
                ["between"] = Between,
                ["between_by_chance"] = BetweenByChance,
            },
        };

    private static RetentionShares? Of(
        Soil soil,
        SamplingPlan plan,
        ChunkStore store,
        Conclusion conclusion,
        IEnumerable<(int Number, int Root)>? failed,
        Func<int, int> modelOf
    )
    {
        var models = soil.UncertainRetention!.Models;
        if (plan.Last == 0 || !conclusion.IsSample)
            return plan.Last > 0 && models.Count > 1 ? new(soil.Name, []) : null;
        var (counts, factors) = (new FailureCount[models.Count], models.Select(_ => new RunningMoments()).ToList());
        foreach (var outcome in store.Read(plan.LastPlain).Where(o => o.Number != Realisation.AtMeans))
        {
            var m = modelOf(outcome.Number);
            counts[m] = counts[m].With(outcome.Failed);
            if (outcome.Fs is { } fs)
                factors[m].Add(fs);
        }

        var failures = conclusion.Levels is [_, ..]
            ? failed?.Select(state => (Model: modelOf(state.Number), state.Root)).ToList()
            : null;
        return new(
            soil.Name,
            [
                .. models.Select(
                    (model, m) =>
                        new ModelShare(
                            model,
                            counts[m].Solved + counts[m].Unsolved,
                            factors[m],
                            models.Count == 1 ? conclusion.Estimate
                                : failures is null ? FailureEstimate.Of(counts[m])
                                : FromSubset(
                                    conclusion.Estimate,
                                    model.Probability,
                                    [.. failures.Where(f => f.Model == m).Select(f => f.Root)],
                                    failures.Count
                                )
                        )
                ),
            ]
        );
    }

    /// <summary>
    /// By Bayes, Pf(M) = Pf·P(M | failure)/P(M). Failures with one ancestor count as one sample of that share.
    /// </summary>
    private static FailureEstimate FromSubset(
        FailureEstimate overall,
        double probability,
        List<int> ancestors,
        int failures
    )
    {
        if (ancestors.Count == 0 || overall is not { Pf: { } all, PfCov: { } cov })
            return new();
        var share = (double)ancestors.Count / failures;
        var squared =
            cov * cov
            + (1 - share)
                * ancestors.CountBy(root => root).Sum(family => Math.Pow((double)family.Value / ancestors.Count, 2));
        var (pf, s) = (Math.Min(1, all * share / probability), Math.Sqrt(Math.Log(1 + squared)));
        return new()
        {
            Pf = pf,
            PfCov = Math.Sqrt(squared),
            PfInterval = new(pf * Math.Exp(s * s / 2 - 1.96 * s), Math.Min(1, pf * Math.Exp(s * s / 2 + 1.96 * s))),
        };
    }
}
