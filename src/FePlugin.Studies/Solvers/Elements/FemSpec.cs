using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Solvers.Elements;

/// <summary>The built-in finite element strength reduction.</summary>
internal sealed record FemSpec(FlowRule Flow) : SolverSpec
{
    private static readonly Dictionary<string, FlowRule> Flows = new()
    {
        ["associated"] = FlowRule.Associated,
        ["davis"] = FlowRule.Davis,
        ["non-associated"] = FlowRule.NonAssociated,
    };

    public bool ChecksMesh { get; init; }

    /// <summary>Whether the mesh is refined along slides that are too small for it.</summary>
    public bool Refines { get; init; }

    public override Notice Description =>
        "finite element strength reduction, "
        + Flow switch
        {
            FlowRule.Associated => "associated flow",
            FlowRule.Davis => "Davis's allowance for non-associated flow",
            _ => "non-associated flow",
        };

    public override IEnumerable<Notice> Assumptions =>
        [
            "Soil is Mohr-Coulomb, in plane strain, with no tension cut-off. FS is the factor by which c and tan φ can be divided before it collapses.",
            Flow switch
            {
                FlowRule.Associated =>
                    "Flow is associated: soil dilates at its friction angle, as limit equilibrium implies. With no dilation, FS is about 2 % lower on a gentle frictional slope, and 6 % or more on a steep one.",
                FlowRule.Davis =>
                    "Non-associated flow is allowed for by Davis's reduced strength (procedure B), with each soil's dilation angle. That errs on the safe side, most on steep frictional slopes.",
                _ =>
                    "Flow is non-associated, with each soil's dilation angle. The slope has failed when 1,000 viscoplastic iterations do not settle. Elastic constants are taken at their means.",
            },
            $"Elements are quadratic, with reduced integration{(Refines ? ", and are cut smaller along any slide that spans few of them" : "")}. A coarse mesh overstates FS, by about twice the fall that halving the element size brings. No result is corrected for that.",
        ];

    public override int ChunkSize => Flow == FlowRule.NonAssociated ? 4 : 25;

    public static FemSpec Read(SolverContext context)
    {
        var (keys, soils) = (context.Keys, context.Soils);
        var flow = Flows[keys.Choice("flow", Flows.Keys, "associated")!];
        if (
            flow == FlowRule.Associated
            && soils.FirstOrDefault(s => s.Soil.Mean(Property.Dilation) > 0) is { } dilating
        )
            keys.Warn(
                $"The dilation angle of {dilating.Soil.Name} is not used, because flow is associated. Give `solver.flow = \"davis\"` or `\"non-associated\"` to use it."
            );
        return new(flow)
        {
            ChecksMesh = keys.Flag("mesh_check", true),
            Refines = keys.Flag("refine", context.Section is { Size: null, Imported: null }),
        };
    }

    public override ISolver Prepare(SlopeModel model, Workplace workplace)
    {
        var solver = InputException.Blame(model.Scenario.Section.Place, () => new FemSolver(model, Flow, Refines));
        return ChecksMesh ? new MeshCheck(solver, model.Ground.AtMeans, this) : solver;
    }
}
