using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Seepage;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Reading;

/// <summary>Reads a value through time: one number, a list of [day, value], or the path of a table.</summary>
internal sealed class SeriesReader(StudyFiles files, bool transient)
{
    // Tables of dates share the first one's day 0, so that a level and a rain record stay in step.
    private DateTime? origin;

    public Series? Level(Keys keys, string key) =>
        Points(
            keys,
            key,
            Quantity.Length,
            Allowed.Any,
            ["level", "waterlevel", "reservoirlevel", "head", "elevation", "stage", "水位", "库水位"],
            stepped: false
        )
            is { } points
            ? Checked(keys, key, new(points))
            : null;

    /// <summary>Given in mm/d, and returned in m/d. In a transient analysis a single value starts on day 0.</summary>
    public Series? Flux(Keys keys, string key, Allowed allowed) =>
        Points(
            keys,
            key,
            Quantity.Rain,
            allowed,
            ["intensity", "rain", "rainfall", "precipitation", "flux", "降雨", "降雨量", "降雨强度", "雨强"],
            stepped: true
        )
            is { } points
            ? Checked(keys, key, new(Array.ConvertAll(points, p => p with { Y = p.Y / 1000 }), Stepped: transient))
            : null;

    public Series Checked(Keys keys, string key, Series series)
    {
        if (!transient && series.Points.DistinctBy(p => p.Y).Count() > 1)
            keys.Fault(
                key,
                "it changes through time, and the seepage is steady.",
                "Give one value, or `water.model = \"transient\"`."
            );
        return series;
    }

    /// <summary>The heading of a column of times may be its unit, or end in it.</summary>
    private static double DaysIn(Heading heading, Place place) =>
        heading.Text.Trim().Split(' ', '_')[^1].ToLowerInvariant() switch
        {
            "month" or "months" or "monat" or "月" or "月份" or "year" or "years" or "jahr" or "年" =>
                throw new InputException(
                    place,
                    $"`{heading.Text}` does not give days.",
                    "Give days, or dates as 2024-03-31."
                ),
            "hour" or "hours" or "hr" or "hrs" or "h" or "小时" or "stunde" or "stunden" => 1.0 / 24,
            "minute" or "minutes" or "min" or "分钟" => 1.0 / 1440,
            "second" or "seconds" or "sec" or "秒" => 1.0 / 86400,
            "week" or "weeks" or "周" => 7,
            _ => 1,
        };

    private Point[]? Points(Keys keys, string key, Quantity quantity, Allowed allowed, string[] headings, bool stepped)
    {
        Point[]? points;
        Func<int, Place> placeOf;
        if (keys[key] is ListSetting list)
            (points, placeOf) = (keys.Pairs(key, Quantity.Time, quantity, "[day, value]"), i => list.Items[i].Place);
        else if (keys.NamesFile(key) && files.Table(keys.Text(key)!, keys.PlaceOf(key)) is var table)
            (points, placeOf) = (FromTable(table, quantity, headings), table.PlaceOf);
        else
            return keys.Number(key, quantity, allowed) is { } value ? [new(0, value)] : null;

        for (var i = 0; i < points?.Length; i++)
        {
            // A level may jump, by giving one day twice.
            if (i > 0 && (points[i].X < points[i - 1].X || (stepped && points[i].X == points[i - 1].X)))
                keys.Fault(
                    key,
                    Invariant(
                        $"the series is out of order: day {points[i].X:G6} comes after day {points[i - 1].X:G6}."
                    ),
                    "List it by rising day, with the day first in each pair.",
                    placeOf(i)
                );
            else if (!allowed.Holds(points[i].Y))
                keys.Fault(key, Invariant($"{points[i].Y:G6} is not allowed."), $"Give {allowed.Words}.", placeOf(i));
            else
                continue;
            return null;
        }

        return points;
    }

    private Point[] FromTable(Table table, Quantity quantity, string[] headings)
    {
        var time = table.Find(
            "day",
            "days",
            "time",
            "t",
            "date",
            "datetime",
            "hour",
            "hours",
            "时间",
            "日期",
            "天",
            "datum",
            "zeit",
            "tag"
        );
        var value = table.Find(headings);
        if (table.Columns == 2 || table.Headings.Count(h => h.Key.Length > 0) == 2)
            (time, value) = (time ?? (value == 0 ? 1 : 0), value ?? (time == 1 ? 0 : 1));
        if (time is not { } t || value is not { } v)
            throw new InputException(
                table.HeaderPlace,
                "It is not clear which columns to use.",
                $"Name them `day` or `date`, and `{headings[0]}`."
            );
        var dates = Dates.LooksLikeOne(table.Text(0, t)) ? Dates.Read(table, t) : Dates.FromSerials(table, t);
        var perDay =
            dates is null && table.Headings.ElementAtOrDefault(t) is { Unit: null } heading
                ? DaysIn(heading, table.HeaderPlace)
                : 1;
        origin ??= dates?[0];
        double[] days = dates is not null
            ? Array.ConvertAll(dates, date => (date - origin!.Value).TotalDays)
            :
            [
                .. Enumerable
                    .Range(0, table.Rows)
                    .Select(row => perDay * table.Factor(t, Quantity.Time) * table.Number(row, t)),
            ];

        // Rain in mm is the amount for each row, which is an intensity in mm/d only if the rows are a day apart.
        var isAmount = quantity == Quantity.Rain && v < table.Headings.Count && table.Headings[v].Unit == "mm";
        if (isAmount && days.Zip(days.Skip(1)).Any(pair => Math.Abs(pair.Second - pair.First - 1) > 1e-6))
            throw new InputException(
                table.HeaderPlace,
                "The rain is in mm, and its rows are not a day apart, so its intensity is not clear.",
                "Give the unit as mm/d or mm/h."
            );
        var factor = isAmount ? 1 : table.Factor(v, quantity);
        return [.. days.Select((day, row) => new Point(day, factor * table.Number(row, v)))];
    }
}
