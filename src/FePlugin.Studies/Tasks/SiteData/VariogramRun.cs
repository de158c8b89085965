using System.Text.Json.Nodes;
using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using MathNet.Numerics.Statistics;
using static FePlugin.Calibration.ExperimentalVariogram;
using Trend = FePlugin.Calibration.Trend;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>What `variogram` is told.</summary>
internal sealed record VariogramOptions
{
    public string? Column { get; init; }

    public string? Soil { get; init; }

    public bool Log { get; init; }

    public string Trend { get; init; } = Calibration.Trend.None;

    public CorrelationModel Model { get; init; } = CorrelationModel.Spherical;

    /// <summary>Of the bedding; null to fit it.</summary>
    public double? Angle { get; init; } = 0;
}

/// <summary>A table of values in the ground, with its variogram.</summary>
internal sealed class VariogramRun
{
    public const string FileName = "variogram.json";

    /// <exception cref="InputException">The table cannot give a variogram.</exception>
    public VariogramRun(Table table, VariogramOptions options)
    {
        (Source, Options, Data) = (Path.GetFileName(table.Path), options, SpatialData.Read(table, options));
        Trend = Trend.Fit(Data.Samples, options.Trend);
        List<Sample> residuals = [.. Data.Samples.Select(Trend.Remove)];
        if (!(residuals.Max(s => Math.Abs(s.Value)) > 1e-9 * Data.Samples.Max(s => Math.Abs(s.Value))))
            throw new InputException(
                table.HeaderPlace,
                $"`{Data.Name}` does not vary{(options.Trend == Trend.None ? "" : " about its trend")}, so it has no variogram.",
                "Choose another column with --column."
            );
        var box = Box.Around(residuals.Select(s => s.Position));
        Directions =
            box.Width == 0 ? [Across]
            : box.Height == 0 ? [Along]
            : [Along, Across];
        if (Directions.Count == 1 && options.Angle != 0)
            throw new InputException(
                new("--angle"),
                "The points lie on one line, so they say nothing of other directions.",
                "Leave it out."
            );
        Fit = InputException.Blame(table.HeaderPlace, () => VariogramFit.Of(residuals, options.Model, options.Angle));
        Warnings = [.. Data.Warnings, .. Directions.Select(DoubtOf).OfType<string>().Distinct(), .. Doubts()];
    }

    public string Source { get; }

    public VariogramOptions Options { get; }

    public SpatialData Data { get; }

    public Trend Trend { get; }

    public VariogramFit Fit { get; }

    /// <summary>The sectors in which the points are spread.</summary>
    public IReadOnlyList<int> Directions { get; }

    public IReadOnlyList<Notice> Warnings { get; }

    public string Variable => Options.Log ? $"ln {Data.Name}" : Data.Name;

    /// <summary>
    /// The fitted sill; but the variance of the data where no range is fixed, since the sill is then an extrapolation.
    /// </summary>
    public double Sill => HasRange ? Fit.Sill : Fit.Samples.Select(s => s.Value).Variance();

    private bool HasRange => Directions.Any(d => Range(d) is not null);

    public string NameOf(int direction) =>
        Fit.Correlation.Angle == 0 ? (direction == Along ? "horizontal" : "vertical")
        : direction == Along ? "along-bedding"
        : "cross-bedding";

    /// <summary>Null unless the data fix it.</summary>
    public double? Range(int direction) => Fit.Support(direction) == RangeSupport.Fixed ? Fit.Range(direction) : null;

