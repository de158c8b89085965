using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Launching;
using FePlugin.Exchange.Text;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Settings;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Solvers.Elements;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>Strength reduction in ABAQUS or CalculiX.</summary>
internal sealed record DeckSpec(DeckOptions Options, string Criterion, Place Place) : ExternalSpec
{
    /// <summary>The user's own model, if the decks are made from one.</summary>
    public Deck? Template { get; init; }

    public string? StressUnit { get; init; }

    /// <summary>
    /// Whether ABAQUS solves any seepage itself. Otherwise it is given the built-in solver's pore pressures.
    /// </summary>
    public bool Coupled { get; init; }

    public override ExternalProgram Program => Options.CalculiX ? ExternalProgram.CalculiX : ExternalProgram.Abaqus;

    public override bool UsesOwnModel => Template is not null;

    public override Notice Description =>
        $"strength reduction in {Program.Name}, to "
        + (Criterion == JobVerdict.Criteria.Knee ? "the knee of displacement" : "divergence");

    public override IEnumerable<Notice> Assumptions =>
        [
            Options.CalculiX
                ? "Soil is undrained, and modelled by von Mises plasticity, which in plane strain collapses under the same load as Tresca's."
                : $"Soil is ABAQUS's Mohr-Coulomb, and dilates at its {(Options.Associated ? "friction" : "dilation")} angle, or at 0.1° if that is more. Cohesion is at least 0.01 kPa.",
            Criterion == JobVerdict.Criteria.Knee
                ? "FS is the factor at which the largest displacement, plotted against it, lies furthest below the chord of that curve."
                : "FS is the last factor, dividing c and tan φ, at which the solver converged. It depends somewhat on the solver's own tolerances.",
            Template is null
                ? "Elements are quadratic, with reduced integration. A coarse mesh overstates FS."
                : $"Mesh, supports, loads and steps are those of {Path.GetFileName(Template.Path)}. Only the soils' sections and materials were changed.",
        ];

    public static DeckSpec Read(SolverContext context, bool calculix)
    {
        var keys = context.Keys;
        var range = keys.Series("reduction", Quantity.Fraction, Allowed.Between(0.05, 25));
        if (keys.Has("reduction") && keys.Sound && !(range is [var low, var high] && high >= 1.1 * low))
            keys.Fault("reduction", "this is not a rising pair of factors.", "Give the first and last, as [0.5, 3].");
        var (from, to) = range is [var first, var last] && last > first ? (first, last) : (0.5, 3);
        keys.Resolve("reduction", Invariant($"{from}, {to}"));
        foreach (var soil in context.Soils.Where(s => calculix && s.Soil.Mean(Property.Friction) > 0))
            keys.Fault(
                "kind",
                $"CalculiX has no frictional soil, and would run {soil.Soil.Name} as elastic.",
                "Use it only with `friction = 0`; otherwise use `fem` or `abaqus`."
            );
        var associated = keys.Choice("flow", ["associated", "davis", "non-associated"]) == "associated";
        var coupled = !calculix && keys.Choice("seepage", ["coupled", "built-in"], "coupled") == "coupled";
        if (
            coupled
            && context.Water.Seepage is not null
            && context.Soils.FirstOrDefault(s => s.Soil.Ru is not null) is { } withRu
        )
            keys.Fault(
                "kind",
                $"a coupled analysis cannot take the ru of {withRu.Soil.Name}.",
                "Give `solver.seepage = \"built-in\"`."
            );
        return new(
            new(calculix, from, to, associated),
            keys.Choice("criterion", JobVerdict.Criteria.All, JobVerdict.Criteria.Divergence)!,
            keys.PlaceOf("kind")
        )
        {
            Template = ReadTemplate(context),
            Coupled = coupled,
            StressUnit = keys.Choice("stress_unit", ["kPa", "Pa", "MPa", "psf", "psi"]),
        };
    }

    public override IJobFormat Jobs(SlopeModel model)
    {
        var (day, doubts) = DayFor(model);
        return InputException.Blame(Place, () =>
            new DeckJobs(this, model, Source(model, day), day, [.. doubts, .. CoupledDoubts(model)])
        );
    }

