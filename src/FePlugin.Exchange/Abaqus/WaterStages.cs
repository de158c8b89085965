using FePlugin.Exchange.GeoStudio;
using FePlugin.Meshing;
using FePlugin.Seepage;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// The transient steps of a coupled deck. A stage ends whenever a level reaches a node, since within a step no node can
/// be wetted or released.
/// </summary>
internal sealed class WaterStages
{
    private const int MostStages = 80;

    private readonly QuadraticMesh quadratic;
    private readonly FlatModel model;
    private readonly CoupledWater water;
    private readonly double[] ends;

    public WaterStages(QuadraticMesh quadratic, FlatModel model, CoupledWater water)
    {
        (this.quadratic, this.model, this.water) = (quadratic, model, water);
        var instant = 1e-4 * water.Day;
        var changes = water.Boundaries.SelectMany(b => b.Value.Points.Select(p => p.X).Append(b.Days.To)).ToList();
        var jumps = water
            .Boundaries.Where(b => b.Kind != FlowKind.Flux)
            .SelectMany(b =>
                changes.Append(0).Where(day => Math.Abs(b.Value.At(day + 1e-3 * instant) - b.Value.At(day)) > 1e-3)
            )
            .Select(day => day + instant);
        var crossings = water
            .Boundaries.Where(b => b is { Kind: FlowKind.Head, Seeps: true })
            .SelectMany(b =>
                b.Value.Points.Zip(b.Value.Points.Skip(1))
                    .SelectMany(leg =>
                        b.Nodes.Select(n =>
                                (quadratic.Mesh.Nodes[n.Node].Y - leg.First.Y) / (leg.Second.Y - leg.First.Y)
                            )
                            .Where(t => t is > 0 and < 1)
                            .Select(t => double.Lerp(leg.First.X, leg.Second.X, t))
                    )
            );

        // A short first stage lets the boundaries take over from the initial pressures.
        var days = new SortedSet<double>(
            changes.Concat(jumps).Append(instant).Append(water.Day).Where(day => day > 0 && day <= water.Day)
        );
        foreach (
            var day in crossings
                .Order()
                .Where(day =>
                    day > 0
                    && day < water.Day
                    && days.GetViewBetween(day - water.Day / MostStages, day + water.Day / MostStages).Count == 0
                )
        )
            days.Add(day);
        ends = [.. days];
    }

    public void WriteModelData(DeckText deck)
    {
        if (ends.Length > 0)
            deck.Line("*AMPLITUDE, NAME=CONSTANT").Row(0, 1, water.Day, 1);
    }

    /// <summary>
    /// The mean pressure of standing water on each face of the ground, given the pressure head at its ends.
    /// </summary>
    public void WritePonding(DeckText deck, Func<BoundarySide, int, double> head, HashSet<BoundarySide>? loaded = null)
    {
        var loads = quadratic
            .Boundary.Sides.Where(side => water.LoadsGround && side.Kind == SideKind.GroundLine)
            .Select(side =>
                (
                    Side: side,
                    Pressure: water.WaterWeight
                        * (Math.Max(0, head(side, side.From)) + Math.Max(0, head(side, side.To)))
                        / 2
                )
            )
            .Where(load => load.Pressure > 1e-6 || loaded?.Contains(load.Side) == true)
            .ToList();
        if (loads.Count > 0)
            deck.Line("*DLOAD");
        foreach (var (side, pressure) in loads)
        {
            deck.Row(Face(side, "P"), Math.Round(pressure, 5));
            if (pressure <= 1e-6)
                loaded?.Remove(side);
            else
                loaded?.Add(side);
        }
    }

    /// <summary>Writes every stage.</summary>
    /// <param name="deck">Where to.</param>
    /// <param name="options">The study's choices.</param>
    /// <param name="permeability">m/d in an element of the model.</param>
    public void Write(DeckText deck, DeckOptions options, Func<int, double> permeability)
    {
        var (nodes, sides) = (quadratic.Mesh.Nodes, quadratic.Boundary.Sides);
        var loaded = sides.Where(side => side.Kind == SideKind.GroundLine).ToHashSet();
        foreach (var (stage, (from, to)) in ends.Prepend(0).Zip(ends).Index())
        {
            NodeConditions during = new NodeConditions(nodes.Length).Set(water.Boundaries, (from + to) / 2, nodes),
                atEnd = new NodeConditions(nodes.Length).Set(water.Boundaries, to, nodes);
            bool IsHeld(int node) => !double.IsNaN(during.Held[node]);
            double Head(int node) => IsHeld(node) && !double.IsNaN(atEnd.Held[node]) ? atEnd.Held[node] : 0;
            var period = to - from;
            deck.Line(Invariant($"** Days {from:G6} to {to:G6}"))
                .Line(options.StepHead(Invariant($"WATER_{stage + 1}")))
                .Line(
                    $"*SOILS, CONSOLIDATION, END=PERIOD, UTOL={DeckText.Number(Math.Round(water.WaterWeight * quadratic.Mesh.Bounds.Height / 10, 3))}"
                )
                .Row(period / 10, period, period * 1e-6, period / 2);
            deck.Line("*BOUNDARY, OP=NEW").Append(model.Supports);
            foreach (var node in Enumerable.Range(0, nodes.Length).Where(IsHeld))
                deck.Row(node + 1, 8, 8, Math.Round(water.WaterWeight * Head(node), 5));
            foreach (
                var side in sides.Where(side =>
                    quadratic.Mesh.Elements[side.Element].Length == 6 && IsHeld(side.From) && IsHeld(side.To)
                )
            )
                deck.Row(
                    quadratic.Middle(side) + 1,
                    8,
                    8,
                    Math.Round(water.WaterWeight * (Head(side.From) + Head(side.To)) / 2, 5)
                );
            WritePonding(deck, (_, node) => Head(node), loaded);

            // A drainage-only face is both the seepage face and the way that rain runs off.
            var open = sides.Where(side => !(IsHeld(side.From) && IsHeld(side.To))).ToList();
            deck.Line("*FLOW, OP=NEW");
            foreach (var side in open.Where(side => during.Seeps[side.From] && during.Seeps[side.To]))
                deck.Line(
                    Invariant(
                        $"{Face(side, "Q")}D, {1e5 * permeability(quadratic.Parents[side.Element]) / (water.WaterWeight * Length(side)):G5}"
                    )
                );
            deck.Line("*DFLOW, OP=NEW, AMPLITUDE=CONSTANT");
            foreach (
                var (side, inflow) in open.Select(side => (side, Inflow(side, (from + to) / 2)))
                    .Where(face => face.Item2 != 0)
            )
                deck.Line(Invariant($"{Face(side, "S")}, {-inflow:G7}"));
            deck.Line("*END STEP");
        }
    }

    private string Face(BoundarySide side, string label) =>
        Invariant($"{model.ElementNumbers[side.Element]}, {label}{side.Side + 1}");

    private double Length(BoundarySide side) =>
        (quadratic.Mesh.Nodes[side.To] - quadratic.Mesh.Nodes[side.From]).Length;

    /// <summary>m/d on each metre of a face.</summary>
    private double Inflow(BoundarySide side, double day) =>
        water
            .Boundaries.Where(b => b.Kind == FlowKind.Flux && day > b.Days.From && day <= b.Days.To)
            .Sum(b => b.Value.At(day) * b.Sides.Where(s => (s.From, s.To) == (side.From, side.To)).Sum(s => s.Length))
        / Length(side);
}