    /// <summary>What was found, as labelled lines.</summary>
    public IEnumerable<string[]> Findings() =>
        [
            ["Data", $"{Variable} at {Wording.Count(Data.Samples.Count, "location")}, mean {Number(Trend.Mean)}"],
            [
                "Trend removed",
                Options.Trend == Trend.None
                    ? "none"
                    : $"{Number(Trend.Slope.X)} a metre along x, and {Number(Trend.Slope.Y)} a metre upwards",
            ],
            [
                "Model",
                Fit.Correlation.Model.Name
                    + (Fit.Correlation.Angle == 0 ? "" : Invariant($", bedded at {Fit.Correlation.Angle:0.#}°")),
            ],
            [
                "Sill",
                Number(Sill)
                    + (
                        HasRange
                            ? $", of which {Number(Math.Round(Fit.Correlation.Nugget, 4) * Sill)} is the nugget"
                            : ", the variance of the data"
                    ),
            ],
            .. Directions.Select(d =>
                (string[])
                    [
                        $"Range, {NameOf(d)}",
                        Range(d) is { } range
                            ? $"{Number(range)} m; scale of fluctuation {Number(Fit.Fluctuation(d))} m"
                            : "not fixed by these data",
                    ]
            ),
        ];

    /// <summary>
    /// The lines for a soil of a study. What the data do not give is left for the user, behind a comment mark.
    /// </summary>
    public IEnumerable<string> StudyLines()
    {
        var (mean, sd) =
            Options.Log && Math.Exp(Trend.Mean + Sill / 2) is var m
                ? (m, m * Math.Sqrt(Math.Exp(Sill) - 1))
                : (Trend.Mean, Math.Sqrt(Sill));

        // A unit that a study does not know stays too: the study then refuses it, where a bare number would pass for
        // kPa or m/s.
        string WithUnit(double value) =>
            Data.Unit is { } unit
                ? $"{new Settings.TextSetting(default, $"{Number(value, 4)} {unit}")}"
                : Number(value, 4);
        yield return $"{Data.Property?.Key ?? "# PROPERTY"} = {{ mean = {WithUnit(mean)}, "
            + (Options.Log ? $"cov = {Number(sd / mean)} }}" : $"sd = {WithUnit(sd)}, distribution = \"normal\" }}");

        var (c, byRange) = (Fit.Correlation, Fit.Correlation.Model.OtherLength == "range");
        string Length(int d) =>
            Directions.Contains(d) && Range(d) is { } range ? Number(byRange ? range : Fit.Fluctuation(d))
            : d == Along ? "ALONG"
            : "ACROSS";
        var whole = Directions.Count(d => Range(d) is not null) == 2;
        yield return $"{(whole ? "" : "# ")}correlation = {{ model = \"{c.Model.Name}\", {(byRange ? "range" : "fluctuation")} = [{Length(Along)}, {Length(Across)}]"
            + (c.Angle != 0 ? Invariant($", angle = {c.Angle:0.#}") : "")
            + (HasRange && c.Nugget >= 0.005 ? Invariant($", nugget = {c.Nugget:0.##}") : "")
            + " }"
            + (whole ? "" : "   # fill in what the data do not give");
        if (Data is { IsInSection: true, Property: not null })
            yield return $"# measurements = {new Settings.TextSetting(default, Source)}   # to make the fields pass through these values";
    }

    /// <summary>Writes `variogram.json`, `report.html` and `figures/`.</summary>
    public void Write(string folder)
    {
        JsonNode? Each(Func<int, double?> value) =>
            Directions is [var only] ? value(only) : new JsonArray([.. Directions.Select(d => (JsonNode?)value(d))]);
        SiteFolder.Claim(folder, FileName);
        AtomicFile.Write(
            Path.Combine(folder, FileName),
            new JsonObject
            {
                ["format"] = 1,
                ["data"] = Source,
                ["points"] = Data.Samples.Count,
                ["model"] = Fit.Correlation.Model.Name,
                ["nugget"] = HasRange ? Math.Round(Fit.Correlation.Nugget, 4) * Sill : null,
                ["sill"] = Sill,
                ["range"] = Each(Range),
                ["fluctuation"] = Each(d => Range(d) is null ? null : Fit.Fluctuation(d)),
                ["angle"] = Fit.Correlation.Angle,
                ["log"] = Options.Log,
                ["mean"] = Trend.Mean,
                ["trend"] =
                    Options.Trend == Trend.None
                        ? null
                        : new JsonObject
                        {
                            ["centre"] = new JsonArray(Trend.Centre.X, Trend.Centre.Y),
                            ["slope"] = new JsonArray(Trend.Slope.X, Trend.Slope.Y),
                        },
                ["experimental"] = new JsonObject(
                    Directions.Select(d =>
                        KeyValuePair.Create<string, JsonNode?>(
                            d == Along ? "along" : "across",
                            new JsonArray([
                                .. Fit.Experimental(d)
                                    .Select(e => new JsonObject
                                    {
                                        ["lag"] = e.Lag,
                                        ["semivariance"] = e.Class.Semivariance,
                                        ["pairs"] = e.Class.Pairs,
                                    }),
                            ])
                        )
                    )
                ),
                ["study"] = string.Join('\n', StudyLines()),
                ["warnings"] = new JsonArray([.. Warnings.Select(w => JsonValue.Create(w.ToString()))]),
            }
        );
        VariogramReport.Write(this, folder);
    }

