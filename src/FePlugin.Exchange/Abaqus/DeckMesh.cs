using FePlugin.Exchange.Input;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus;

/// <summary>Takes the soil mesh out of a deck, and says what else the deck holds.</summary>
internal static class DeckMesh
{
    private static readonly string[] Structural =
    [
        "CLOAD",
        "DSLOAD",
        "TIE",
        "EMBEDDEDELEMENT",
        "CONTACTPAIR",
        "CONTACT",
        "MPC",
        "EQUATION",
        "MODELCHANGE",
        "REBARLAYER",
    ];

    public static ImportedMesh Import(DeckModel model)
    {
        var solids = model.Elements.Where(e => e.Type.IsSolid).ToList();
        var others = model
            .Elements.Where(e => !e.Type.IsSolid)
            .GroupBy(e => e.Type.Name)
            .Select(g => Invariant($"{g.Count()} {g.Key}"))
            .ToList();
        if (solids.Count == 0)
        {
            var holds = others.Count > 0 ? $"only {Wording.List(others)}" : "no elements at all";
            throw new InputException(
                new(model.Deck.Path),
                $"The deck has no 2D solid elements: it holds {holds}.",
                "Give a plane model meshed with CPE or CPS elements."
            );
        }

        Label[] nodeLabels =
        [
            .. model.Scopes.SelectMany(s => s.Nodes.Keys.Select(number => new Label(s.Name, number))),
        ];
        Point[] nodes = [.. model.Scopes.SelectMany(s => s.Nodes.Values)];
        var nodeIndex = nodeLabels.Index().ToDictionary(n => n.Item, n => n.Index);
        var elementIndex = new Dictionary<Label, int>();
        foreach (var element in solids.Where(e => !elementIndex.TryAdd(e.Label, elementIndex.Count)))
            throw new InputException(
                element.Place,
                $"Element {element.Label} is defined twice.",
                "Give each element its own number."
            );
        int[][] elements =
        [
            .. solids.Select(e =>
                ImportedMesh.Tidy(
                    nodes,
                    Array.ConvertAll(e.Nodes, number =>
                        nodeIndex.TryGetValue(e.Label with { Number = number }, out var index)
                            ? index
                            : throw new InputException(
                                e.Place,
                                Invariant($"Element {e.Label} uses node {number}, which is not defined."),
                                "Check that the file is whole."
                            )
                    )
                )
            ),
        ];
        var mesh = new Mesh(nodes, elements, new int[elements.Length]);

        int[] Indices(IEnumerable<Label> labels) =>
            [.. labels.Where(elementIndex.ContainsKey).Select(label => elementIndex[label]).Distinct().Order()];
        var (regions, aliases) = Regions(model, Indices);
        return new(mesh, nodeLabels, [.. solids.Select(e => e.Label)], regions)
        {
            Aliases = aliases,
            ElementTypes = [.. model.Elements.CountBy(e => e.Type.Name)],
            Materials = [.. model.Deck.Cards.Where(c => c.Keyword == "MATERIAL").Select(c => c["NAME"] ?? "")],
            Held = Supports(model, nodeIndex),
            Objections = [.. Objections(model, mesh, solids)],
            LeftOut = [.. others.Select(count => $"{count} elements"), .. Loads(model.Deck).Distinct()],
            Files = model.Deck.Files,
        };
    }

    // A set inside an instance goes by its short name, unless another set has that name too.
    private static (Dictionary<string, int[]> Regions, Dictionary<string, int[]> Aliases) Regions(
        DeckModel model,
        Func<IEnumerable<Label>, int[]> indices
    )
    {
        Dictionary<string, int[]> regions = new(NameComparer.Instance),
            aliases = new(NameComparer.Instance);
        var sets = model
            .Scopes.SelectMany(scope =>
                scope.ElementSets.Select(set => (Scope: scope.Name, Name: set.Key, Elements: indices(set.Value)))
            )
            .Where(s => s.Elements.Length > 0);
        foreach (var namesakes in sets.GroupBy(s => s.Name, NameComparer.Instance))
        {
            foreach (var (scope, name, elements) in namesakes)
            {
                var full = scope.Length > 0 ? $"{scope}.{name}" : name;
                regions[namesakes.Count() == 1 ? name : full] = aliases[full] = elements;
            }
        }

        var sections = model.Scopes.SelectMany(scope =>
            scope.Sections.Select(card =>
                (Material: card["MATERIAL"] ?? "", Elements: model.FindElements(card["ELSET"] ?? "", scope) ?? [])
            )
        );
        foreach (var material in sections.GroupBy(s => s.Material, NameComparer.Instance))
            aliases.TryAdd(material.Key, indices(material.SelectMany(s => s.Elements)));
        foreach (var instance in model.Scopes.Skip(1))
            aliases.TryAdd(instance.Name, indices(instance.Elements.Select(e => e.Label)));
        return (regions, aliases);
    }

