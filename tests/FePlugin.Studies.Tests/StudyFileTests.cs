using System.Globalization;
using FePlugin.Exchange;
using FePlugin.Fields;
using FePlugin.Probability;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Scenarios;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public class StudyFileTests
{
    private const string Good = """
        format = 1
        [section]
        surface = [[0, 15], [12, 15], [32, 5], [52, 5]]
        base = 0
        element_size = 2
        [soils.clay]
        unit_weight = 20
        cohesion = { mean = 10, cov = 0.3 }
        friction = { mean = 20, cov = 0.1 }
        correlation = { model = "gaussian", fluctuation = [20, 4] }
        cross_correlation = { cohesion_friction = -0.5 }

        """;

    [Theory]
    [InlineData("cohesion =", "cohesoin =", "study.toml:8", "Did you mean `cohesion`?")]
    [InlineData("[section]", "[sektion]", "study.toml:2", "Did you mean `section`?")]
    [InlineData("cohesion_friction", "cohesion_fiction", "study.toml:11", "`cohesion_friction`")]
    [InlineData("format = 1", "samples = 5", "study.toml:1", "Move it under [sampling]")]
    [InlineData("[32, 5]", "[10, 5]", "study.toml:3", "turns back from (12, 15) to (10, 5)")]
    [InlineData("base = 0", "base = 6", "study.toml:3", "crosses the base")]
    [InlineData("mean = 10", "mean = -10", "study.toml:8", "0 or more")]
    [InlineData("mean = 20", "mean = 95", "study.toml:9", "from 0 to 85")]
    [InlineData("cov = 0.3", "cov = 30", "study.toml:8", "for 30 % write 0.3")]
    [InlineData("cov = 0.3", "cov = 0,3", "study.toml:8", "with a point: 0.3")]
    [InlineData("cov = 0.3", "cov = 0.3, sd = 3", "study.toml:8", "Keep one")]
    [InlineData("cov = 0.3", "cov = 2, distribution = \"beta\", min = 0, max = 20", "study.toml:8", "sd under 10")]
    [InlineData("= -0.5", "= -1.5", "study.toml:11", "from -1 to 1")]
    [InlineData("= 20\n", "= 20 kN/m3\n", "study.toml:7", "\"20 kN/m3\"")]
    [InlineData("= 20\n", "= \"20 kPa\"\n", "study.toml:7", "not a unit weight")]
    [InlineData("= 20\n", "= nan\n", "study.toml:7", "not a unit weight")]
    [InlineData("unit_weight = 20\n", "", "study.toml:6", "unit_weight is missing")]
    [InlineData("\"gaussian\"", "\"gausian\"", "study.toml:10", "`gaussian`")]
    [InlineData("\"gaussian\"", "gaussian", "study.toml:10", "in quotes")]
    [InlineData("fluctuation", "range", "study.toml:10", "`distance`")]
    [InlineData("base = 0", "base = 0\nbase = 1", "study.toml:5", "Keep one")]
    [InlineData("size = 2", "size = 0.001", "study.toml:5", "the limit is 200,000")]
    [InlineData("size = 2", "size = 500", "study.toml:5", "too large")]
    [InlineData("size = 2", "size = 0", "study.toml:5", "above 0")]
    [InlineData("size = 2", "size = 2\ntoe = [32, 12]", "study.toml:6", "not on the ground")]
    [InlineData("[soils.clay]", "[soils.clay]\nbottom = 3", "study.toml:6", "No soil fills")]
    [InlineData("format = 1", "format = 2", "study.toml:1", "newer FePlugin")]
    public void A_slip_gets_one_message_with_its_line_and_mend(string from, string to, string place, string says)
    {
        var fault = Assert.Single(
            Assert
                .Throws<InputException>(() =>
                    new SlopeModel(Load(Good.Replace(from, to, StringComparison.Ordinal)).Scenarios[0])
                )
                .Faults
        );
        Expect.Says(fault.ToString(), place + ":", says);
    }

    [Fact]
    public void All_faults_are_reported_in_one_pass() =>
        Assert.Equal(
            [12, 14, 15],
            Assert
                .Throws<InputException>(() => Load(Good + "ru = 2\n[sampling]\nsamples = 1.5\nsead = 3"))
                .Faults.Select(f => f.Place.Line)
        );

    [Fact]
    public void Zones_may_touch_but_not_overlap()
    {
        string Zones(int x) =>
            Good
            + Soil("a", 20, 5, 5, "polygon = [[0,0],[10,0],[10,4],[0,4]]")
            + Soil("b", 20, 5, 5, $"polygon = [[{x},0],[20,0],[20,4],[{x},4]]");
        Assert.Equal(3, Load(Zones(10)).Scenarios[0].Soils.Count);
        Expect.Says(
            Assert.Single(Assert.Throws<InputException>(() => Load(Zones(8))).Faults).ToString(),
            "study.toml:21",
            "overlaps one of a, over 8 m²"
        );
    }

    [Fact]
    public void Three_coefficients_that_cannot_all_hold_are_refused() =>
        Expect.Says(
            Assert
                .Throws<InputException>(() =>
                    Load(
                        Good,
                        "soils.clay.unit_weight.cov=0.05",
                        "soils.clay.cross_correlation={cohesion_friction=-0.9, unit_weight_cohesion=0.9, "
                            + "friction_unit_weight=0.9}"
                    )
                )
                .Message,
            "not positive semi-definite"
        );

    [Fact]
    public void Overrides_take_TOML_bare_words_and_units_in_any_culture()
    {
        CultureInfo.CurrentCulture = new("de-DE");
        var scenario = Load(
            Good,
            "soils.clay.cohesion.sd=2.5",
            "soils.clay.correlation.model=exponential",
            "soils.clay.correlation.distance=[\"10 ft\", 1]",
            "soils.clay.youngs_modulus=20 MPa"
        ).Scenarios[0];
        var soil = scenario.Soils[0].Soil;
        Assert.Equal(new LognormalMarginal(10, 2.5), soil.Properties[Property.Cohesion]);
        Assert.Equal(new Correlation(CorrelationModel.Exponential, 6.096, 2), soil.Correlation);
        Assert.Equal(20_000, soil.Mean(Property.YoungsModulus));
        Assert.Equal("2.5", scenario.Resolved["soils.clay.cohesion.sd"]);
        Expect.Says(
            Assert.Throws<InputException>(() => Load(Good, "sampling.sample=3")).Message,
            "--set sampling.sample=3",
            "`samples`"
        );
    }

    [Theory]
    [InlineData("[sweep]\n'soils.a.cohesion' = [{ mean = 10, cov = 0.1 }, 20]", 2)]
    [InlineData("[sweep]\n'soils.a.cohesion.cov' = [0.1, 0.2]", 1)]
    [InlineData("[[scenario]]\nset = { 'soils.a' = { unit_weight = 18, friction = 5, cohesion = 30 } }", 1)]
    public void A_flag_pins_its_key_whatever_a_scenario_replaces(string cases, int count) =>
        Assert.Equal(
            Enumerable.Repeat(4.0, count),
            Slopes
                .Load(PublishedCases.Studies["G&L 1"] + cases, "soils.a.cohesion.sd=4")
                .Scenarios.Select(s => s.Soils[0].Soil.Properties[Property.Cohesion].Sd)
        );

    [Theory]
    [InlineData("samples=20", "`sampling.samples`")]
    [InlineData("soils.caly.unit_weight=19", "`clay`")]
    public void A_misspelt_flag_gets_the_key_that_was_meant(string flag, string meant) =>
        Expect.Says(
            Assert
                .Single(
                    Assert
                        .Throws<InputException>(() =>
                            Load(Section(Bare) + Soil("clay", 20, 10, 20) + "[sampling]\nsamples = 5", flag)
                        )
                        .Faults
                )
                .ToString(),
            $"Did you mean {meant}"
        );

    [Theory]
    [InlineData("soils.a.cohesion=15000", "\"15000 Pa\"")]
    [InlineData("section.surface=[[0,18000],[20000,18000],[35000,8000]]", "millimetres")]
    public void A_probable_slip_of_unit_is_warned_of(string flag, string says) =>
        Expect.Says(Assert.Single(Load(PublishedCases.Studies["G&L 1"], flag).Scenarios[0].Warnings), says);

    [Fact]
    public void With_no_element_size_a_short_correlation_gets_thinner_elements()
    {
        var study = Good.Replace("element_size = 2\n", "", StringComparison.Ordinal);
        var (usual, fine) = (
            new SlopeModel(Load(study).Scenarios[0]),
            new SlopeModel(Load(study, "soils.clay.correlation.fluctuation=[20,1]").Scenarios[0])
        );
        Assert.InRange(fine.Mesh.Count, 2 * usual.Mesh.Count, 6000);
        Assert.Empty(fine.Warnings);
        Assert.Contains(
            new SlopeModel(Load(Good, "soils.clay.correlation.fluctuation=[20,1]").Scenarios[0]).Warnings,
            w => w.ToString().Contains("too large to follow its field", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Every_template_is_valid_and_draws_no_warning()
    {
        Assert.NotEmpty(Templates.All);
        foreach (var (name, _) in Templates.All)
        {
            using var scratch = new Scratch();
            Assert.Empty(new SlopeModel(Study.Load(Templates.Write(name, scratch.Folder)[0]).Scenarios[0]).Warnings);
        }
    }
}
