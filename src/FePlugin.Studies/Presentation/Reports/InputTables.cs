using FePlugin.Fields;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Retention;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>A model's inputs in words, for the report and for `check`.</summary>
internal static class InputTables
{
    public static IEnumerable<(string Label, string Text)> Overview(
        SlopeModel model,
        SamplingPlan plan,
        ModelFacts facts
    )
    {
        var (scenario, mesh) = (model.Scenario, model.Mesh);
        var size = ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count));
        yield return (
            "Section",
            Invariant(
                $"{mesh.Bounds.Width:0.##} by {mesh.Bounds.Height:0.##} m, {Numerals.Digits(mesh.Areas.Sum(), 4)} m²; "
            )
                + (
                    model.Faces.Count == 0
                        ? "level ground"
                        : Wording.List(
                            model.Faces.Select(f =>
                                Invariant($"a face {f.Height:0.##} m high with its toe at {f.Toe}")
                            ),
                            most: 4
                        )
                )
        );
        var source = scenario.Section.Origin is { } origin ? $", from {origin}" : "";
        yield return (
            "Mesh",
            $"{Wording.Count(facts.Elements, "element")} of about {Numerals.Digits(size.X, 2)} by "
                + $"{Numerals.Digits(size.Y, 2)} m{source}"
        );
        foreach (var field in facts.Fields)
        {
            yield return (
                "Field",
                field.Method == SingleValue.Name
                    ? $"{field.Soil}: one value for the whole soil"
                    : $"{field.Soil}: {field.Method}, {Wording.Count(field.Modes, "mode")}"
                        + (field.Error > 1e-6 ? Invariant($", truncation error {100 * field.Error:0.00} %") : "")
            );
        }

        foreach (var soil in model.Soils.Where(s => s.Measurements.Count > 0))
            yield return (
                "Measured",
                $"{soil.Name}: {Wording.Count(soil.Measurements.Count, "value")}, which its fields pass through"
            );
        yield return ("Water", WaterSections.Overview(model));
        yield return ("Solver", scenario.Solver.Description.ToString());
        if (facts.Surfaces is { } counts)
        {
            yield return (
                "Trial surfaces",
                Invariant($"{counts["trial"]:N0}, of which {counts["rejected_at_means"]:N0} have no ")
                    + "admissible solution at mean properties"
                    + (
                        counts.TryGetValue("representative", out var kept)
                            ? Invariant($"; {kept:N0} representative ones are sampled")
                            : ""
                    )
            );
        }

        yield return ("Sampling", plan.Description.ToString());
    }

    /// <summary>Tables with a header, and a column for each of up to four soils.</summary>
    public static IEnumerable<List<string[]>> Soils(SlopeModel model)
    {
        // A user's own model keeps its values wherever the study gives none, so our defaults were never used.
        var unused = model
            .Scenario.Soils.Where(_ => model.Scenario.Solver.UsesOwnModel)
            .SelectMany(spec => spec.Defaulted.Select(property => (spec.Soil.Name, property)))
            .ToHashSet();
        List<Soil> soils =
        [
            .. model
                .Soils.Select(s =>
                    s with
                    {
                        Properties = s.Properties.Where(p => !unused.Contains((s.Name, p.Key))).ToDictionary(),
                    }
                )
                .Where(s => s.Properties.Count > 0),
        ];
        var rows = Property
            .All.Where(p => soils.Any(s => s.Properties.ContainsKey(p)))
            .Select(p =>
                (string[])[Phrases.Heading(p), .. soils.Select(s => Describe(s.Properties.GetValueOrDefault(p)))]
            )
            .ToList();
        void Add(string label, Func<Soil, string?> describe)
        {
            if (soils.Any(s => describe(s) is { Length: > 0 }))
                rows.Add([label, .. soils.Select(s => describe(s) is { Length: > 0 } text ? text : "–")]);
        }

        Add("Pore pressure ratio ru", s => s.Ru is { } ru ? Invariant($"{ru}") : null);
        Add("Retention", s => s.Hydraulics?.Retention is { } curve ? Describe(curve) : null);
        Add("Retention drawn from", s =>
            s.UncertainRetention is { } drawn
                ? Wording.List(
                    drawn
                        .Models.Where(m => m.Probability > 1e-4)
                        .Select(m => $"{m.Model.Key} ({Numerals.Percent(m.Probability)})")
                )
                : null
        );
        Add("Compressibility, 1/kPa", s =>
            s.Hydraulics is { } own && s.Properties.ContainsKey(Property.Permeability)
                ? Number(own.Compressibility)
                : null
        );
        Add("kv over kh", s =>
            s.Hydraulics is { AcrossOverAlong: not 1 } own
                ? Number(own.AcrossOverAlong) + (own.Bedding != 0 ? Invariant($", bedded at {own.Bedding:0.#}°") : "")
                : null
        );
        Add("Spatial correlation", s => s.HasField ? Describe(s.Correlation!)
            : s.RandomProperties.Count > 0 ? "one value for the whole soil"
            : null);
        Add("Conditioned on", s =>
            Wording.List(
                s.Measurements.CountBy(m => m.Property)
                    .Select(p => $"{Wording.Count(p.Value, "value")} of {p.Key.Key.Replace('_', ' ')}")
            )
        );
        Add("Cross-correlation", s =>
            string.Join(
                "; ",
                s.CrossCorrelations.Select(c =>
                    Invariant($"{c.First.Key} with {c.Second.Key}: {c.Coefficient}").Replace('_', ' ')
                )
            )
        );
        return Enumerable
            .Range(0, soils.Count)
            .Chunk(4)
            .Select(group =>
                rows.Prepend(["Soil", .. soils.Select(s => s.Name)])
                    .Select(row => (string[])[row[0], .. group.Select(s => row[s + 1])])
                    .ToList()
            );
    }

    private static string Number(double value) => Numerals.Number(value, 5);

    private static string Describe(Marginal? marginal) =>
        marginal switch
        {
            null => "–",
            FixedValue => Number(marginal.Mean),
            UniformMarginal uniform => $"uniform, {Number(uniform.Min)} to {Number(uniform.Max)}",
            _ => $"mean {Number(marginal.Mean)}, "
                + $"{(marginal.Mean > 0 ? $"COV {Numerals.Digits(marginal.Sd / marginal.Mean)}" : $"sd {Number(marginal.Sd)}")}, "
                + $"{marginal.Name}"
                + (marginal is BetaMarginal beta ? $" on {Number(beta.Min)} to {Number(beta.Max)}" : ""),
        };

    private static string Describe(RetentionCurve curve) =>
        curve.Model
        + curve switch
        {
            VanGenuchten g => $", a {Number(g.A)} kPa, n {Number(g.N)}, m {Numerals.Digits(g.M, 4)}",
            FredlundXing f => $", a {Number(f.A)} kPa, n {Number(f.N)}, m {Number(f.M)}",
            _ => "",
        }
        + $"; θ from {Number(curve.Residual)} to {Number(curve.Saturated)}"
        + (curve.ConductivityTable is null ? "" : "; conductivity from a table");

    private static string Describe(Correlation c) =>
        $"{c.Model.Name}, scales of fluctuation {Numerals.Digits(c.Along, 4)} and {Numerals.Digits(c.Across, 4)} m"
        + (c.Angle != 0 ? Invariant($", turned {c.Angle:0.#}°") : "")
        + (c.Nugget > 0 ? Invariant($", nugget {c.Nugget}") : "");
}
