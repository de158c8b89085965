using FePlugin.Actions;
using FePlugin.Cases;
using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Strength;
using FePlugin.Studies.Models;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Results;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Solvers.Elements;
using FePlugin.Studies.Solvers.Slices;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>Loads and strength models that no solver has heard of, defined here and taken through each.</summary>
public class CaseTests
{
    private const string Level = "[[0,6],[12,6]]",
        OnCircle = "solver.search.circle=[24, 24, 22]";
    private const double Su = 40,
        Radius = 22,
        Centre = 24;

    private static readonly string Clay = Section(Founded) + Soil("a", 20, Su, 0);

    // Where that circle meets the crest and the ground beyond the toe.
    private static readonly double Entry = Centre - Math.Sqrt(Radius * Radius - 9 * 9),
        Exit = Centre + Math.Sqrt(Radius * Radius - 19 * 19);

    public static TheoryData<string> Slices => ["bishop", "spencer", "morgenstern-price"];

    public static TheoryData<string> Families => ["fem", "bishop"];

    // With no friction, FS is the ratio of two moments about the centre. Slices stand for the arc by 40 chords or more,
    // hence the tolerance.
    [Theory]
    [MemberData(nameof(Slices))]
    public void A_surcharge_and_a_sideways_force_add_their_moments_on_a_circle(string method)
    {
        var resisting = Resisting(_ => Su);
        double Factor(IAction action) => FactorOf(Model(Clay, Adding(_ => action), $"solver.kind={method}", OnCircle));
        var ofStrip = 60 * (10.9 - 5.3) * (Centre - (5.3 + 10.9) / 2);
        Expect.Near(resisting / (Driving(kh: 0) + ofStrip), Factor(new Strip(5.3, 10.9, 60)), 0.2);
        Expect.Near(resisting / Driving(kh: 0.15), Factor(new Sideways(0.15 * 20)), 0.2);
    }

    [Theory]
    [InlineData("associated")]
    [InlineData("non-associated")]
    public void Finite_elements_find_Prandtls_bearing_capacity(string flow)
    {
        // Half of a strip 4 m wide. The mesh is not graded at its edge, hence the tolerance.
        var strip = Adding(_ => new Strip(0, 2, (2 + Math.PI) * Su));
        var model = Model(
            Section(Level) + Soil("a", 20, Su, 0),
            strip,
            $"solver.flow={flow}",
            "section.element_size=0.25"
        );
        Expect.Near(1, FactorOf(model), 3);
    }

    [Fact]
    public void Slices_find_Felleniuss_bearing_capacity()
    {
        // The best circle has its centre over the strip's edge, and gives the least of 4θ/sin²θ, which is 5.52.
        var strip = Adding(_ => new Strip(3, 5, 5.52 * Su));
        string[] search = ["solver.kind=bishop", "solver.search.entry=[2, 4]", "solver.search.exit=[6, 9]"];
        Expect.Near(1, FactorOf(Model(Section(Level) + Soil("a", 20, Su, 0), strip, search)), 1);
    }

