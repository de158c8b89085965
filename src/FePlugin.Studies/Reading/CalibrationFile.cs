using System.Text.Json;
using System.Text.Json.Nodes;
using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using MathNet.Numerics.Statistics;

namespace FePlugin.Studies.Reading;

/// <summary>`swcc.json`, as a study reads it.</summary>
/// <param name="GivesContents">Whether its saturated and residual values are volumetric water contents.</param>
/// <param name="Models">The likeliest first.</param>
internal sealed record CalibrationFile(bool GivesContents, IReadOnlyList<CalibratedModel> Models)
{
    public const string Name = "swcc.json";

    public const int Format = 1;

    /// <exception cref="InputException">It is not what `swcc` wrote.</exception>
    public static CalibrationFile Read(TextFile file)
    {
        const string Mend = "Give the swcc.json that `feplugin swcc` writes from the laboratory table.";
        try
        {
            var json = JsonNode.Parse(file.Text)!;
            if ((int)json["format"]! > Format)
                throw new InputException(
                    new(file.Path),
                    "This calibration is in a newer format.",
                    "Install a newer FePlugin."
                );
            List<CalibratedModel> models =
            [
                .. RetentionModel
                    .All.Select(model => Read(model, json["models"]![model.Key]!))
                    .OrderByDescending(m => m.Probability),
            ];
            return Math.Abs(models.Sum(m => m.Probability) - 1) < 1e-4 && models.All(IsSound)
                ? new((string?)json["measure"] == RetentionData.Volumetric, models)
                : throw new InputException(
                    new(file.Path),
                    "This calibration has been changed: its probabilities do not add up to 1, "
                        + "or its parameters are out of range.",
                    Mend
                );
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException
                        or NullReferenceException
                        or ArgumentException
                        or FormatException
                        or IndexOutOfRangeException
            )
        {
            throw new InputException(
                new(file.Path, (int)((fault as JsonException)?.LineNumber + 1 ?? 0)),
                "This is not a calibration of retention curves, or it is damaged.",
                Mend
            );
        }
    }

    public static JsonObject Of(Posterior posterior, double probability)
    {
        var (problem, all) = (posterior.Problem, Enumerable.Range(0, RetentionModel.Parameters.Count).ToList());
        return new()
        {
            ["probability"] = Short(probability),
            ["log_evidence"] = Short(posterior.LogEvidence),
            ["log_evidence_error"] = Short(posterior.EvidenceError),
            ["r_hat"] = Short(Math.Min(posterior.RHat, 1e6)),
            ["ess"] = Math.Round(posterior.Ess),
            ["rms_error"] = Short(problem.RmsError(posterior.Best)),
            ["best"] = ByName(all, p => Short(posterior.Best[p])),
            ["mean"] = ByName(all, p => Short(posterior.Sample(p).Mean())),
            ["sd"] = ByName(all, p =>
                posterior.Sample(p) is var sample && sample.Min() < sample.Max() ? Short(sample.StandardDeviation()) : 0
            ),
            ["interval"] = ByName(all, p => posterior.IntervalOf(p) is var (low, high) ? List([low, high]) : null),
            ["prior"] = ByName(problem.Free, p => new JsonObject
            {
                ["min"] = Short(problem.Priors[p].Low),
                ["max"] = Short(problem.Priors[p].High),
                ["logarithmic"] = problem.Priors[p].Logarithmic,
            }),
            ["copula"] = new JsonObject
            {
                ["parameters"] = new JsonArray([
                    .. problem.Free.Select(p => JsonValue.Create(RetentionModel.Parameters[p])),
                ]),
                ["correlation"] = new JsonArray([.. posterior.Copula.Correlations.Select(List)]),
                ["quantiles"] = new JsonArray([.. posterior.Copula.Quantiles.Select(List)]),
            },
        };
    }

    private static CalibratedModel Read(RetentionModel model, JsonNode json)
    {
        static double[][] Rows(JsonNode? rows) =>
            [.. rows!.AsArray().Select(row => row!.AsArray().Select(value => (double)value!).ToArray())];
        var copula = json["copula"]!;
        return new(
            model,
            (double)json["probability"]!,
            [.. RetentionModel.Parameters.Select(name => (double)json["best"]![name]!)],
            [
                .. copula["parameters"]!
                    .AsArray()
                    .Select(name => RetentionModel.Parameters.ToList().IndexOf((string)name!)),
            ],
            new(Rows(copula["quantiles"]), Rows(copula["correlation"]))
        );
    }

    private static bool IsSound(CalibratedModel model) =>
        model.Probability >= 0
        && model.Free.Length > 0
        && !model.Free.Contains(-1)
        && model.Free.Length == model.Copula.Quantiles.Length
        && model.Copula.Quantiles.All(knots => knots.Length > 1 && knots.SequenceEqual(knots.Order()))
        && model.Copula.Correlations.SelectMany(row => row).All(r => Math.Abs(r) <= 1)
        && model.Values(RetentionModel.A)[0] > 0
        && model.Values(RetentionModel.N)[0] > model.Model.LeastN
        && model.Values(RetentionModel.M)[0] > 0
        && model.Values(RetentionModel.Residual)[0] >= 0
        && model.Values(RetentionModel.Residual)[^1] < model.Values(RetentionModel.Saturated)[0];

    // Twelve digits keep an n that is pressed against 1 or 2 apart from it.
    private static JsonArray List(double[] values) => [.. values.Select(value => JsonValue.Create(Short(value, 12)))];

    private static double Short(double value, int digits = 9) =>
        Math.Abs(value) < 1e-100 ? 0 : Numerals.Rounded(value, digits);

    private static JsonObject ByName(IEnumerable<int> parameters, Func<int, JsonNode?> value) =>
        new(parameters.Select(p => KeyValuePair.Create(RetentionModel.Parameters[p], value(p))));
}
