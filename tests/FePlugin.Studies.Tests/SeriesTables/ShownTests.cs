using System.Xml.Linq;
using FePlugin.Studies.Presentation.Reports;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tasks;

namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>What `check` and the report show of a table.</summary>
public sealed class ShownTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Check_gives_the_columns_units_times_and_rows_and_plots_the_series()
    {
        var rows = Assert.Single(StudyCheck.Of(Load(), scratch.Folder).Tables).Select(row => row[1]);
        Expect.Says(
            string.Join('\n', rows),
            "rain.csv, for water.rain.intensity",
            "hour: hour",
            "rain: amount from each row's time on, in mm (assumed)",
            "2024-03-01 08:00 (day 0) to 2024-03-03 08:00 (day 2)",
            "2 used, 1 left out",
            "35 mm in all"
        );
        Expect.Says(
            XDocument.Load(scratch["table-water-rain-intensity.svg"]).Root!.Value,
            "Intensity, mm/d",
            "rain.csv"
        );
    }

    [Fact]
    public void The_report_has_the_same_with_its_figure()
    {
        var gallery = new Gallery(scratch.Folder);
        var page = new XElement("body", TableSections.Write(Load().Scenarios[0].Tables, gallery, ""));
        gallery.Draw(jobs: 1);
        Expect.Says(page.Value, "2 used, 1 left out", "Intensity, mm/d");
    }

    private Study Load()
    {
        scratch.Write("rain.csv", "date,hour,rain\n2024-03-01,8,5\n2024-03-02,8,-999\n2024-03-03,8,30\n");
        return Study.Load(scratch.Write("study.toml", Bank.Slope + "initial_level = 9\nrain.intensity = 'rain.csv'"));
    }
}
