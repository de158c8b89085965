using System.Text.Json.Nodes;
using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Tables;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Reading;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>What `swcc` is told.</summary>
internal sealed record SwccOptions
{
    /// <summary>One of <see cref="RetentionData.Measures"/>; null to tell from the table.</summary>
    public string? Measure { get; init; }

    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>`paper` or `wide`; null to choose from the data.</summary>
    public string? PriorSet { get; init; }

    /// <summary>The user's own, each as [MODEL.]PARAMETER=LOW:HIGH, or =VALUE to fix it.</summary>
    public IReadOnlyList<string> Priors { get; init; } = [];

    public int Steps { get; init; } = RetentionCalibration.Steps;

    public long Seed { get; init; } = 1;
}

/// <summary>A table of laboratory points, calibrated.</summary>
/// <param name="Source">The table's file name.</param>
/// <param name="Data">Its points.</param>
/// <param name="Calibration">What they gave.</param>
/// <param name="Options">What was asked.</param>
internal sealed record SwccRun(string Source, RetentionData Data, RetentionCalibration Calibration, SwccOptions Options)
{
    // A doubt about a model less likely than this bears on nothing.
    private const double Negligible = 0.01;

    public IReadOnlyList<Notice> Warnings { get; private init; } = [];

    public string PriorsInWords =>
        (Calibration.Priors.Name == PriorSet.PaperName ? "those of Liu et al. (2024)" : "wide ones, scaled to the data")
        + (
            Options.PriorSet is not null ? ", as asked"
            : Calibration.Priors.Name == PriorSet.PaperName ? ", since the best vgm fit lies inside them"
            : ", since the best vgm fit lies outside those of Liu et al. (2024)"
        )
        + (Options.Priors.Count > 0 ? $"; and your own: {string.Join(", ", Options.Priors)}" : "");

