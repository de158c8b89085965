using System.Globalization;
using System.Text.RegularExpressions;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Studies.Reading;

/// <summary>What the rest of a table says against the way that its series is read.</summary>
internal static partial class SeriesDoubts
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // Rows that are this much further apart, or closer, than a heading's period are not of that period.
    private const double OtherPeriod = 1.3;

    /// <summary>A title that gives a gauge's zero, above levels that may be measured from it.</summary>
    public static Notice? OfGaugeZero(TableSource source, int column) =>
        source.Table.Titles.Lines.FirstOrDefault(GaugeZero().IsMatch) is { } title
            ? new Notice("title-gives-gauge-zero", source.Name, source.Table.NameOf(column), title)
            : null;

    /// <summary>Rows that have a value, though another of their cells says that it is no good.</summary>
    public static Notice? OfFlags(TableSource source, int column)
    {
        var table = source.Table;
        var flags = Enumerable.Range(0, table.Columns).Where(c => c != column && Flags().IsMatch(table.NameOf(c)));
        foreach (var flag in flags)
        {
            bool IsFlagged(int row) => Rejection().IsMatch(table.Text(row, flag)) && !source.IsMissing(row, column);
            var rows = Enumerable.Range(0, table.Rows).Where(IsFlagged).ToList();
            if (rows is not [var first, ..])
                continue;
            var doubt = new Notice("flagged-rows-used", source.Name, rows.Count, table.Text(first, flag));
            return doubt.At(table.PlaceOf(first));
        }

        return null;
    }

    /// <summary>Amounts whose heading names a period, such as `24-hour rainfall`, on rows with another step.</summary>
    public static Notice? OfPeriod(SeriesTable table, double step) =>
        DaysNamedIn(table.Heading) is { } days && Math.Max(days / step, step / days) > OtherPeriod
            ? new Notice("rain-period-differs", table.File, table.Heading, TimeSpan.HoursPerDay * step)
            : null;

    private static double? DaysNamedIn(string heading)
    {
        if (CountedPeriod().Match(heading) is { Success: true } counted)
        {
            var count = double.Parse(counted.Groups["count"].Value, CultureInfo.InvariantCulture);
            return count * Quantity.Time.FactorOf(counted.Groups["minutes"].Success ? "min" : "h");
        }

        if (Hourly().IsMatch(heading))
            return 1.0 / TimeSpan.HoursPerDay;
        return Daily().IsMatch(heading) ? 1 : null;
    }

    [GeneratedRegex(@"(gau?ge (zero|datum)|zero of|datum of ga|pegelnull|\bpnp\b|零点|基面)\D*[0-9.,]*[1-9]", AnyCase)]
    private static partial Regex GaugeZero();

    [GeneratedRegex("flag|qualit|status|remark|comment|note|code|备注|质量", AnyCase)]
    private static partial Regex Flags();

    [GeneratedRegex(@"\b(missing|invalid|bad|error|erroneous|rejected|faulty|suspect)\b|缺测|错误", AnyCase)]
    private static partial Regex Rejection();

    [GeneratedRegex(@"(?<count>[1-9][0-9]{0,2})[- _]?((?<minutes>min|分钟)|h(ours?|rs?)?(\b|_)|小时)", AnyCase)]
    private static partial Regex CountedPeriod();

    [GeneratedRegex("hourly|小时", AnyCase)]
    private static partial Regex Hourly();

    [GeneratedRegex("daily|today|日雨|日降", AnyCase)]
    private static partial Regex Daily();
}