    private static (bool X, bool Y)[]? Supports(DeckModel model, Dictionary<Label, int> nodeIndex)
    {
        var held = new (bool X, bool Y)[nodeIndex.Count];
        foreach (
            var line in model
                .Deck.Cards.Where(c => c.Keyword == "BOUNDARY")
                .SelectMany(c => c.Data)
                .Where(line => line.Items.Length > 1)
        )
        {
            var last = line.Items.Length > 2 && Numbers.TryParse(line.Items[2], out int given) ? given : 0;
            var (x, y) = Numbers.TryParse(line.Items[1], out int first)
                ? (first == 1, first == 2 || (first == 1 && last >= 2))
                : Card.Squeeze(line.Items[1]) switch
                {
                    "ENCASTRE" or "PINNED" or "ZASYMM" => (true, true),
                    "XSYMM" or "YASYMM" => (true, false),
                    "YSYMM" or "XASYMM" => (false, true),
                    _ => (false, false),
                };
            foreach (
                var node in (model.FindNodes(line.Items[0]) ?? [])
                    .Where(nodeIndex.ContainsKey)
                    .Select(label => nodeIndex[label])
            )
                held[node] = (held[node].X || x, held[node].Y || y);
        }

        return held.Any(h => h.X || h.Y) ? held : null;
    }

    private static IEnumerable<InputFault> Objections(DeckModel model, Mesh mesh, List<DeckElement> solids)
    {
        if (solids.Find(e => e.Type.IsAxisymmetric) is { } ring)
            yield return new(
                ring.Place,
                $"The model is axisymmetric ({ring.Type.Name} elements), and a slope is analysed in plane strain.",
                "Mesh the section with CPE elements."
            );
        if (
            model.Scopes.Any(s =>
                s.Elements.Any(e => e.Type.IsSolid) && s.Depth.Most - s.Depth.Least > 1e-4 * mesh.Bounds.Diagonal
            )
        )
            yield return new(
                new(model.Deck.Path),
                "The nodes do not lie in the x-y plane.",
                "Draw the section in x and y, with y up."
            );
        foreach (
            var line in model
                .Deck.Cards.Where(c => c.Keyword == "DLOAD")
                .SelectMany(c => c.Data)
                .Where(line => line.Items.Length > 2)
        )
        {
            double Item(int i) =>
                i < line.Items.Length && Numbers.TryParse(line.Items[i], out double value) ? value : 0;
            var size = line.Items[2].StartsWith('<') ? 1 : Item(2);
            var (x, y, z) = Card.Squeeze(line.Items[1]) switch
            {
                "GRAV" => (size * Item(3), size * Item(4), size * Item(5)),
                "BX" => (size, 0, 0),
                "BY" => (0, size, 0),
                _ => (0.0, 0.0, 0.0),
            };
            if (y > 0 || Math.Abs(x) + Math.Abs(z) > 1e-6 * Math.Abs(y))
            {
                var direction =
                    Math.Abs(x) > 1e6 * Math.Abs(y)
                        ? (x < 0 ? "−x" : "+x")
                        : Invariant($"({x + 0.0:G3}, {y + 0.0:G3}, {z + 0.0:G3})");
                yield return new(
                    line.Place,
                    $"Gravity, or a body force, acts along {direction}, and FePlugin takes gravity along −y alone.",
                    "Turn the model so that y points up, and remove any sideways body force."
                );
                yield break;
            }
        }

        if (Enumerable.Range(0, mesh.Count).FirstOrDefault(e => !(mesh.Areas[e] > 0), -1) is >= 0 and var flat)
            yield return new(solids[flat].Place, $"Element {solids[flat].Label} has no area.", "Mesh that part again.");
    }

    private static IEnumerable<string> Loads(Deck deck) =>
        deck
            .Cards.Where(card =>
                Structural.Contains(card.Keyword)
                || (
                    card.Keyword == "DLOAD"
                    && card.Data.Any(line =>
                        line.Items.Length > 1 && Card.Squeeze(line.Items[1]) is not ("GRAV" or "BY")
                    )
                )
            )
            .Select(card => card.Title);
}