    [Theory]
    [InlineData("fem", 10)]
    [InlineData("fem", 0)]
    [InlineData("bishop", 10)]
    [InlineData("spencer", 10)]
    [InlineData("morgenstern-price", 10)]
    public void A_sideways_force_is_the_same_as_tilting_the_slope(string method, double cohesion)
    {
        // The two have different meshes and trial circles, and their slices lean differently.
        const double Kh = 0.15;
        Point[] upright = [new(0, 15), new(12, 15), new(32, 5), new(52, 5)];
        var turned = upright.Select(p => p.Rotated(-double.RadiansToDegrees(Math.Atan(Kh))));
        var surface = $"[{string.Join(',', turned.Select(p => Invariant($"[{p.X},{p.Y}]")))}]";
        var tilted = Section(surface, -6) + Soil("a", 20 * Math.Sqrt(1 + Kh * Kh), cohesion, 30);
        var shaken = Model(
            Section(Founded) + Soil("a", 20, cohesion, 30),
            Adding(_ => new Sideways(Kh * 20)),
            $"solver.kind={method}"
        );
        Expect.Near(AtMeans(tilted, $"solver.kind={method}").Fs!.Value, FactorOf(shaken), 1.5);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_load_that_differs_between_realisations_is_never_taken_from_the_one_before(string method)
    {
        // They share every array and their water, and are enough to use each lane more than once.
        var model = Model(
            Clay,
            Adding(ground => new Strip(2, 12, 20 * (ground.Number % 3))),
            $"solver.kind={method}",
            "section.element_size=2"
        );
        var factors = Solve(model, Enumerable.Range(1, 20).Select(number => model.Ground.Draw(number, [])))
            .ConvertAll(o => o.Fs!.Value);
        double Alone(int number) => Solve(model, [model.Ground.Draw(number, [])])[0].Fs!.Value;
        double[] alone = [Alone(1), Alone(2), Alone(3)];
        Assert.True(alone[1] < alone[0] && alone[0] < alone[2]);
        Assert.Equal(factors.Select((_, i) => alone[i % 3]), factors);
    }

    [Fact]
    public void Loads_and_water_are_shared_by_the_values_of_unit_weights()
    {
        var model = Model(Section(Founded) + Soil("a", 20, 10, 20, "ru = 0.2"), cases => cases);
        SlopeCase CaseOf(Realisation ground) => model.Cases.Of(ground, model.WaterOn(ground, null)!);
        var means = model.Ground.AtMeans;
        Assert.True(CaseOf(With(means, Property.UnitWeight, _ => 20)).IsLoadedAs(CaseOf(means)));
        Assert.False(CaseOf(With(means, Property.UnitWeight, _ => 21)).IsLoadedAs(CaseOf(means)));
    }

    [Fact]
    public void What_a_solver_cannot_honour_it_refuses_by_name()
    {
        var level = Model(
            Section(Level) + Soil("a", 20, Su, 0),
            Adding(ground => new Strip(3, 5, ground.Number)),
            "solver.kind=bishop"
        );
        Assert.Equal(Status.AboveRange, Solve(level, [level.Ground.AtMeans])[0].Status);
        Expect.Says(
            Assert.Throws<ModelException>(() => Solve(level, [level.Ground.Draw(1, [])])).Message,
            "`strip` loads level ground"
        );
        Expect.Says(
            Assert.Throws<ModelException>(() => FactorOf(Model(Clay, Adding(_ => new Anchor())))).Message,
            "`anchor`"
        );
    }

    [Theory]
    [InlineData("abaqus")]
    [InlineData("calculix")]
    [InlineData("geostudio")]
    public void An_outside_program_refuses_what_its_writer_does_not_know(string kind)
    {
        string Refusal(Func<CaseMaker, CaseMaker> change)
        {
            var model = Model(Clay, change, $"solver.kind={kind}");
            return Assert.Throws<InputException>(() => ((ExternalSpec)model.Scenario.Solver).Jobs(model)).Message;
        }

        Expect.Says(Refusal(Adding(_ => new Strip(3, 5, 10))), "`strip` cannot be written");
        Expect.Says(Refusal(Using(new WithDepth())), "strength model of a cannot be written");
    }

    [Theory]
    [MemberData(nameof(Slices))]
    public void Slices_take_a_strength_that_grows_with_depth(string method)
    {
        // Each element has the strength of its centroid, hence the tolerance.
        var model = Model(Clay, Using(new WithDepth()), $"solver.kind={method}", OnCircle, "section.element_size=0.5");
        Expect.Near(Resisting(WithDepth.AtLevel) / Driving(kh: 0), FactorOf(model), 0.5);
    }

    [Theory]
    [InlineData("associated")]
    [InlineData("non-associated")]
    public void Finite_elements_take_a_model_as_they_would_its_values(string flow)
    {
        string[] settings = [$"solver.flow={flow}", "section.element_size=2"];
        var plain = Model(Clay, cases => cases, settings);
        var written = With(plain.Ground.AtMeans, Property.Cohesion, e => WithDepth.AtLevel(plain.Mesh.Centroids[e].Y));

        // The two differ in their metric, and so by what the stopping rule leaves.
        Expect.Near(Solve(plain, [written])[0].Fs!.Value, FactorOf(Model(Clay, Using(new WithDepth()), settings)), 0.5);
    }

    [Fact]
    public void A_model_may_ask_for_the_effective_overburden()
    {
        var model = Model(Section(Level) + Soil("a", 20, Su, 0) + Line(9), Using(new Ratio(0.25)));
        var strengths = model.Cases.Of(model.Ground.AtMeans, model.Water.AtMeans.States[0]).Strengths;
        foreach (var (e, centroid) in model.Mesh.Centroids.Index())
            Assert.Equal(0.25 * (20 - 9.81) * (6 - centroid.Y), strengths[e].Cohesion, tolerance: 1e-9);
    }

    [Fact]
    public void Strength_and_water_follow_the_soils_of_the_realisation()
    {
        var study = Section(Founded) + Soil("a", 20, Su, 0, "bottom = 8") + Soil("b", 20, Su, 0, "ru = 0.5");
        var model = Model(study, cases => cases with { StrengthModels = [new MohrCoulomb(), new WithDepth()] });
        var allB = Moved(model);
        var slope = model.Cases.Of(allB, model.WaterOn(allB, null)!);
        var top = model.ElementAt(new(1, 14));
        Assert.Equal(WithDepth.AtLevel(model.Mesh.Centroids[top].Y), slope.Strengths[top].Cohesion);
        Assert.Equal(0.5 * 20, slope.Water.Pressure(top, new(1, 14)), tolerance: 1e-9);
    }

    [Fact]
    public void Seepage_refuses_a_realisation_whose_soils_have_moved()
    {
        const string Flow = "permeability = 1e-6\nretention = { model = 'vgm', a = 8, n = 1.6, theta_s = 0.4 }\n";
        var soils = Soil("a", 20, Su, 0, Flow + "bottom = 8") + Soil("b", 20, Su, 0, Flow);
        var model = Model(Section(Founded) + soils + "[water]\nmodel = 'steady'\nfar_level = 10\n", cases => cases);
        Expect.Says(Assert.Throws<ModelException>(() => model.Water.Wet(Moved(model))).Message, "moves a boundary");
    }

    private static Func<CaseMaker, CaseMaker> Adding(Func<Realisation, IAction> action) =>
        cases => cases with { ActionsOn = (ground, water) => [.. ActionList.On(ground, water), action(ground)] };

    private static Func<CaseMaker, CaseMaker> Using(IStrengthModel strength) =>
        cases => cases with { StrengthModels = [strength] };

    private static SlopeModel Model(string toml, Func<CaseMaker, CaseMaker> change, params string[] overrides)
    {
        var scenario = Load(toml, overrides).Scenarios[0];
        return new(scenario) { Cases = change(new SlopeModel(scenario).Cases) };
    }

    private static List<Outcome> Solve(SlopeModel model, IEnumerable<Realisation> realisations)
    {
        ISolver solver = model.Scenario.Solver is FemSpec fem
            ? new FemSolver(model, fem.Flow, fem.Refines)
            : new LemSolver(model, (LemSpec)model.Scenario.Solver);
        var outcomes = new List<Outcome>();
        solver.Solve(realisations, outcomes.Add, Expect.Token);
        return [.. outcomes.OrderBy(outcome => outcome.Number)];
    }

    private static double FactorOf(SlopeModel model) => Solve(model, [model.Ground.AtMeans])[0].Fs!.Value;

    private static double[][] ValuesOf(Realisation ground) =>
        [.. Property.All.DistinctBy(p => p.Slot).OrderBy(p => p.Slot).Select(p => ground[p])];

    private static Realisation With(Realisation ground, Property property, Func<int, double> value)
    {
        var values = ValuesOf(ground);
        values[property.Slot] = [.. Enumerable.Range(0, ground.Soils.Length).Select(value)];
        return ground.With(values);
    }

    /// <summary>A ground in which the second soil has taken the place of the first.</summary>
    private static Realisation Moved(SlopeModel model) =>
        new(1, ValuesOf(model.Ground.AtMeans)) { Soils = [.. Enumerable.Repeat(1, model.Mesh.Count)] };

    private static double Arc(double x) => Centre - Math.Sqrt(Radius * Radius - (x - Centre) * (x - Centre));

    private static double OverSlip(Func<double, double> perMetre) =>
        (Exit - Entry)
        * Enumerable.Range(0, 10_000).Average(i => perMetre(double.Lerp(Entry, Exit, (i + 0.5) / 10_000)));

    private static double Resisting(Func<double, double> strengthAtLevel) =>
        OverSlip(x => strengthAtLevel(Arc(x)) * Radius * Radius / (Centre - Arc(x)));

    private static double Driving(double kh) =>
        OverSlip(x =>
        {
            var top = Math.Clamp(15 - (x - 12) / 2, 5, 15);
            return 20 * (top - Arc(x)) * (Centre - x + kh * (Centre - (top + Arc(x)) / 2));
        });

    private sealed record Strip(double From, double To, double Pressure) : ITraction
    {
        public string Name => "strip";

        public Point Traction(double left, double right) =>
            new(0, -Pressure * Math.Max(0, Math.Min(right, To) - Math.Max(left, From)));
    }

    private sealed record Sideways(double Force) : IBodyForce
    {
        public string Name => "sideways";

        public Point BodyForce(int element, Point point) => new(Force, 0);
    }

    private sealed record Anchor : IAction
    {
        public string Name => "anchor";
    }

    private sealed record WithDepth : IStrengthModel
    {
        public static double AtLevel(double y) => 25 + 3 * (15 - y);

        public ShearStrength At(GroundState state, int element) => new(AtLevel(state.Position(element).Y));
    }

    private sealed record Ratio(double OfOverburden) : IStrengthModel
    {
        public ShearStrength At(GroundState state, int element) =>
            new(OfOverburden * state.EffectiveOverburden(element));
    }
}