    // A deck reduces strength once, so of several days it takes the one that is worst for the built-in solver at mean
    // properties.
    private static (double Day, Notice[] Doubts) DayFor(SlopeModel model)
    {
        var times = model.Scenario.Water.Times;
        if (times.Length == 1)
            return (times[0], []);
        ISolver builtIn = new FemSolver(model, FlowRule.Associated);
        var day = builtIn.Recall(new(0, Status.Ok), model.Ground.AtMeans)?.Time ?? times[^1];
        return (
            day,
            [
                Invariant(
                    $"An external solver analyses only one day. It is day {day:G6}, on which the built-in solver finds the lowest FS with mean properties. To see others, sweep `water.stability_at`."
                ),
            ]
        );
    }

    private static Deck? ReadTemplate(SolverContext context)
    {
        var keys = context.Keys;
        if (keys.Text("template") is not { } written)
            return null;
        var deck = new Deck(context.Files.Locate(written), context.Files.Read, keys.PlaceOf("template"));
        if (context.Section.Imported?.Files[0].Bytes.AsSpan().SequenceEqual(deck.Files[0].Bytes) != true)
            keys.Fault(
                "template",
                "the fields must be made on the template's own mesh, and [section] gives another.",
                "Remove `surface`, `base` and `file` from [section]."
            );
        if (context.Water.IsGiven || context.Soils.Any(s => s.Soil.Ru is not null))
            keys.Fault(
                "template",
                "only the template's soils are changed, so the study's water would be ignored.",
                "Put the water in the model; or give the file as `section.file`, and FePlugin writes the whole deck."
            );
        if (
            context
                .Section.Imported?.ElementTypes.Where(type =>
                    type.Key is "CPE3" or "CPE4" or "CPE4R" or "CPE4P" or "CPE4RP"
                )
                .ToList()
            is [_, ..] linear
        )
            keys.Warn(
                $"The template has linear elements ({Wording.List(linear.Select(type => type.Key))}), which overstate FS by several per cent or more. Prefer CPE8R."
            );
        return deck;
    }

    private bool IsCoupled(SlopeModel model) => Coupled && model.Scenario.Water.Seepage is not null;

    private IEnumerable<Notice> CoupledDoubts(SlopeModel model)
    {
        if (IsCoupled(model) && !model.Scenario.Water.SuctionStrength)
            yield return "In a coupled ABAQUS analysis suction always adds strength, though this study leaves it out. Give `solver.seepage = \"built-in\"` to leave it out there too.";
    }

    private IDeckSource Source(SlopeModel model, double day)
    {
        var scenario = model.Scenario;
        if (Template is null)
        {
            var (title, quadratic, water) = (
                scenario.Resolved.GetValueOrDefault("title", ""),
                new QuadraticMesh(model.Mesh),
                scenario.Water
            );
            static T Converged<T>(T? found) =>
                found
                ?? throw new ModelException(
                    "The seepage did not converge, so no deck can be written.",
                    "Use a finer mesh, or a gentler retention curve."
                );
            return !IsCoupled(model)
                ? new StaticDeck(title, quadratic, model.ElementNumbers(), Options, soil =>
                    Converged(model.WaterOn(soil, day))
                )
                : new CoupledDeck(
                    title,
                    quadratic,
                    model.ElementNumbers(),
                    model.Mesh.Soils,
                    model.Soils,
                    Options,
                    new(
                        new BoundaryLayout(water.Seepage!, quadratic.Mesh, quadratic.Boundary).Boundaries,
                        day,
                        water.UnitWeight,
                        water.LoadsGround,
                        soil => Converged(model.Water.Initial(soil)).Head
                    )
                );
        }

        var given = scenario
            .Soils.Select(s =>
                s.Soil with
                {
                    Properties = s.Soil.Properties.Where(p => !s.Defaulted.Contains(p.Key)).ToDictionary(),
                }
            )
            .ToList();
        List<SoilElement> elements =
        [
            .. scenario
                .Section.Imported!.ElementLabels.Select(
                    (label, e) => new SoilElement(e, label, given[model.Mesh.Soils[e]])
                )
                .Where(e => e.Soil.Properties.Count > 0),
        ];
        return new TemplateDeck(new(Template), elements, Options, scenario.Section.Scale, StressUnit);
    }
}