    // As TOML reads it: no thousands separators.
    private static string Number(double value, int digits = 3) =>
        Invariant($"{Numerals.Rounded(value, digits) + 0:G9}").Replace('E', 'e');

    private string? DoubtOf(int direction)
    {
        var (name, classes) = (NameOf(direction), Fit.Experimental(direction));
        return Fit.Support(direction) switch
        {
            RangeSupport.TooFewPoints => Invariant(
                $"{Data.Samples.Count} locations are too few to fix a range: it takes at least {VariogramFit.FewestPoints}, and usually over 100. Take the lengths from experience of such soil, and sweep them."
            ),
            RangeSupport.NoPairs => $"There are too few {name} pairs to fix a range in that direction.",
            RangeSupport.NoCorrelation =>
                "Near points are no more alike than far ones, beyond what chance would give. The points are too few or too far apart to fix a range.",
            RangeSupport.SpacedTooWidely =>
                $"There are too few close pairs to fix the {name} range: the variogram is already near its sill at the shortest lag, {Number(classes[0].Lag)} m.",
            RangeSupport.NeverLevels =>
                $"The {name} variogram is still rising at the longest lag, {Number(classes[^1].Lag)} m, so the data are too few to fix that range. It is longer than that, or the values have a trend.",
            _ when classes[^1].Lag < 4 * Fit.Range(direction) || Data.Samples.Count < 100 =>
                $"The {name} range is rough, and may well be out by a quarter or more. A firm one takes over 100 locations, spread over about ten ranges.",
            _ => null,
        };
    }

    private IEnumerable<Notice> Doubts()
    {
        double[] values = [.. Fit.Samples.Select(s => s.Value)];
        var explained =
            1
            - Fit.Samples.Select(Trend.Fit(Fit.Samples, Trend.Plane).Remove).Select(s => s.Value).Variance()
                / values.Variance();
        if (explained > 0.3)
            yield return $"A plane explains {Numerals.Percent(explained)} of the variance, and a trend passes for a long range. Consider --trend linear.";
        if (Options.Trend != Trend.None)
            yield return "A soil in a study has one mean, so the lines to paste hold only the scatter about the trend. To keep the trend, split the soil into layers, each with its own mean.";
        if (!Options.Log && values.Skewness() > 1 && Data.Samples.All(s => s.Value > 0))
            yield return "The values are skewed, as those of a lognormal property are. Its correlation in a study is that of the logarithm: consider --log.";
        if (
            Options.Angle is not null
            && Directions.Count == 2
            && Data.Samples.Count >= 100
            && VariogramFit.Of(Fit.Samples, Options.Model, null) is var turned
            && turned.MisfitOf(turned.Correlation) < 0.7 * turned.MisfitOf(Fit.Correlation)
            && Directions.All(d => turned.Support(d) == RangeSupport.Fixed)
            && turned.Correlation.Along > 1.5 * turned.Correlation.Across
            && Math.Abs(Math.IEEERemainder(turned.Correlation.Angle - Fit.Correlation.Angle, 90)) > 5
        )
            yield return Invariant(
                $"The data fit much better with the bedding at {turned.Correlation.Angle:0}°. Consider --angle fit."
            );
    }
}
