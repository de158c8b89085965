using FePlugin.Exchange;
using FePlugin.LimitEquilibrium;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Solvers.Slices;
using FePlugin.Water;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public class LimitEquilibriumTests
{
    private const string Bishop = "solver.kind=bishop",
        ChoField = "correlation = { model = 'exponential', distance = [20, 2] }\n";

    [Theory]
    [InlineData("G&L 1", "bishop", 1.378)]
    [InlineData("G&L 2", "bishop", 1.369)]
    [InlineData("G&L 6, empty", "bishop", 2.450)]
    [InlineData("G&L 6, full", "bishop", 1.908)]
    [InlineData("ACADS 1(a)", "bishop", 0.985)]
    [InlineData("ACADS 1(c)", "bishop", 1.401)]
    [InlineData("ACADS 1(c)", "spencer", 1.375)]
    [InlineData("ACADS 1(c)", "morgenstern-price", 1.382)]
    public void The_search_finds_the_published_factor(string name, string method, double expected) =>
        Expect.Near(expected, AtMeans(PublishedCases.Studies[name], $"solver.kind={method}").Fs, 1);

    [Theory]
    [InlineData(false, 0, 2.075, 2.073, 2.076)]
    [InlineData(false, 0.25, 1.759, 1.761, 1.764)]
    [InlineData(true, 0, 1.377, 1.373, 1.370)]
    [InlineData(true, 0.25, 1.124, 1.118, 1.118)]
    public void Fredlund_and_Krahns_circle(bool seam, double ru, double bishop, double spencer, double price) =>
        Assert.All(new[] { ("bishop", bishop), ("spencer", spencer), ("morgenstern-price", price) }, check =>
            Expect.Near(
                check.Item2,
                AtMeans(PublishedCases.FredlundKrahn(seam, ru), $"solver.kind={check.Item1}").Fs,
                seam ? 2 : 1
            )
        );

    [Theory]
    [InlineData("[37.369, 42.429, 27.429]", 1.158)]
    [InlineData("[40.256, 29.437, 24.437]", 1.178)]
    public void Chowdhury_and_Xus_circles(string circle, double expected) =>
        Expect.Near(
            expected,
            AtMeans(
                Section("[[0,15],[30,15],[55,25],[60,25],[80,15],[90,15]]", 5)
                    + Soil("fill", 20, 10, 12, "bottom = 15")
                    + Soil("clay", 18, 40, 0),
                Bishop,
                $"solver.search.circle={circle}"
            ).Fs,
            1
        );

    [Theory]
    [InlineData(null, 0.079, 0.091)]
    [InlineData(0.0, 0.0637, 0.073)]
    [InlineData(-0.5, 0.0171, 0.021)]
    public void Chos_probabilities_lie_between_his_and_the_check(double? cross, double published, double check)
    {
        const int Samples = 8000;
        var study = cross is null
            ? Section("[[0,10],[10,10],[20,5],[30,5]]") + Soil("a", 20, "{ mean = 23, cov = 0.3 }", 0, ChoField)
            : Section("[[0,15],[10,15],[20,5],[30,5]]")
                + Soil(
                    "a",
                    20,
                    "{ mean = 10, cov = 0.3 }",
                    "{ mean = 30, cov = 0.2 }",
                    ChoField + Invariant($"cross_correlation.cohesion_friction = {cross}")
                );
        var error = 3 * Math.Sqrt(check / Samples);
        Assert.InRange(
            Solve(study, Samples, Bishop, "solver.search.surfaces=1500").Outcomes.Count(o => o.Failed!.Value)
                / (double)Samples,
            published - error,
            check + error
        );
    }

    [Theory]
    [InlineData("Bishop", "0")]
    [InlineData("Bishop", "{ mean = 20, cov = 0.3 }")]
    [InlineData("Spencer", "{ mean = 20, cov = 0.3 }")]
    public void The_fast_search_finds_what_solving_every_surface_finds(string method, string friction)
    {
        var (prepared, outcomes) = Solve(
            Section(Founded) + Soil("a", 20, "{ mean = 25, cov = 0.5 }", friction, ChoField),
            40,
            $"solver.kind={method.ToLowerInvariant()}",
            "solver.search.surfaces=400"
        );
        Assert.All(outcomes, outcome =>
        {
            var model = prepared.Model;
            var slope = model.Cases.Of(prepared.Realise(outcome.Number), PoreWater.Dry);
            var loading = new Loader(model.Mesh, model.Columns, slope.Ground.UnitWeight).Of(slope);
            var factors = ((LemSolver)prepared.Solver).Set!.Surfaces.Select(s =>
                SliceEquilibrium.Factor(Enum.Parse<SliceMethod>(method), s, loading, slope.Strengths)
            );
            Expect.Near(factors.Where(double.IsFinite).Min(), outcome.Fs, 0.001);
        });
    }

    [Fact]
    public void Slices_and_finite_elements_agree_on_the_same_seepage()
    {
        var study =
            Section(Founded)
            + Soil("a", 20, 10, 20, "permeability = 1e-6\nretention = { model = 'vgm', a = 8, n = 1.6, theta_s = 0.4 }")
            + "[water]\nmodel = 'transient'\nsuction_strength = true\nstability_at = 3\nreservoir.levels = [[0, "
            + "13], [3, 8]]\n";
        Expect.Near(AtMeans(study).Fs!.Value, AtMeans(study, "solver.kind=spencer").Fs, 2);
    }

    [Fact]
    public void A_critical_circle_at_the_edge_of_the_search_draws_a_warning() =>
        Expect.Says(
            Assert.Single(
                Solve(
                    PublishedCases.Studies["G&L 2"],
                    0,
                    Bishop,
                    "solver.search.entry=[0, 4]",
                    "solver.search.exit=[25, 45]"
                ).Prepared.Solver.Warnings
            ),
            "edge of the search"
        );

    [Theory]
    [InlineData("entry = [-30, -10]", "is off the ground")]
    [InlineData("circle = [30, 60, 10]", "cuts no soil")]
    [InlineData("circle = [30, 60]", "[x, y, radius]")]
    [InlineData("lowest = 40", "No trial circle fits")]
    public void A_bad_search_gets_one_message(string search, string says) =>
        Expect.Says(
            Assert
                .Single(
                    Assert
                        .Throws<InputException>(() =>
                            AtMeans(PublishedCases.Studies["G&L 2"] + $"[solver.search]\n{search}", Bishop)
                        )
                        .Faults
                )
                .ToString(),
            "study.toml:",
            says
        );

    private static (PreparedScenario Prepared, List<Outcome> Outcomes) Solve(
        string toml,
        int samples,
        params string[] overrides
    )
    {
        var (prepared, outcomes) = (new PreparedScenario(Load(toml, overrides).Scenarios[0]), new List<Outcome>());
        prepared.Solver.Solve(Enumerable.Range(1, samples).Select(prepared.Realise), outcomes.Add, Expect.Token);
        return (prepared, outcomes);
    }
}
