using FePlugin.Cases;
using FePlugin.Fields;
using FePlugin.Meshing;
using FePlugin.Probability;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Water;

namespace FePlugin.Tests.StrengthReduction;

public class SplittingTests
{
    private static readonly Mesh Slope = Make.Mesh(1.25, 0, 15, 12, 15, 32, 5, 45, 5);
    private static readonly Discretisation Grid = new(new QuadraticMesh(Slope));

    [Theory]
    [InlineData(40, 0)]
    [InlineData(10, 25)]
    public void On_rough_fields_the_stopping_rule_leaves_FS_within_a_percent_of_a_far_tighter_one(
        double cohesion,
        double friction
    )
    {
        var (means, cases) = Rough(cohesion, friction, 16);
        var usual = Solve(new(Grid, means, davis: false), cases);
        var tight = Solve(new(Grid, means, davis: false, new(0.0001, 0.0003, 0.001, 4000)), cases);
        Assert.All(usual, collapse => Assert.Equal(CollapseKind.Slides, collapse.Kind));

        // A reference that uses up its passes has had forty times the usual number, and serves as it stands.
        Assert.All(tight.Zip(usual), pair => Expect.Near(pair.First.Factor, pair.Second.Factor, 1));
        Expect.Near(tight.Average(c => c.Factor), usual.Average(c => c.Factor), 0.25);
    }

    [Fact]
    public void A_case_gives_the_same_bits_alone_in_company_and_in_any_order()
    {
        var (means, cases) = Rough(10, 25, 9);
        var method = new SplittingMethod(Grid, means, davis: true);
        var together = Solve(method, cases);
        Assert.Equal(
            together.Select(c => c.Factor),
            Solve(method, [.. cases.AsEnumerable().Reverse()]).Reverse().Select(c => c.Factor)
        );
        Assert.Equal(together[6].Mechanism, Solve(method, [cases[6]])[0].Mechanism);
    }

    [Fact]
    public void The_passes_allocate_nothing()
    {
        var (means, cases) = Rough(10, 25, 1);
        var workspace = new SplittingWorkspace(new(Grid, means, davis: false));
        workspace.Start(0, cases[0]);
        workspace.Advance();
        var before = GC.GetAllocatedBytesForCurrentThread();
        workspace.Advance();
        workspace.Advance();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_case_that_runs_out_of_passes_has_no_factor_of_safety_and_at_most_a_true_bound()
    {
        var (means, cases) = Rough(7, 21, 24);
        var cut = Solve(new(Grid, means, davis: false, StoppingRule.Usual with { MostPasses = 20 }), cases);
        Assert.Equal(
            [CollapseKind.AboveRange, CollapseKind.BelowRange],
            cut.Select(collapse => collapse.Kind).Distinct().Order()
        );
        var pairs = cut.Zip(Solve(new(Grid, means, davis: false), cases))
            .ToLookup(pair => pair.First.Kind, pair => (Bound: pair.First.Factor, pair.Second.Factor));
        Assert.All(pairs[CollapseKind.AboveRange], pair => Assert.InRange(pair.Bound, 1, pair.Factor));
        Assert.All(pairs[CollapseKind.BelowRange], pair => Assert.InRange(pair.Bound, pair.Factor, 1));
    }

    private static (SlopeCase Means, List<SlopeCase> Cases) Rough(double cohesion, double friction, int count)
    {
        Marginal angle = friction > 0 ? new LognormalMarginal(friction, 0.25 * friction) : new FixedValue(0);
        var soil = Make.Soil(
            new LognormalMarginal(cohesion, 0.5 * cohesion),
            angle,
            new(CorrelationModel.Exponential, 8, 2)
        );
        var ground = Make.Ground(Slope, soil, new("cholesky"));
        var maker = new CaseMaker(Slope, [soil]);
        SlopeCase Case(int number) => maker.Of(ground.Realise(number, new NormalSampler(11)), PoreWater.Dry);
        return (Case(Realisation.AtMeans), [.. Enumerable.Range(1, count).Select(Case)]);
    }

    private static Collapse[] Solve(SplittingMethod method, List<SlopeCase> cases)
    {
        var results = new Collapse[cases.Count];
        method.Solve(cases, (slope, collapse) => results[cases.IndexOf(slope)] = collapse, Expect.Token);
        return results;
    }
}