    /// <summary>The line that a soil needs, given the folder as the study will name it.</summary>
    public string StudyLine(string folder) =>
        $"retention = {{ file = {new Settings.TextSetting(default, Path.Combine(folder, CalibrationFile.Name).Replace('\\', '/'))}{(Data.Measure == RetentionData.Volumetric ? " }" : ", theta_s = 0.4 }   # give the soil's own porosity as theta_s")}";

    public static SwccRun Calibrate(Table table, SwccOptions options, CancellationToken cancellation)
    {
        var (given, data) = (
            options.Priors.Select(GivenPrior.Parse).OrderBy(g => g.Model is not null).ToList(),
            RetentionData.Read(table, options.Measure, options.Columns)
        );
        Prior[] With(RetentionModel model, IEnumerable<Prior> usual) =>
            [
                .. usual.Select(
                    (prior, p) =>
                        given.FindLast(g => g.Parameter == p && (g.Model ?? model) == model)?.For(model) ?? prior
                ),
            ];
        var ends = Ends(data);
        var set = RetentionCalibration.ChoosePriors(
            data.Points,
            With(RetentionModel.All[0], [default, default, default, .. ends])[RetentionModel.Saturated..],
            options.PriorSet
        );
        var problems = RetentionModel
            .All.Select(model => new RetentionProblem(model, With(model, [.. set.For(model), .. ends]), data.Points))
            .ToList();
        problems.ForEach(problem => Check(problem, table, data));
        var posteriors = new Posterior[problems.Count];
        Workers.For(
            problems.Count,
            null,
            (m, token) => posteriors[m] = new(problems[m], options.Seed, options.Steps, token),
            cancellation
        );
        var run = new SwccRun(Path.GetFileName(table.Path), data, new(set, posteriors), options);
        return run with { Warnings = [.. run.DoubtsOfData(), .. posteriors.SelectMany(run.DoubtsOf)] };
    }

    /// <summary>Writes `swcc.json`, `report.html` and `figures/`.</summary>
    public void Write(string folder)
    {
        SiteFolder.Claim(folder, CalibrationFile.Name);
        AtomicFile.Write(Path.Combine(folder, CalibrationFile.Name), this.ToJson());
        SwccReport.Write(this, folder);
    }

    /// <summary>
    /// A degree of saturation is taken as Se. Water contents need θs and θr, which are calibrated with the rest.
    /// </summary>
    private static Prior[] Ends(RetentionData data)
    {
        if (data.Measure == RetentionData.Saturation)
            return [Prior.Fixed(1), Prior.Fixed(0)];
        var (driest, wettest) = (Math.Max(0, data.Points.Min(p => p.Value)), data.Points.Max(p => p.Value));
        return
        [
            new(double.Lerp(driest, wettest, 0.6), Math.Min(1.3 * wettest, Math.Max(0.99, wettest))),
            new(0, double.Lerp(driest, wettest, 0.3)),
        ];
    }

    private static void Check(RetentionProblem problem, Table table, RetentionData data)
    {
        if (problem.Free.Length == 0)
            throw new InputException(
                new("--prior"),
                $"Every parameter of {problem.Model.Key} is fixed, so there is nothing to calibrate.",
                "Give one a range, as in a=10:100."
            );
        if (problem.Priors[RetentionModel.Residual].High >= problem.Priors[RetentionModel.Saturated].Low)
            throw new InputException(
                new("--prior"),
                "The residual value could be above the saturated one.",
                "Give `residual` and `saturated` ranges that do not overlap."
            );
        if (data.Points.Count < problem.Free.Length + 3)
        {
            throw new InputException(
                table.PlaceOf(table.Rows - 1),
                Invariant(
                    $"The table ends here with {data.Points.Count} points, too few for the {problem.Free.Length} parameters of {problem.Model.Key} and the scatter."
                ),
                Invariant($"Give at least {problem.Free.Length + 3}, or fix a parameter, as in --prior residual=0.")
            );
        }
    }

    private IEnumerable<string> DoubtsOfData()
    {
        var best = Calibration.Likeliest;
        var (curve, suctions) = (best.Model.Curve(best.Best), Data.Points.Select(p => p.Suction).ToList());
        if (curve.Saturation(suctions.Max()) > 0.5)
            yield return $"The points end at {Numerals.Digits(suctions.Max())} kPa, with the soil still over half full. The curve at higher suctions is a guess.";
        if (curve.Saturation(suctions.Min()) < 0.85)
            yield return $"The points start at {Numerals.Digits(suctions.Min())} kPa, with the soil already draining. The wet end of the curve, which governs infiltration, is a guess.";
        if (best.Problem.RmsError(best.Best) / (curve.Saturated - curve.Residual) is > 0.1 and var error)
            yield return $"No model fits well: the points scatter by {Numerals.Percent(error)} of the curve's height. Check the units, and that they are all of one soil.";
        if (Data.Measure != RetentionData.Saturation || !best.Problem.Priors[RetentionModel.Residual].IsFixed)
            yield break;
        var dry = Data.Points.OrderBy(p => p.Suction).TakeLast(Math.Max(3, Data.Points.Count / 5)).ToList();
        var vgm = Calibration.Models[0];
        if (
            dry.Average(p => p.Value - vgm.Model.Predict(vgm.Best)(p.Suction))
            > Math.Max(0.02, vgm.Problem.RmsError(vgm.Best))
        )
            yield return "The driest points lie above the van Genuchten curves, as if the soil kept a residual saturation. To calibrate one, give --prior residual=0:0.4.";
    }

    private IEnumerable<string> DoubtsOf(Posterior posterior)
    {
        var (key, problem) = (posterior.Model.Key, posterior.Problem);
        if (!posterior.Converged || posterior.EvidenceError > 0.1)
            yield return Invariant(
                $"The chains of {key} have not converged: R-hat is {posterior.RHat:G4}, the effective sample size {posterior.Ess:0}, and ln evidence is known to {posterior.EvidenceError:0.00}. Give more --steps, or narrower priors."
            );

        // Bounds that the formula or the physics sets cannot be moved, so they draw no warning.
        foreach (var (p, upper) in problem.Free.SelectMany(p => ((int, bool)[])[(p, false), (p, true)]))
        {
            var (name, bound) = (RetentionModel.Parameters[p], upper ? problem.Priors[p].High : problem.Priors[p].Low);
            if (bound != (p == RetentionModel.N ? posterior.Model.LeastN : 0) && posterior.Presses(p, upper))
                yield return $"In {key}, {name} presses against its {(upper ? "upper" : "lower")} bound of {Numerals.Digits(bound)}, so the prior shapes its posterior and the model's probability. To move the bound, give --prior {key}.{name}=LOW:HIGH.";
        }

        var suctions = Data.Points.Select(p => p.Suction).Where(s => s > 0).Distinct().Order().ToList();
        if (
            Calibration.Probability(posterior) > Negligible
            && posterior.CopulaWidening([.. suctions.Where((_, i) => i % (1 + suctions.Count / 30) == 0)])
                is > 1.5
                    and var times
        )
            yield return Invariant(
                $"The parameters of {key} lie along a curved ridge, which a Gaussian copula cannot follow: the curves that a study draws spread {times:0.0} times as widely as the posterior's. Narrow its priors, or choose another model in the study."
            );
    }

    private JsonObject ToJson() =>
        new()
        {
            ["format"] = CalibrationFile.Format,
            ["data"] = Source,
            ["measure"] = Data.Measure,
            ["points"] = Data.Points.Count,
            ["priors"] = Calibration.Priors.Name,
            ["seed"] = Options.Seed,
            ["models"] = new JsonObject(
                Calibration.Models.Select(m =>
                    KeyValuePair.Create<string, JsonNode?>(
                        m.Model.Key,
                        CalibrationFile.Of(m, Calibration.Probability(m))
                    )
                )
            ),
            ["warnings"] = new JsonArray([.. Warnings.Select(w => JsonValue.Create(w.ToString()))]),
        };
}
