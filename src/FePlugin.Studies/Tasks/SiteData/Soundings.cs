using FePlugin.Exchange.Tables;
using FePlugin.Notices;
using FePlugin.Studies.Reading;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>Tells the soundings of a table apart where no heading does, and reports groups that go unused.</summary>
internal static class Soundings
{
    // Rows in no order turn back every row or two; soundings one after another do so far more seldom.
    private const int ShortestSounding = 5;

    /// <summary>A column that no heading explains, and that changes just where the depths start again.</summary>
    public static int? Guess(Table table, int vertical, params int?[] taken)
    {
        var restarts = Restarts(table, vertical);
        return Enumerable
            .Range(0, table.Columns)
            .Where(c => c != vertical && !taken.Contains(c) && table.GroupsRows(c))
            .Cast<int?>()
            .FirstOrDefault(c => Changes(table, c!.Value).SequenceEqual(restarts));
    }

    /// <summary>A warning for each other column of names that sorts the rows into groups.</summary>
    public static IEnumerable<Notice> UnusedGroups(Table table, params int?[] taken) =>
        from column in Enumerable.Range(0, table.Columns).Except(table.Measured())
        where !taken.Contains(column) && !table.IsRemark(column) && table.GroupsRows(column)
        let names = table.FilledDown(column).Distinct().ToList()
        select new Notice("variogram-groups-unused", table.NameOf(column), names.Count, names).At(table.HeaderPlace);

    /// <summary>A warning if the rows look like several soundings, one after another.</summary>
    public static Notice? Unnamed(Table table, int vertical)
    {
        var restarts = Restarts(table, vertical);
        if (restarts.Count == 0 || (restarts.Count + 1) * ShortestSounding > table.Rows)
            return null;
        var place = table.PlaceOf(restarts[0]);
        return new Notice("variogram-depths-restart", place.Line).At(place);
    }

    private static IEnumerable<int> Changes(Table table, int column)
    {
        var names = table.FilledDown(column);
        return Enumerable.Range(1, table.Rows - 1).Where(row => names[row] != names[row - 1]);
    }

    /// <summary>The rows at which the depths or levels step against their usual direction.</summary>
    private static List<int> Restarts(Table table, int vertical)
    {
        int StepTo(int row) => Math.Sign(table.TryNumber(row, vertical) - table.TryNumber(row - 1, vertical) ?? 0);
        var rows = Enumerable.Range(1, table.Rows - 1).ToList();
        var usual = rows.Sum(StepTo) < 0 ? -1 : 1;
        return rows.FindAll(row => StepTo(row) == -usual);
    }
}
