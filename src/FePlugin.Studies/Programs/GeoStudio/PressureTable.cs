using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Tables;
using FePlugin.Geometry;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>
/// `pore-pressures.csv`: the seepage of a GeoStudio project at mean properties, node by node, to set beside GeoStudio's
/// own.
/// </summary>
internal static class PressureTable
{
    public const string FileName = "pore-pressures.csv";

    /// <summary>Whether a scenario solves the seepage of a project with the built-in solver.</summary>
    public static bool Applies(Scenario scenario) =>
        scenario is { Water.Seepage: not null, Solver.UsesOwnModel: false, Section.Imported.Files: [var file] }
        && ProjectArchive.Reads(file.Path);

    public static void Write(Stream stream, IReadOnlyList<SlopeModel> models)
    {
        using var table = new TableWriter(
            stream,
            ["scenario", "time", "node", "x", "y", "pore_pressure"],
            models.Select(model => model.Scenario.Name)
        );
        foreach (var model in models)
        {
            foreach (var (day, node, at, pressure) in Of(model))
                table
                    .Text(model.Scenario.Name)
                    .Number(day)
                    .Number(node)
                    .Number(at.X)
                    .Number(at.Y)
                    .Number(pressure)
                    .EndRow();
        }
    }

    /// <summary>The pressure in kPa at each node from 1, on each day analysed.</summary>
    public static IEnumerable<Row> Of(SlopeModel model)
    {
        var mesh = model.Mesh;
        var water = model.Scenario.Water;
        var corners = Enumerable
            .Range(0, mesh.Count)
            .SelectMany(e => mesh.Elements[e].Select(node => (Node: node, Element: e)));
        var nodes = corners.DistinctBy(corner => corner.Node).Order().ToList();
        foreach (var (day, state) in water.Times.Zip(model.Water.AtMeans.States))
        {
            foreach (var (node, element) in nodes)
            {
                var at = mesh.Nodes[node];
                yield return new(day, node + 1, at, water.UnitWeight * WaterModel.HeadOf(state)!.Head(element, at));
            }
        }
    }

    public readonly record struct Row(double Day, int Node, Point At, double Pressure);
}
