using FePlugin.Calibration;
using FePlugin.Exchange;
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
    // Beyond one for each free parameter, so that the scatter can be found too.
    private const int SparePoints = 3;

    // Between the driest and the wettest point, θr lies below the first of these shares and θs above the second, so
    // their priors do not overlap.
    private const double HighestResidualShare = 0.3,
        LowestSaturatedShare = 0.6;

    // The wettest point may be short of saturation, but θs stays under 1 unless the data do not.
    private const double MostAboveWettest = 1.3,
        HighestSaturated = 0.99;

    public IReadOnlyList<Notice> Warnings { get; } = [.. Data.Warnings, .. SwccDoubts.Of(Data, Calibration)];

    public static SwccRun Calibrate(TableSource source, SwccOptions options, CancellationToken cancellation)
    {
        var table = source.Table;

        // A prior for one model comes last, and so overrides one for all.
        var given = options.Priors.Select(GivenPrior.Parse).OrderBy(prior => prior.Model is not null).ToList();
        var data = RetentionData.Read(source, options.Measure, options.Columns);
        var ends = Ends(data);
        var vgmPriors = Overridden([default, default, default, .. ends], RetentionModel.All[0], given);
        var set = RetentionCalibration.ChoosePriors(
            data.Points,
            vgmPriors[RetentionModel.Saturated..],
            options.PriorSet
        );

        RetentionProblem ProblemOf(RetentionModel model) =>
            new(model, Overridden([.. set.For(model), .. ends], model, given), data.Points);
        var problems = RetentionModel.All.Select(ProblemOf).ToList();
        foreach (var problem in problems)
            Check(problem, table, data);

        var posteriors = new Posterior[problems.Count];
        Workers.For(
            problems.Count,
            null,
            (m, token) => posteriors[m] = new(problems[m], options.Seed, options.Steps, token),
            cancellation
        );
        return new SwccRun(Path.GetFileName(table.Path), data, new(set, posteriors), options);
    }

    private static Prior[] Overridden(IEnumerable<Prior> usual, RetentionModel model, List<GivenPrior> given)
    {
        var forModel = given.FindAll(prior => prior.Model is null || prior.Model == model);
        return [.. usual.Select((prior, p) => forModel.FindLast(own => own.Parameter == p)?.For(model) ?? prior)];
    }

    /// <summary>
    /// A degree of saturation is taken as Se. Water contents need θs and θr, which are calibrated with the rest.
    /// </summary>
    private static Prior[] Ends(RetentionData data)
    {
        if (data.Measure == RetentionData.Saturation)
            return [Prior.Fixed(1), Prior.Fixed(0)];
        var driest = Math.Max(0, data.Points.Min(p => p.Value));
        var wettest = data.Points.Max(p => p.Value);
        var highest = Math.Min(MostAboveWettest * wettest, Math.Max(HighestSaturated, wettest));
        var saturated = new Prior(double.Lerp(driest, wettest, LowestSaturatedShare), highest);
        var residual = new Prior(0, double.Lerp(driest, wettest, HighestResidualShare));
        return [saturated, residual];
    }

    private static void Check(RetentionProblem problem, Table table, RetentionData data)
    {
        var key = problem.Model.Key;
        var free = problem.Free.Length;
        if (free == 0)
            throw new InputException(
                new("--prior"),
                $"Every parameter of {key} is fixed, so there is nothing to calibrate.",
                "Give one a range, as in a=10:100."
            );
        if (problem.Priors[RetentionModel.Residual].High >= problem.Priors[RetentionModel.Saturated].Low)
            throw new InputException(
                new("--prior"),
                "The residual value could be above the saturated one.",
                "Give `residual` and `saturated` ranges that do not overlap."
            );
        if (data.Points.Count < free + SparePoints)
            throw new InputException(
                table.PlaceOf(table.Rows - 1),
                Invariant($"The table ends here with {data.Points.Count} points, ")
                    + Invariant($"too few for the {free} parameters of {key} and the scatter."),
                Invariant($"Give at least {free + SparePoints}, or fix a parameter, as in --prior residual=0.")
            );
    }
}
