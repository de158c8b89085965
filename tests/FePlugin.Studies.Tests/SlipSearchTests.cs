using FePlugin.LimitEquilibrium;
using FePlugin.Notices;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Solvers.Slices;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public class SlipSearchTests
{
    private const string Bishop = "solver.kind=bishop",
        Few = "solver.search.surfaces=1000";

    private static readonly double Tan30 = Math.Tan(Math.PI / 6);

    [Fact]
    public void A_small_slip_under_uplift_at_a_toe_is_found()
    {
        var mean = AtMeans(SearchCases.ToeSlip, Bishop);
        Assert.InRange(mean.Fs!.Value, 0.95, 1.15);
        Assert.InRange(mean.Circle!.Value.Centre.X, 220, 232);
    }

    // Taylor's stability number of a vertical cut is 3.83.
    [Theory]
    [InlineData("[[0,40],[20,40],[120,22],[130,22],[130,20],[140,20],[240,5],[260,5]]")]
    [InlineData("[[0,5],[20,5],[20,7],[30,7],[230,40],[260,40]]")]
    public void A_low_cut_in_a_long_slope_is_found(string surface)
    {
        var level = surface.Contains("[130,20]", StringComparison.Ordinal) ? 20 : 5;
        var study =
            Section(surface)
            + Soil("rock", 20, 500, 40, Invariant($"bottom = {level + 2}"))
            + Soil("clay", 20, 5, 0, Invariant($"bottom = {level}"))
            + Soil("floor", 20, 500, 40);
        Expect.Near(3.83 * 5 / (20 * 2), AtMeans(study, Bishop, Few).Fs, 1);
    }

    [Fact]
    public void A_thin_layer_of_sand_ravels_where_it_crops_out()
    {
        var study =
            Section(Founded)
            + Soil("upper", 20, 60, 30, "bottom = 11")
            + Soil("sand", 20, 0, 30, "bottom = 10.7")
            + Soil("lower", 20, 60, 30);
        Expect.Near(2 * Tan30, AtMeans(study, Bishop, Few).Fs, 0.5);
    }

    [Fact]
    public void Deep_still_water_leaves_the_factor_of_sand_as_it_is() =>
        Expect.Near(
            2 * Tan30,
            AtMeans(Section("[[0,15],[112,15],[132,5],[252,5]]") + Soil("a", 20, 0, 30) + Line(60), Bishop, Few).Fs,
            0.5
        );

    [Fact]
    public void The_fast_search_limits_uplift_as_the_full_sum_does()
    {
        var study = Section(Founded) + Soil("a", 20, "{ mean = 8, cov = 0.5 }", 30) + Line(9);
        var prepared = Prepare(study, "water.load=false");
        var model = prepared.Model;
        Assert.All(Solve(prepared, 1, 8), outcome =>
        {
            var slope = model.Cases.Of(prepared.Realise(outcome.Number), outcome.Water!);
            var loading = new Loader(model.Mesh, model.Columns, slope.Ground.UnitWeight).Of(slope);
            var lowest = ((LemSolver)prepared.Solver).Set!.Search(loading).Factor;
            Expect.Near(Math.Max(0.05, lowest), outcome.Fs ?? outcome.FsBound, 0.01);
        });
    }

    [Fact]
    public void A_sliver_is_named_with_the_deeper_slide()
    {
        var prepared = Prepare(SearchCases.Sliver);
        var warning = Assert.Single(prepared.Solver.Warnings);
        Expect.Says(warning, "sliver", "least_volume");
        Expect.Near(1.230, FactorIn(warning, "deeper-slide"), 1);
    }

    [Fact]
    public void Sand_alone_has_no_deeper_slide_so_a_thick_slip_is_given()
    {
        var warning = Assert.Single(Prepare(Section(Founded) + Soil("sand", 20, 0, 30)).Solver.Warnings);
        Expect.Says(warning, "sliver", "at least 1");
        Assert.Null(FactorIn(warning, "deeper-slide"));
    }

    [Fact]
    public void A_slip_along_the_base_is_named_with_the_lowest_true_circle()
    {
        var warning = Assert.Single(Prepare(SearchCases.FollowsBase).Solver.Warnings);
        Expect.Says(warning, "follows the firm base");
        Expect.Near(1.424, FactorIn(warning, "lowest-true-circle"), 0.5);
    }

    [Fact]
    public void A_given_circle_that_passes_under_the_base_is_named() =>
        Expect.Says(
            Assert.Single(
                Prepare(PublishedCases.Studies["Gu, dry"], "solver.search.circle=[42, 32, 36]").Solver.Warnings
            ),
            "follows the firm base"
        );

    [Fact]
    public void Realisations_are_noted_by_the_slip_that_governs_each()
    {
        var prepared = Prepare(SearchCases.Sliver, "soils.clay.cohesion={ mean = 24, cov = 0.3 }");
        var bySize = Solve(prepared, 1, 40)
            .ToLookup(outcome => outcome.Mass!.Volume < 1, outcome => outcome.Note?.Code);
        Assert.Equal(["sliver-governs"], bySize[true].Distinct());
        Assert.DoesNotContain("sliver-governs", bySize[false]);
        Assert.NotEmpty(bySize[false]);
    }

    [Fact]
    public void Realisations_are_noted_where_their_circle_passes_under_the_base()
    {
        var prepared = Prepare(SearchCases.FollowsBase, "soils.lacustrine.cohesion={ mean = 40, cov = 0.4 }");
        var byNote = Solve(prepared, 1, 40)
            .ToLookup(
                o => o.Note?.Code == "slip-along-base-governs",
                o => o.Circle!.Value.Centre.Y - o.Circle.Value.Radius
            );
        Assert.True(byNote[true].Max() < 0);
        Assert.True(byNote[false].Min() > -0.5);
    }

    [Fact]
    public void The_elements_find_the_slip_along_a_seam()
    {
        var opinion = Solve(Prepare(SearchCases.Seam, "solver.kind=spencer"), 0, 1)[0].SecondOpinion;
        Expect.Near(1.26, FactorIn(opinion, "elements-read-lower"), 3);
    }

    [Fact]
    public void A_confined_search_is_not_compared_with_the_elements() =>
        Assert.Null(Solve(Prepare(SearchCases.Seam, "solver.search.lowest=27.2"), 0, 1)[0].SecondOpinion);

    [Fact]
    public void A_plain_slope_draws_no_warning()
    {
        var prepared = Prepare(PublishedCases.Studies["G&L 2"]);
        var mean = Solve(prepared, 0, 1)[0];
        Assert.Empty(prepared.Solver.Warnings);
        Assert.Null(mean.SecondOpinion);
        Assert.Equal(("right", mean.Fs), mean.Faces!.Select(face => (face.Face, face.Fs)).Single());
    }

    [Fact]
    public void Each_face_has_its_own_factor()
    {
        var study = Section("[[0,5],[10,5],[40,15],[45,15],[65,5],[75,5]]") + Soil("sand", 20, 0, 30);
        var faces = AtMeans(study, Bishop, Few).Faces!;
        Assert.Equal(["left", "right"], faces.Select(face => face.Face));
        Expect.Near(3 * Tan30, faces[0].Fs, 0.5);
        Expect.Near(2 * Tan30, faces[1].Fs, 0.5);
    }

    private static PreparedScenario Prepare(string study, params string[] overrides) =>
        new(Load(study, [Bishop, Few, .. overrides]).Scenarios[0]);

    private static List<Outcome> Solve(PreparedScenario prepared, int first, int count)
    {
        var outcomes = new List<Outcome>();
        prepared.Solver.Solve(Enumerable.Range(first, count).Select(prepared.Realise), outcomes.Add, Expect.Token);
        return outcomes;
    }

    /// <summary>The first argument of the notice with this code, at any depth.</summary>
    private static double? FactorIn(Notice? notice, string code) =>
        notice?.Code == code
            ? (double)notice.Arguments[0]!
            : notice?.Arguments.OfType<Notice>().Max(inner => FactorIn(inner, code));
}
