using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>The words and numbers that loggers, agencies and spreadsheets write where nothing was measured.</summary>
internal static class NoData
{
    // Programs that have no code write the largest number that they can hold, or 1e30.
    private const double Huge = 1e20;

    // A level that hardly moves still has real values this close to the others, as a share of their size.
    private const double LeastReach = 0.1;

    // 99.9 is an everyday level, strength or storm, and is a code only among values several times smaller.
    private const double EverydayBelow = 100,
        EverydayRatio = 5;

    // The second line has the USGS's reasons for a gap, and the third a spreadsheet's.
    private static readonly HashSet<string> Blanks = new(
        [
            .. Words.Of("NA N/A N.A. NaN ND N.D. NR M MM missing null none nodata no-data void 缺测 缺 无"),
            .. Words.Of("Ice Eqp Ssn Dis Mnt Bkw Rat Fld Tst"),
            .. Words.Of("#N/A #NV"),
            "no data",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<double> EitherSign =
    [
        .. Words
            .Of(
                "99.9 99.99 99.999 999 999.9 999.99 999.999 9999 9999.9 9999.99 9999.999 99999 99999.9 99999.99 "
                    + "999999 9999999 99999999 6999 7999 8888 88888 32766 32767"
            )
            .Select(code => double.Parse(code, System.Globalization.CultureInfo.InvariantCulture)),
    ];

    // -999.25 is that of well logs, and -32768 that of 16-bit loggers and terrain models.
    private static readonly HashSet<double> Negative = [-99, -888, -777, -7777, -999.25, -9998, -32768];

    /// <summary>Whether a cell is empty, or says in words or dashes that it is.</summary>
    public static bool IsWord(string text) => text.AsSpan().Trim("-—/*?._ ").IsEmpty || Blanks.Contains(text);

    public static bool MayBeCode(double value) =>
        EitherSign.Contains(Math.Abs(value)) || Negative.Contains(value) || Math.Abs(value) >= Huge;

    /// <summary>
    /// The usual codes in a column, but for those that could be real: 999.9 is a level among others near 1000. A code
    /// is real if it is no further from the nearest of the other values than those are from each other.
    /// </summary>
    public static HashSet<double> CodesAmong(List<double> values)
    {
        var suspects = values.Where(MayBeCode).ToHashSet();
        var others = values.FindAll(value => !suspects.Contains(value));
        if (others.Count == 0)
            return [.. suspects.Where(value => value is < 0 or > 1000)];
        var (least, most) = (others.Min(), others.Max());
        var reach = Math.Max(most - least, LeastReach * Math.Max(Math.Abs(least), Math.Abs(most)));

        bool IsReal(double value) =>
            value switch
            {
                < 0 => least < 0 && value >= least - reach && value <= most + reach,
                < EverydayBelow => value <= EverydayRatio * most,
                _ => value <= most + reach && value >= least - reach,
            };
        return [.. suspects.Where(value => !IsReal(value))];
    }
}
