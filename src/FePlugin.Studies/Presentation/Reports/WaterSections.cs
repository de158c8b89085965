using System.Xml.Linq;
using FePlugin.Notices;
using FePlugin.Reliability;
using FePlugin.Soils;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Models;
using FePlugin.Studies.Presentation.Figures;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>What a report says about water.</summary>
internal static class WaterSections
{
    public static string Overview(SlopeModel model)
    {
        var (water, parts) = (model.Scenario.Water, new List<string>());
        static string Days(double day) => Numerals.Digits(day, 4);
        if (water.Line is { } line)
            parts.Add(
                line.Points is [var level] ? Invariant($"level at y = {level.Y:0.###} m") : "a water line, as drawn"
            );
        if (water.Seepage is { } seepage)
        {
            parts.Add(
                !water.IsTransient
                    ? "steady seepage"
                    : $"seepage over {Days(seepage.Duration)} days, from {(seepage.Initial is null ? "a steady state" : "a given state")}"
            );
            if (seepage.Reservoir?.Level.Points is { } levels)
                parts.Add(
                    levels.Length > 6
                        ? Invariant(
                            $"a reservoir between {levels.Min(p => p.Y):0.##} and {levels.Max(p => p.Y):0.##} m"
                        )
                        : "a reservoir at "
                            + string.Join(
                                ", ",
                                levels.Select(p =>
                                    Invariant($"{p.Y:0.###} m") + (levels.Length > 1 ? $" on day {Days(p.X)}" : "")
                                )
                            )
                );
            if (seepage.Rain is { } rain)
                parts.Add(
                    $"rain of {(rain.Points.Length > 1 ? "up to " : "")}{Numerals.Digits(1000 * rain.Highest)} mm/d"
                );
            if (seepage.FarLevel is { } far)
                parts.Add(Invariant($"a head of {far:0.###} m at the far end"));
            if (seepage.Segments.Count > 0)
                parts.Add(Wording.Count(seepage.Segments.Count, "explicit boundary segment"));
            if (water.IsTransient)
                parts.Add(
                    $"stability on day{(water.Times.Length > 1 ? "s" : "")} {Wording.List(water.Times.Select(Days), most: 16)}"
                );
        }

        if (model.Soils.Any(s => s.Ru is not null))
            parts.Add($"ru in {Wording.List(model.Soils.Where(s => s.Ru is not null).Select(s => s.Name))}");
        return parts.Count > 0 ? string.Join("; ", parts) : "none";
    }

    public static IEnumerable<string> Assumptions(SlopeModel model)
    {
        var water = model.Scenario.Water;
        if (!water.IsGiven)
            yield break;
        yield return (
            water.Line is not null
                ? "Pore pressure is hydrostatic about the water line."
                : "Pore pressure comes from Richards' equation, with no hysteresis, and does not respond to deformation or to changes of load."
        )
            + (water.SuctionStrength ? " Suction adds Se·ψ to effective stress." : " Suction adds no strength.")
            + (water.LoadsGround ? " Standing water presses on the ground." : "")
            + Invariant($" Water weighs {water.UnitWeight:0.###} kN/m³.");
        yield return model.Soils.Any(s => s.Properties.ContainsKey(Property.DryUnitWeight))
            ? "A soil with a dry unit weight also carries the water that it retains."
            : "A soil has the same unit weight above and below water.";
        if (water.IsTransient)
            yield return water.Times.Length > 1
                ? "A realisation's FS is its lowest on the days analysed."
                : $"Stability is analysed on day {Numerals.Digits(water.Times[0], 4)} alone. FS may be lower on another, as it is before a reservoir rises.";
    }

    public static IEnumerable<XElement> Write(ScenarioResults results, SlopeModel model, Gallery gallery, string prefix)
    {
        var (water, mean) = (model.Scenario.Water, results.Statistics.AtMeans);
        if (water.Seepage is not { } seepage)
            yield break;
        yield return Tag("h2", "Water");
        if (mean is { Flow: { } flow, MassBalanceError: { } error })
            yield return Tag(
                "p",
                Invariant(
                    $"With mean properties, {flow:0.00e0} m³/s per metre flows in{(water.IsTransient ? " at the last time" : "")}, and the error in the mass balance is {(error < 1e-5 ? "under 0.001 %" : Numerals.Percent(error))}."
                )
            );
        if (water.IsTransient)
            yield return gallery.Add(
                prefix + "phreatic-lines",
                "The water table through time, with mean properties.",
                () => WaterFigures.PhreaticLines(model)
            );
        if (WaterModel.HeadOf(model.WaterOn(model.Ground.AtMeans, mean?.Time)) is { } pressures)
        {
            var when = water.IsTransient ? $" on day {Numerals.Digits(mean?.Time ?? water.Times[^1], 4)}" : "";
            yield return gallery.Add(prefix + "pore-pressure", $"Pore pressure with mean properties{when}.", () =>
                WaterFigures.PorePressure(model, pressures, "Pore pressure" + when)
            );
        }

        if (water.Times.Length < 2 || mean?.History is null)
            yield break;
        var moves = seepage.Reservoir?.Level.Points.DistinctBy(p => p.Y).Count() > 1;
        yield return Tag("h2", "Stability through time");
        yield return Tag(
            "div.pairs",
            gallery.Add(prefix + "fs-against-time", "The factor of safety through time.", () =>
                WaterFigures.Stability(results, water, againstLevel: false)
            ),
            moves
                ? gallery.Add(
                    prefix + "fs-against-level",
                    "The factor of safety against the reservoir's level, joined in order of time.",
                    () => WaterFigures.Stability(results, water, againstLevel: true)
                )
                : null,
            moves
                ? gallery.Add(prefix + "level", "The reservoir's level.", () =>
                    WaterFigures.Loading(seepage.Reservoir!.Level, water.Times[^1], "Level, m", 1)
                )
                : null,
            seepage.Rain is { } rain
                ? gallery.Add(prefix + "rain", "The rain.", () =>
                    WaterFigures.Loading(rain, water.Times[^1], "Rain, mm/d", 1000)
                )
                : null,
            results.Times.Any(time => time.Failures.Solved > 0)
                ? gallery.Add(prefix + "pf-against-time", "The probability of failure on each day, taken alone.", () =>
                    WaterFigures.Failures(results, water)
                )
                : null
        );
        yield return Tag(
            "details",
            Tag("summary", "Day by day"),
            Table(
                ["Day", "Level, m", "FS at mean properties", "Mean FS", "5 % of FS are below", "Pf"],
                water.Times.Select(
                    (day, t) =>
                        (object?[])
                            [
                                Numerals.Digits(day, 4),
                                Numerals.Digits(water.LevelOn(day), 4),
                                Numerals.Factor(mean.History.ElementAtOrDefault(t).Fs),
                                .. results.Times.ElementAtOrDefault(t) is { } statistics
                                    ?
                                    [
                                        Numerals.Factor(statistics.Fs.Mean),
                                        Numerals.Factor(statistics.Percentile(0.05)),
                                        Phrases.Pf(FailureEstimate.Of(statistics.Failures)),
                                    ]
                                    : (string[])["–", "–", "–"],
                            ]
                )
            )
        );
    }
}
