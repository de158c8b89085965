using System.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Retention;
using FePlugin.Seepage;
using FePlugin.Soils;

namespace FePlugin.Exchange.Abaqus;

/// <summary>The seepage that a coupled deck is to follow, on the corner nodes of its own mesh.</summary>
/// <param name="Boundaries">Its conditions.</param>
/// <param name="Day">When strength is reduced; 0 for a steady state.</param>
/// <param name="WaterWeight">kN/m³.</param>
/// <param name="LoadsGround">Whether standing water presses on the ground.</param>
/// <param name="Initial">A realisation's pressure head on day 0, at a point in an element of the model.</param>
internal sealed record CoupledWater(
    IReadOnlyList<FlowBoundary> Boundaries,
    double Day,
    double WaterWeight,
    bool LoadsGround,
    Func<Realisation, Func<int, Point, double>> Initial
);

/// <summary>
/// A generated deck of pore-pressure elements that needs no Fortran: gravity, a step for each stage of the water, then
/// the reduction.
/// </summary>
internal sealed class CoupledDeck : IDeckSource
{
    private const double SecondsInDay = 86_400;

    private readonly string title;
    private readonly QuadraticMesh quadratic;
    private readonly IReadOnlyList<Soil> soils;
    private readonly int[] soilOf;
    private readonly DeckOptions options;
    private readonly CoupledWater water;
    private readonly FlatModel model;
    private readonly WaterStages stages;

    // For each node that carries a pore pressure, an element of the model that it belongs to.
    private readonly SortedDictionary<int, int> poreNodes = [];

    public CoupledDeck(
        string title,
        QuadraticMesh quadratic,
        int[] numbers,
        int[] soilOf,
        IReadOnlyList<Soil> soils,
        DeckOptions options,
        CoupledWater water
    )
    {
        (this.title, this.quadratic, this.soils, this.soilOf, this.options, this.water) = (
            title,
            quadratic,
            soils,
            soilOf,
            options,
            water
        );
        model = new(quadratic, numbers, options, porous: true);
        stages = new(quadratic, model, water);
        foreach (var (e, nodes) in quadratic.Mesh.Elements.Index())
        {
            foreach (var node in nodes.Take(nodes.Length == 8 ? 4 : 6))
                poreNodes[node] = quadratic.Parents[e];
        }

        Warnings =
        [
            .. soils
                .Where(s => s.Properties.ContainsKey(Property.UnitWeight))
                .Select(s =>
                    $"ABAQUS needs a dry density, so the unit weight of {s.Name} is taken as its saturated one, and it is lighter above the water table. Give `dry_unit_weight` to avoid that."
                ),
        ];
    }

    public IReadOnlyList<string> Warnings { get; }

    public byte[] Write(Realisation realisation)
    {
        RetentionCurve[] curves =
        [
            .. soils.Select(
                (soil, s) => realisation.Retention?[s] ?? soil.Hydraulics?.Retention ?? TabulatedCurve.NeverDrains(0.3)
            ),
        ];
        var tables = Array.ConvertAll(curves, curve => new Lazy<string>(() => UnsaturatedCards.Of(curve)));
        double VoidRatio(int element) => curves[soilOf[element]].Saturated / (1 - curves[soilOf[element]].Saturated);
        double[] dry =
        [
            .. realisation.UnitWeight.Select(
                (weight, e) =>
                    soils[soilOf[e]].Properties.ContainsKey(Property.DryUnitWeight)
                        ? weight
                        : Math.Max(1, weight - curves[soilOf[e]].Saturated * water.WaterWeight)
            ),
        ];
        var deck = model.Begin(title, realisation, dry, (text, e) =>
        {
            WritePermeability(
                text,
                SecondsInDay * realisation[Property.Permeability][e],
                soils[soilOf[e]].Hydraulics!,
                VoidRatio(e)
            );
            text.Append(tables[soilOf[e]].Value);
        });

        deck.Set("NSET", "PORES", poreNodes.Keys.Select(node => node + 1)).Line("*INITIAL CONDITIONS, TYPE=RATIO");
        foreach (
            var (node, element) in quadratic
                .Mesh.Elements.SelectMany((nodes, e) => nodes.Select(node => (node, quadratic.Parents[e])))
                .DistinctBy(n => n.node)
                .Order()
        )
            deck.Row(node + 1, VoidRatio(element));
        deck.Line("*INITIAL CONDITIONS, TYPE=PORE PRESSURE")
            .Row("PORES", 0)
            .Line("*INITIAL CONDITIONS, TYPE=SATURATION")
            .Row("PORES", 1);
        stages.WriteModelData(deck);

        // Weight and pore pressure grow together from nothing, so that effective stress is never in tension and needs
        // no initial guess.
        var initial = water.Initial(realisation);
        deck.Line(options.StepHead("GRAVITY"))
            .Line(DeckOptions.FrozenSoilsStep)
            .Row(0.25, 1, 0.001, 1)
            .Line("*DLOAD")
            .Row("EALL, GRAV", FlatModel.Gravity, 0, -1, 0)
            .Line("*BOUNDARY");
        foreach (var (node, element) in poreNodes)
            deck.Row(node + 1, 8, 8, Math.Round(water.WaterWeight * initial(element, quadratic.Mesh.Nodes[node]), 5));
        stages.WritePonding(deck, (side, node) => initial(quadratic.Parents[side.Element], quadratic.Mesh.Nodes[node]));
        model.RequestOutput(deck, first: true, everyIncrement: false);
        deck.Line("*END STEP");
        stages.Write(deck, options, e => SecondsInDay * realisation[Property.Permeability][e]);

        deck.Line(options.StepHead("REDUCE"))
            .Line(DeckOptions.FrozenSoilsStep)
            .Row(options.Increments)
            .Line("** Pore pressures stay as the last step left them.")
            .Line("*BOUNDARY, OP=NEW, FIXED")
            .Line("PORES, 8, 8")
            .Line("*BOUNDARY, OP=NEW")
            .Append(model.Supports)
            .Line("*FIELD, VARIABLE=1")
            .Row("NALL", options.To);
        model.RequestOutput(deck, first: false);
        return Encoding.ASCII.GetBytes(deck.Line("*END STEP").ToString());
    }

    private void WritePermeability(DeckText text, double k, SoilHydraulics soil, double voidRatio)
    {
        var specific = $"SPECIFIC={DeckText.Number(water.WaterWeight)}";
        var ((sin, cos), across) = (double.SinCosPi(soil.Bedding / 180), k * soil.AcrossOverAlong);
        if (soil.AcrossOverAlong == 1)
            text.Line($"*PERMEABILITY, {specific}").Row(k, voidRatio);
        else if (soil.Bedding == 0)
            text.Line($"*PERMEABILITY, TYPE=ORTHOTROPIC, {specific}").Row(k, across, k, voidRatio);
        else
            text.Line($"*PERMEABILITY, TYPE=ANISOTROPIC, {specific}")
                .Row(
                    k * cos * cos + across * sin * sin,
                    (k - across) * sin * cos,
                    k * sin * sin + across * cos * cos,
                    0,
                    0,
                    k,
                    voidRatio
                );
    }
}
