using System.Text;
using FePlugin.Actions;
using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Water;

namespace FePlugin.Exchange.Abaqus;

/// <summary>A generated deck of plain elements: gravity, then the reduction.</summary>
/// <remarks>
/// Known pore pressures and standing water go in as their nodal forces, so that the solver's stresses are effective
/// ones.
/// That keeps to the elements and steps of decks that are known to have run, and works in CalculiX too.
/// </remarks>
internal sealed class StaticDeck(
    string title,
    QuadraticMesh quadratic,
    int[] numbers,
    DeckOptions options,
    Func<Realisation, PoreWater> waterFor
) : IDeckSource
{
    // kN/m. A smaller nodal force is rounding error.
    private const double LeastForce = 1e-7;

    private readonly FlatModel model = new(quadratic, numbers, options);

    public byte[] Write(Realisation realisation)
    {
        var deck = model.Begin(title, realisation, realisation.UnitWeight);
        var variable = options.CalculiX ? "*TEMPERATURE" : "*FIELD, VARIABLE=1";
        deck.Line(options.StepHead("GRAVITY"))
            .Line("*STATIC")
            .Row(0.5, 1, 0.001, 1)
            .Line("*DLOAD")
            .Row("EALL, GRAV", FlatModel.Gravity, 0, -1, 0);
        WriteWater(deck, waterFor(realisation));
        if (options.CalculiX)
            deck.Line(variable).Row("NALL", options.From);
        model.RequestOutput(deck, first: true);
        deck.Line("*END STEP")
            .Line(options.StepHead("REDUCE"))
            .Line("*STATIC")
            .Row(options.Increments)
            .Line(variable)
            .Row("NALL", options.To);
        model.RequestOutput(deck, first: false);
        return Encoding.ASCII.GetBytes(deck.Line("*END STEP").ToString());
    }

    private void WriteWater(DeckText deck, PoreWater water)
    {
        if (water == PoreWater.Dry)
            return;
        var ofWater = new ActionSet(RetainedWater.Of(water), StandingWater.Of(water));
        var loads = new List<(int Node, int Direction, double Force)>();
        foreach (var (node, force) in NodalForces.Assemble(quadratic, ofWater, water).Index())
        {
            var held = quadratic.Held[node];
            if (!held.X && Math.Abs(force.X) > LeastForce)
                loads.Add((node + 1, Direction: 1, force.X));
            if (!held.Y && Math.Abs(force.Y) > LeastForce)
                loads.Add((node + 1, Direction: 2, force.Y));
        }

        if (loads.Count > 0)
            deck.Line("** Pore pressure and standing water, as nodal forces on the soil's skeleton").Line("*CLOAD");
        loads.ForEach(load => deck.Row(load.Node, load.Direction, load.Force));
    }
}
