using FePlugin.Studies.Running;
using FePlugin.Studies.Solvers;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public class HardCaseTests
{
    [Fact]
    public void Rain_beside_obtuse_triangles_converges() => Assert.Equal(Status.Ok, Solve(RandomSlopes.Make(285).Study, 1).Status);

    [Fact]
    public void A_seam_with_no_effective_stress_gets_a_result() => Assert.True(Solve(RandomSlopes.Make(146).Study, 4).Failed);

    [Fact]
    public void Spencers_method_takes_no_false_root_under_a_strong_crust()
    {
        var study = RandomSlopes.Make(326).Study;
        Expect.Near(Solve(study, 9).Fs!.Value, Solve(study, 9, "solver.kind=spencer", "solver.search.surfaces=1500").Fs, 10);
    }

    [Fact]
    public void A_vertical_cut_nears_the_known_bounds_on_the_default_mesh()
    {
        // Limit analysis puts γH/c between 3.772 and 3.786 (Pastor et al. 2000).
        Expect.Near(3.78 * 50 / 200, AtMeans(Section("[[0,15],[20,15],[20,5],[35,5]]") + Soil("a", 20, 50, 0)).Fs, 2);
    }

    [Fact]
    public void The_finer_mesh_shows_about_half_the_error_of_a_coarse_one()
    {
        var coarse = Solve(Section("[[0,15],[20,15],[20,5],[35,5]]") + Soil("a", 20, 50, 0), 0, "section.element_size=2.5");
        Assert.InRange((coarse.Fs - coarse.FinerFs)!.Value / (coarse.Fs!.Value - 3.78 * 50 / 200), 0.3, 0.8);
    }

    private static Outcome Solve(string toml, int number, params string[] overrides)
    {
        var (prepared, outcomes) = (new PreparedScenario(Load(toml, overrides).Scenarios[0]), new List<Outcome>());
        prepared.Solver.Solve([prepared.Model.Realise(number)], outcomes.Add, Expect.Token);
        return Assert.Single(outcomes);
    }
}
