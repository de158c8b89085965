using FePlugin.Exchange;
using FePlugin.Exchange.Vtk;
using FePlugin.Soils;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Models;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks;

/// <summary>One realisation of a run as a picture and as data.</summary>
internal static class RealisationFiles
{
    /// <summary>Writes its files into the run folder, and returns their paths with the stored outcome.</summary>
    public static (Outcome Outcome, List<string> Paths) Write(RunFolder folder, int scenario, int number)
    {
        var prepared = folder.Prepare(scenario);
        var samples = prepared.Plan.Last;
        if (number < 0 || number > samples)
            throw new InputException(
                new(folder.Path),
                Invariant($"There is no realisation {number}."),
                Invariant($"Give a number up to {samples}; 0 is the case with mean properties.")
            );
        folder.RequireRepeatable();
        var stored = folder.Chunks(scenario).Find(number)
            ?? throw new InputException(
                new(folder.Path),
                Invariant($"Realisation {number} has not been solved yet."),
                "Give the `run` command again to finish the run."
            );

        var (model, outcome) = (prepared.Model, prepared.Recall(stored));
        var realisation = prepared.Realise(number);
        var stem = folder[
            (folder.Study.Scenarios.Count > 1 ? Invariant($"scenario-{scenario + 1}-") : "")
                + Invariant($"realisation-{number}")
        ];
        var panels = model
            .Ground.RandomProperties.Select(property => SectionFigures.Field(model, realisation, property))
            .Prepend(SectionFigures.Mechanism(SectionView.Of(model), outcome));
        AtomicFile.Write(stem + ".svg", Svg.Stack([.. panels]).ToFile);
        AtomicFile.Write(stem + ".vtu", Grid(model, realisation, outcome).Write);
        AtomicFile.Write(stem + ".dxf", RealisationDrawing.Of(model, outcome, folder.Study.Title).Write);
        return (outcome, [stem + ".svg", stem + ".vtu", stem + ".dxf"]);
    }

    private static VtuWriter Grid(SlopeModel model, Realisation realisation, Outcome outcome)
    {
        var (mesh, parents) = (
            outcome.Movement?.Mesh ?? model.Mesh,
            outcome.Movement?.Parents ?? [.. Enumerable.Range(0, model.Mesh.Count)]
        );
        var grid = new VtuWriter(mesh);
        var water = model.WaterOn(realisation, outcome.Time);
        grid.AddToElements("soil", parents.Select(e => model.Mesh.Soils[e] + 1.0));
        foreach (var property in Property.All.Where(p => model.Soils.Any(s => s.Properties.ContainsKey(p))))
            grid.AddToElements(property.Key, parents.Select(e => realisation[property][e]));
        if (water is not null)
            grid.AddToElements(
                "pore_pressure",
                parents.Select((parent, e) => water.Pressure(parent, mesh.Centroids[e]))
            );
        if (outcome is { Movement.Displacements: var moves, Mass: { } mass })
        {
            var largest = moves.Max(d => d.Length);
            grid.AddToNodes("displacement", moves.Select(d => 1 / largest * d));
            grid.AddToNodes("sliding", moves.Select(d => d.Length > mass.Threshold ? 1.0 : 0));
        }

        return grid;
    }
}
