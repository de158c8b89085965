using FePlugin.Exchange;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>A transient that names no days is analysed when it is weakest.</summary>
public class StabilityDayTests
{
    private const string Bank = """
        [section]
        surface = [[0, 20], [18, 20], [38, 10], [55, 10]]
        base = 0
        [soils.silt]
        unit_weight = 19
        cohesion = { mean = 6, cov = 0.3 }
        friction = { mean = 21, cov = 0.1 }
        permeability = 1e-4
        retention = { model = "vgm", a = 8, n = 1.6, theta_s = 0.4, theta_r = 0.05 }
        [solver]
        kind = "bishop"
        search.surfaces = 600
        [water]
        model = "transient"
        initial_level = 10

        """;

    private const string Rise = Bank + "reservoir = { from = 10, to = 19, rate = 0.5 }";
    private const string Coarse = "section.element_size=2.5";

    [Fact]
    public void A_rise_is_weakest_on_the_way_and_its_end_can_be_asked_for()
    {
        var byDefault = AtMeans(Rise);
        Expect.Near(1.165, byDefault.Fs, 1);
        Assert.InRange(byDefault.Time!.Value, 2, 9);

        var atEnd = AtMeans(Rise, "water.stability_at=end");
        Expect.Near(1.470, atEnd.Fs, 1);
        Assert.Equal(18, atEnd.Time);
        Assert.Single(atEnd.History!);
    }

    // Each is weakest for a short while, far from any day that even spacing would choose.
    [Theory]
    [InlineData("[[0, 10], [400, 10], [409, 19], [3000, 19]]", "[400, 401, 402, 403, 404, 405, 406]")]
    [InlineData("[[0, 10], [20, 19], [700, 19], [700, 12], [3000, 12]]", "[700.1, 701, 702]")]
    public void A_short_event_in_a_long_record_is_found(string levels, string around)
    {
        var study = Bank + $"reservoir.levels = {levels}";
        var named = AtMeans(study, Coarse, $"water.stability_at={around}");
        var byDefault = AtMeans(study, Coarse);
        Assert.InRange(byDefault.Fs!.Value, 0, 1.01 * named.Fs!.Value);
        Assert.InRange(byDefault.Time!.Value - named.Time!.Value, -1, 1);
    }

    [Theory]
    [InlineData(0, "fem")]
    [InlineData(1, "spencer")]
    [InlineData(2, "bishop")]
    [InlineData(3, "bishop")]
    [InlineData(7, "bishop")]
    public void No_realisation_reads_one_percent_above_its_daily_analysis(int seed, string solver)
    {
        var scenario = new RandomTransient(seed).By(solver);
        var chosen = RandomTransient.Solve(new(scenario), samples: 2);
        var daily = RandomTransient.Solve(new(RandomTransient.Daily(scenario)), samples: 2);
        Assert.All(chosen.Zip(daily), pair => Assert.InRange(pair.First.Fs!.Value / pair.Second.Fs!.Value, 0.9, 1.01));
    }

    [Fact]
    public void Each_realisation_has_its_own_weakest_time_and_every_listed_day()
    {
        const string Varied = "soils.silt.permeability={ mean = 1e-5, cov = 1.5 }";
        var scenario = Load(Rise, Coarse, Varied).Scenarios[0];
        var prepared = new PreparedScenario(scenario);
        var together = RandomTransient.Solve(prepared, samples: 10);
        var listed = scenario.Water.Times;
        var between = together.FindAll(outcome => !listed.Contains(outcome.Time!.Value));
        Assert.True(between.DistinctBy(outcome => outcome.Time).Count() > 1);
        Assert.All(together, outcome =>
            Assert.Equal(listed.Length, outcome.History!.Count(day => day.Fs >= outcome.Fs))
        );

        // Alone it is the same, and its pictures have the water of that very time.
        var last = between[^1];
        var ground = prepared.Realise(last.Number);
        var alone = new PreparedScenario(scenario).Solver.Recall(new(last.Number, Status.Ok), ground)!;
        Assert.Equal((last.Fs, last.Time), (alone.Fs, alone.Time));
        var element = prepared.Model.ElementAt(new(30, 8));
        var pictured = prepared.Model.WaterOn(ground, last.Time)!;
        Assert.Equal(last.Water!.Pressure(element, new(30, 8)), pictured.Pressure(element, new(30, 8)));
    }

    [Fact]
    public void A_given_circle_is_analysed_when_it_is_weakest_itself()
    {
        var scenario = Load(Rise, Coarse, "solver.search.circle=[32, 26, 25]").Scenarios[0];
        var chosen = RandomTransient.Solve(new(scenario), samples: 0)[0];
        var daily = RandomTransient.Solve(new(RandomTransient.Daily(scenario)), samples: 0)[0];
        Expect.Near(daily.Fs!.Value, chosen.Fs, 0.3);
    }

    [Fact]
    public void Days_that_are_named_are_the_only_ones()
    {
        var outcome = AtMeans(Rise, Coarse, "water.stability_at=[15, 18]");
        Assert.Equal(15, outcome.Time);
        Assert.Equal(2, outcome.History!.Count);
    }

    [Theory]
    [InlineData("abaqus")]
    [InlineData("geostudio")]
    public void An_outside_program_is_given_days_that_hold_the_weakest(string solver)
    {
        var water = Load(Rise, Coarse, $"solver.kind={solver}").Scenarios[0].Water;
        Assert.False(water.SeeksWeakestTime);
        var days = string.Join(", ", water.Times.Select(day => Invariant($"{day}")));
        Expect.Near(1.165, AtMeans(Rise, $"water.stability_at=[{days}]").Fs, 1);
    }

    [Fact]
    public void A_word_that_is_no_day_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => Load(Rise, "water.stability_at=last"));
        Expect.Says(refusal.Message, "\"last\" is not a day", "\"end\"");
    }
}
