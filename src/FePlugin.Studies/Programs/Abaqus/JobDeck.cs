using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Geometry;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>What a job's input tells the reader of its results.</summary>
/// <param name="Mesh">Its mesh, if that can be read.</param>
/// <param name="Reduction">Its strength reduction, if it has one.</param>
/// <param name="Obstacle">Why a reduction that it seems to have cannot be trusted.</param>
internal sealed record JobDeck(ImportedMesh? Mesh, Reduction? Reduction, string? Obstacle = null)
{
    private readonly Lazy<Dictionary<Label, int>> places = new(() =>
        Mesh!.NodeLabels.Index().ToDictionary(n => n.Item, n => n.Index)
    );

    public static JobDeck None { get; } = new(null, null);

    /// <summary>Why there is no mesh, though there is a deck.</summary>
    public string? MeshFault { get; init; }

    public static JobDeck Of(Deck deck)
    {
        var (reduction, obstacle) = ReductionFinder.Find(deck);
        try
        {
            return new(DeckMesh.Import(new DeckModel(deck)), reduction, obstacle);
        }
        catch (InputException fault)
        {
            // Some result files hold the mesh themselves.
            return new(null, reduction, obstacle) { MeshFault = fault.Message };
        }
    }

    /// <summary>
    /// For each node of a result file, its place in the mesh, or −1; null if the two do not belong together.
    /// </summary>
    public int[]? Match(NodalResults results)
    {
        if (Mesh is null)
            return null;
        var (labels, nodes) = (Mesh.NodeLabels, Mesh.Mesh.Nodes);
        var instances = labels.Select(l => l.Instance).Distinct().ToList();
        var hasPositions = results.Positions.Exists(p => p is not null);
        int Place(Label label) =>
            results.SolverNumbers && instances is not [""]
                ? (label.Number <= labels.Length ? label.Number - 1 : -1)
                : places.Value.GetValueOrDefault(
                    label with
                    {
                        Instance =
                            instances.Count == 1
                                ? instances[0]
                                : instances.Find(name => NameComparer.Instance.Equals(name, label.Instance)) ?? "",
                    },
                    -1
                );

        // With parts, the solver numbers the nodes afresh, instance by instance; in which order, only positions can
        // confirm.
        if (results.SolverNumbers && instances.Count > 1 && !hasPositions)
            return null;
        int[] matched = [.. results.Labels.Select(Place)];
        bool Agrees(Point? position, int place) =>
            position is not { } p
            || place < 0
            || (p - nodes[place]).Length <= 1e-4 * (Mesh.Mesh.Bounds.Diagonal + p.Length);
        return
            matched.Count(place => place < 0) < 0.2 * matched.Length
            && results.Positions.Zip(matched, Agrees).All(agrees => agrees)
            ? matched
            : null;
    }
}
