using FePlugin.Exchange.Meshes;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rule that each node starts on its sorption curve.</summary>
/// <remarks>
/// Only a warning: that ABAQUS minds is unconfirmed, and working models often give a saturation of 1 everywhere.
/// </remarks>
internal sealed class InitialSaturationRule(DeckOutline outline, MeshIndex mesh, FaultList faults)
{
    private const double Tolerance = 0.01;

    /// <summary>Checks the corners of the elements that have pore pressure.</summary>
    public void Check(List<DeckElement> porous)
    {
        var pressuresUnknown = outline.InitialConditions("POREPRESSURE").Any(card => card.IsExternal());
        if (!outline.Has("SORPTION") || faults.Has(DeckRule.Sorption) || pressuresUnknown)
            return;
        var pressures = ByNode("POREPRESSURE");
        var saturations = ByNode("SATURATION");
        var branches = outline.Materials.ToDictionary(material => material, Branches);
        var corners = porous.SelectMany(MeshIndex.Corners, (solid, node) => (Node: node, Solid: solid));
        foreach (var materials in corners.GroupBy(corner => corner.Node, corner => mesh.MaterialOf(corner.Solid)))
        {
            var node = materials.Key;
            if (!saturations.TryGetValue(node, out var line) || mesh.Position(node) is not { } point)
                continue;
            var pressure = pressures.TryGetValue(node, out var given) ? PressureAt(given, point.Y) : 0;
            var saturation = line.Value(1);

            // A node between two soils can agree with only one of them.
            if (!materials.All(material => material is not null && IsOff(branches[material], pressure, saturation)))
                continue;
            var onCurve = Curve.At(branches[materials.First()!][0], pressure);
            faults.Warn(
                DeckRule.InitialSaturation,
                line.Place,
                new Notice("deck-saturation-off-curve", node, saturation, onCurve, pressure)
            );
        }
    }

    /// <summary>Saturation against pore pressure, wetting and drying; none unless every one can be read.</summary>
    private static List<List<(double X, double Y)>> Branches(MaterialOutline material)
    {
        var tables = material.Tables.FindAll(table => table.Kind == TableKind.Sorption && table.Rows.Count > 0);
        var cards = material.Options.Count(card => card.Keyword == "SORPTION" && !card.Has("TYPE", "SCANNING"));
        return cards == tables.Count ? tables.ConvertAll(table => table.Rows.ConvertAll(row => (row[0], row[1]))) : [];
    }

    private static bool IsOff(List<List<(double X, double Y)>> branches, double pressure, double saturation)
    {
        var above = branches.TrueForAll(curve => saturation > Curve.At(curve, pressure) + Tolerance);
        var below = branches.TrueForAll(curve => saturation < Curve.At(curve, pressure) - Tolerance);
        return branches.Count > 0 && (above || below);
    }

    // The line gives a pressure at each of two heights.
    private static double PressureAt(DataLine line, double y)
    {
        var (p1, y1) = (line.Value(1), line.Value(2));
        var (p2, y2) = (line.Value(3), line.Value(4));
        return y1 == y2 ? p1 : p1 + (p2 - p1) * (y - y1) / (y2 - y1);
    }

    private Dictionary<Label, DataLine> ByNode(string type)
    {
        var lines = new Dictionary<Label, DataLine>();
        foreach (var line in outline.InitialConditions(type).SelectMany(card => card.Filled()))
            mesh.Model?.FindNodes(line.Item(0))?.ForEach(node => lines[node] = line);
        return lines;
    }
}
