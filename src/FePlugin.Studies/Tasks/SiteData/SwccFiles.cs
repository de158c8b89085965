using System.Text.Json.Nodes;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Reading;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>What `swcc` writes: `swcc.json`, `report.html` and `figures/`.</summary>
internal static class SwccFiles
{
    public static void Write(SwccRun run, string folder)
    {
        SiteFolder.Claim(folder, CalibrationFile.Name);
        AtomicFile.Write(Path.Combine(folder, CalibrationFile.Name), ToJson(run));
        SwccReport.Write(run, folder);
    }

    private static JsonObject ToJson(SwccRun run)
    {
        var models = new JsonObject();
        foreach (var posterior in run.Calibration.Models)
            models[posterior.Model.Key] = CalibrationFile.Of(posterior, run.Calibration.Probability(posterior));
        return new JsonObject
        {
            ["format"] = CalibrationFile.Format,
            ["data"] = run.Source,
            ["measure"] = run.Data.Measure,
            ["points"] = run.Data.Points.Count,
            ["priors"] = run.Calibration.Priors.Name,
            ["seed"] = run.Options.Seed,
            ["models"] = models,
            ["warnings"] = JsonLists.Texts(run.Warnings.Select(warning => warning.ToString())),
        };
    }
}
