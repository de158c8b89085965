using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Meshing;

namespace FePlugin.Exchange.Abaqus;

/// <summary>Why the mesh of a deck cannot be analysed as a slope, though it can be looked at.</summary>
internal static class DeckObjections
{
    // A smaller range of z, as a fraction of the mesh's diagonal, is a drawing's rounding.
    private const double MostDepth = 1e-4;

    // One component of a force is nothing beside another that is a million times as large.
    private const double Negligible = 1e-6,
        Overwhelming = 1e6;

    public static IEnumerable<InputFault> Of(DeckModel model, Mesh mesh, List<DeckElement> solids)
    {
        if (solids.Find(e => e.Type.IsAxisymmetric) is { } ring)
            yield return new(
                ring.Place,
                $"The model is axisymmetric ({ring.Type.Name} elements), and a slope is analysed in plane strain.",
                "Mesh the section with CPE elements."
            );

        var withSolids = model.Scopes.Where(scope => scope.Elements.Any(e => e.Type.IsSolid));
        if (withSolids.Any(scope => scope.Depth.Most - scope.Depth.Least > MostDepth * mesh.Bounds.Diagonal))
            yield return new(
                new(model.Deck.Path),
                "The nodes do not lie in the x-y plane.",
                "Draw the section in x and y, with y up."
            );

        var loads = model.Deck.DataOf("DLOAD").Where(line => line.Items.Length > 2);
        if (loads.Select(ToDirection).FirstOrDefault(fault => fault is not null) is { } sideways)
        {
            yield return sideways;
            yield break;
        }

        var flat = Enumerable.Range(0, mesh.Count).FirstOrDefault(e => !(mesh.Areas[e] > 0), -1);
        if (flat >= 0)
            yield return new(solids[flat].Place, $"Element {solids[flat].Label} has no area.", "Mesh that part again.");
    }

    /// <summary>The objection to a load's direction; null if it acts straight down, or is no body force.</summary>
    private static InputFault? ToDirection(DataLine load)
    {
        var (x, y, z) = BodyForce(load);
        var isAskew = y > 0 || Math.Abs(x) + Math.Abs(z) > Negligible * Math.Abs(y);
        if (!isAskew)
            return null;
        var isLevel = Math.Abs(x) > Overwhelming * Math.Abs(y);
        var axis = x < 0 ? "−x" : "+x";
        var direction = isLevel ? axis : Invariant($"({x + 0.0:G3}, {y + 0.0:G3}, {z + 0.0:G3})");
        return new(
            load.Place,
            $"Gravity, or a body force, acts along {direction}, and FePlugin takes gravity along −y alone.",
            "Turn the model so that y points up, and remove any sideways body force."
        );
    }

    private static (double X, double Y, double Z) BodyForce(DataLine load)
    {
        double Item(int i) => i < load.Items.Length && Numbers.TryParse(load.Items[i], out double value) ? value : 0;
        var size = load.Items[2].StartsWith('<') ? 1 : Item(2);
        return Card.Squeeze(load.Items[1]) switch
        {
            "GRAV" => (size * Item(3), size * Item(4), size * Item(5)),
            "BX" => (size, 0, 0),
            "BY" => (0, size, 0),
            _ => (0, 0, 0),
        };
    }
}
