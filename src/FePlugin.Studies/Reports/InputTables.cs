using System.Xml.Linq;
using FePlugin.Exchange.Text;
using FePlugin.Fields;
using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Reports;

/// <summary>A model's inputs in words, for the report and for `check`.</summary>
internal static class InputTables
{
    public static IEnumerable<(string Label, string Text)> Overview(SlopeModel model, ModelFacts facts)
    {
        var (scenario, mesh) = (model.Scenario, model.Mesh);
        var size = ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count));
        yield return ("Section", Invariant($"{mesh.Bounds.Width:0.##} by {mesh.Bounds.Height:0.##} m, {Phrases.Digits(mesh.Areas.Sum(), 4)} m²; ") + (model.Faces.Count == 0 ? "level ground"
            : Wording.List(model.Faces.Select(f => Invariant($"a face {f.Height:0.##} m high with its toe at {f.Toe}")), most: 4)));
        var source = scenario.Section.Imported is { } imported ? $", from {Path.GetFileName(imported.Files[0].Path)}" : "";
        yield return ("Mesh", $"{Wording.Count(facts.Elements, "element")} of about {Phrases.Digits(size.X, 2)} by {Phrases.Digits(size.Y, 2)} m{source}");
        foreach (var field in facts.Fields)
        {
            yield return ($"Field of {field.Soil}", field.Method == SingleValue.Name ? "one value for the whole soil"
                : $"{field.Method}, {Wording.Count(field.Modes, "mode")}" + (field.Error > 1e-6 ? Invariant($", truncation error {100 * field.Error:0.00} %") : ""));
        }

        yield return ("Water", Water(model));
        yield return ("Solver", scenario.Solver.Description);
        yield return ("Sampling", scenario.Sampling is { Samples: > 0 } sampling
            ? Invariant($"{Wording.Count(sampling.Samples, "realisation")}, {(sampling.Method == Sampling.MonteCarlo ? "Monte Carlo" : "Latin hypercube")}, seed {sampling.Seed}")
            : "none: only the case with mean properties");
    }

    /// <summary>A column for each soil, or a row for each if they are many.</summary>
    public static XElement Soils(IReadOnlyList<Soil> soils)
    {
        soils = [.. soils.Where(s => s.Properties.Count > 0)];
        var rows = Property.All.Where(p => soils.Any(s => s.Properties.ContainsKey(p)))
            .Select(p => (string[])[p.Unit.Length > 0 ? $"{p.Label}, {p.Unit}" : p.Label, .. soils.Select(s => Describe(s.Properties.GetValueOrDefault(p)))]).ToList();
        void Add(string label, Func<Soil, string?> describe)
        {
            if (soils.Any(s => describe(s) is { Length: > 0 }))
                rows.Add([label, .. soils.Select(s => describe(s) is { Length: > 0 } text ? text : "–")]);
        }

        Add("Pore pressure ratio ru", s => s.Ru is { } ru ? Invariant($"{ru}") : null);
        Add("Spatial correlation", s => s.HasField ? Describe(s.Correlation!) : s.RandomProperties.Count > 0 ? "one value for the whole soil" : null);
        Add("Cross-correlation", s => string.Join("; ", s.CrossCorrelations.Select(c => Invariant($"{c.First.Key} with {c.Second.Key}: {c.Coefficient}").Replace('_', ' '))));
        return Html.Tag("div", Enumerable.Range(0, soils.Count).Chunk(4).Select(group =>
            Html.Table(["Soil", .. group.Select(s => soils[s].Name)], rows.Select(row => (string[])[row[0], .. group.Select(s => row[s + 1])]))));
    }

    private static string Water(SlopeModel model)
    {
        var (water, parts) = (model.Scenario.Water, new List<string>());
        if (water.Line is { } line)
            parts.Add((line.Points is [var level] ? Invariant($"level at y = {level.Y:0.###} m") : "a water line, as drawn") + Invariant($", {water.UnitWeight:0.###} kN/m³"));
        if (model.Soils.Any(s => s.Ru is not null))
            parts.Add($"ru in {Wording.List(model.Soils.Where(s => s.Ru is not null).Select(s => s.Name))}");
        return parts.Count > 0 ? string.Join("; ", parts) : "none";
    }

    private static string Number(double value) => value != 0 && Math.Abs(value) < 1e-3 ? Invariant($"{value:0.###e0}") : Phrases.Digits(value, 5);

    private static string Describe(Marginal? marginal) => marginal switch
    {
        null => "–",
        FixedValue => Number(marginal.Mean),
        UniformMarginal uniform => $"uniform, {Number(uniform.Min)} to {Number(uniform.Max)}",
        _ => $"mean {Number(marginal.Mean)}, {(marginal.Mean > 0 ? $"COV {Phrases.Digits(marginal.Sd / marginal.Mean)}" : $"sd {Number(marginal.Sd)}")}, {marginal.Name}"
            + (marginal is BetaMarginal beta ? $" on {Number(beta.Min)} to {Number(beta.Max)}" : ""),
    };

    private static string Describe(Correlation c) => $"{c.Model.Name}, scales of fluctuation {Phrases.Digits(c.Along, 4)} and {Phrases.Digits(c.Across, 4)} m"
        + (c.Angle != 0 ? Invariant($", turned {c.Angle:0.#}°") : "") + (c.Nugget > 0 ? Invariant($", nugget {c.Nugget}") : "");
}
