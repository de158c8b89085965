using FePlugin.Exchange;
using FePlugin.Geometry;

namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>
/// One known series in many layouts. A layout that says everything gives that series and its FS. Any other may instead
/// give a warning that names the guess, or a refusal that names the file.
/// </summary>
public sealed class LayoutTests
{
    private const int Seeds = 400;

    // An FS follows from its series, so only the first few are solved.
    private const int Solved = 4;

    private const string Days = "duration = 2.5\nstability_at = [1, 2.5]";

    // The records cross a leap day and the end of a month.
    private static readonly DateTime Start = new(2024, 2, 28, 0, 0, 0, DateTimeKind.Unspecified);

    private static readonly string[] Guesses =
    [
        "time-taken-in-days",
        "level-jumps",
        "level-taken-in-metres",
        "rain-taken-in-mm",
        "rain-taken-in-mm-a-day",
    ];

    [Fact]
    public void Levels_are_the_same_in_every_layout()
    {
        (int Hour, double? Level)[] known = [(0, 18), (6, 17.75), (18, null), (30, 16.5), (48, 13.25), (60, 12)];
        List<(DateTime, double?)> rows = [.. known.Select(row => (Start.AddHours(row.Hour), row.Level))];
        string[] names = ["level", "Water Level", "Reservoir elevation", "库水位", "Gage height"];
        (string, double)[] units = [("m", 1), ("m a.s.l.", 1), ("cm", 0.01), ("ft", 0.3048), ("feet", 0.3048)];
        const string List = "[[0, 18], [0.25, 17.75], [1.25, 16.5], [2, 13.25], [2.5, 12]]";
        Check(
            new($"far_level = 17\nsuction_strength = true\nreservoir.levels = {List}\n{Days}"),
            bank => bank.LevelPoints,
            layouts => layouts.Write(rows, names, units),
            layout => Bank.OfLevels(layout.Text, layout.Options, Days)
        );
    }

    [Fact]
    public void Rain_is_the_same_in_every_layout()
    {
        double?[] millimetres = [0, 30, null, 62.5, 4];
        List<(DateTime, double?)> rows = [.. millimetres.Select((amount, row) => (Start.AddHours(12 * row), amount))];
        string[] names = ["rain", "Rainfall", "PRCP", "降雨量", "Niederschlag"];
        (string, double)[] units = [("mm", 1), ("cm", 10), ("in", 25.4), ("inches", 25.4)];
        const string List = "[[0, 0], [0.5, 60], [1, 0], [1.5, 125], [2, 8], [2.5, 0]]";
        Check(
            new($"initial_level = 9\nsuction_strength = true\nrain.intensity = {List}\n{Days}"),
            bank => bank.RainPoints,
            layouts => layouts.Write(rows, names, units),
            layout => Bank.OfRain(layout.Text, layout.Options, Days)
        );
    }

    private static void Check(
        Bank listed,
        Func<Bank, Point[]> read,
        Func<Layouts, Layout> write,
        Func<Layout, Bank> use
    )
    {
        var known = read(listed);
        List<Bank> same = [];
        List<string> faults = [];
        for (var seed = 0; seed < Seeds; seed++)
        {
            var layout = write(new(seed, Start));
            var bank = use(layout);
            try
            {
                var points = read(bank);
                if (points.Length == known.Length && points.Zip(known).All(p => (p.First - p.Second).Length < 1e-6))
                    same.Add(bank);
                else if (layout.IsComplete || !bank.Warnings.Any(warning => Guesses.Contains(warning.Code)))
                    faults.Add($"Seed {seed} is misread as {string.Join(' ', points)}:\n{layout}");
            }
            catch (InputException refusal)
            {
                if (layout.IsComplete || !refusal.Message.Contains(".csv", StringComparison.Ordinal))
                    faults.Add($"Seed {seed} is refused, {refusal.Message}\n{layout}");
            }
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(8))}");
        Assert.InRange(same.Count, Seeds / 2, Seeds - 1);
        var fs = listed.Fs();
        Assert.All(same.Take(Solved), bank => Assert.Equal(fs, bank.Fs(), 1e-5));
    }
}
