using FePlugin.Sliding;
using FePlugin.Studies.Results;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>
/// The built-in finite elements, against published values, independent calculations and closed forms.
/// </summary>
public class StrengthReductionTests
{
    [Theory]
    [InlineData("G&L 1", 1.378, "shallow")]
    [InlineData("G&L 2", 1.369, "shallow")]
    [InlineData("G&L 4, 1", 1.472, "deep")]
    [InlineData("G&L 4, 2", 2.023, "shallow")]
    [InlineData("G&L 5, -0.2", 1.85, null)]
    [InlineData("G&L 5, 0", 1.85, null)]
    [InlineData("G&L 5, 0.7", 1.3, null)]
    [InlineData("G&L 5, 1", 1.4, null)]
    [InlineData("G&L 6, empty", 2.450, null)]
    [InlineData("G&L 6, full", 1.908, null)]
    [InlineData("ACADS 1(a)", 0.985, "shallow")]
    [InlineData("ACADS 1(c)", 1.375, null)]
    [InlineData("Cho, undrained", 1.354, "deep")]
    [InlineData("Cho, c-phi", 1.204, "shallow")]
    [InlineData("Gu, dry", 1.599, "deep")]
    public void Associated_flow_is_within_three_percent_of_limit_equilibrium(
        string name,
        double reference,
        string? mode
    )
    {
        var outcome = AtMeans(PublishedCases.Studies[name]);
        Expect.Near(reference, outcome.Fs, 3);
        if (mode is not null)
            Assert.Equal(mode, outcome.Mass!.Mode!.Value.Word());
    }

    [Theory]
    [InlineData("G&L 3, 0.6", 1.33, 1.43)]
    [InlineData("G&L 3, 0.2", 0.44, 0.52)]
    public void A_thin_weak_layer_takes_over_the_slip(string name, double low, double high) =>
        Assert.InRange(AtMeans(PublishedCases.Studies[name]).Fs!.Value, low, high);

    [Theory]
    [InlineData("G&L 1", 1.340, 0.6)]
    [InlineData("G&L 2", 1.348, 1)]
    [InlineData("G&L 4, 1", 1.449, 1.25)]
    [InlineData("G&L 4, 2", 2.035, 1.25)]
    [InlineData("Cho, undrained", 1.332, 0.65)]
    [InlineData("Cho, c-phi", 1.137, 0.6)]
    public void Non_associated_flow_is_within_two_percent_of_Smith_and_Griffiths(
        string name,
        double reference,
        double size
    ) =>
        Expect.Near(
            reference,
            AtMeans(
                PublishedCases.Studies[name],
                "solver.flow=non-associated",
                Invariant($"section.element_size={size}")
            ).Fs,
            2
        );

    [Fact]
    public void The_two_methods_agree_when_soil_dilates_at_its_friction_angle()
    {
        string[] coarse = ["section.element_size=1", "soils.a.dilation=30"];
        var associated = AtMeans(PublishedCases.Studies["Cho, c-phi"], coarse).Fs!.Value;
        Expect.Near(
            associated,
            AtMeans(PublishedCases.Studies["Cho, c-phi"], [.. coarse, "solver.flow=non-associated"]).Fs,
            1.5
        );
        Expect.Near(
            associated,
            AtMeans(PublishedCases.Studies["Cho, c-phi"], [.. coarse, "solver.flow=davis"]).Fs,
            1e-6
        );
    }

    [Fact]
    public void With_no_dilation_Davis_follows_from_the_associated_factor()
    {
        var associated = AtMeans(PublishedCases.Studies["Cho, c-phi"]).Fs!.Value;
        Expect.Near(
            Math.Sqrt(associated * associated - 1.0 / 3),
            AtMeans(PublishedCases.Studies["Cho, c-phi"], "solver.flow=davis").Fs,
            0.3
        );
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_slope_on_a_foundation_of_the_same_soil_fails_at_the_toe_on_any_mesh(double size)
    {
        var mass = AtMeans(PublishedCases.Studies["G&L 2"], Invariant($"section.element_size={size}")).Mass!;
        Assert.Equal(FailureMode.Shallow, mass.Mode);
        Assert.Equal(32, mass.Slips[0][^1].X, 1.0);
    }

    [Fact]
    public void The_downstream_face_of_the_dam_fails() =>
        Assert.InRange(AtMeans(PublishedCases.Studies["G&L 6, full"]).Mass!.Slips[0][0].X, 95, 110);

    [Fact]
    public void A_mirrored_slope_in_survey_coordinates_gives_the_same_answer()
    {
        var right = AtMeans(PublishedCases.Studies["Gu, dry"]);
        var left = AtMeans(
            Section("[[500000,1030],[499970,1030],[499946.165,1010],[499920,1010]]", 1000) + Soil("a", 13, 50, 10)
        );
        Expect.Near(right.Fs!.Value, left.Fs, 1e-3);
        Expect.Near(right.Mass!.Volume, left.Mass!.Volume, 1e-2);
        Assert.Equal(right.Mass.Mode, left.Mass.Mode);
    }

    [Fact]
    public void Pore_pressure_by_ru_lowers_FS_as_in_Fredlund_and_Krahn()
    {
        // Their circle is near the critical one: Spencer's method gives 2.073 dry and 1.761 at ru = 0.25.
        var study =
            Section("[[0,18.288],[18.288,18.288],[42.672,6.096],[54.864,6.096]]") + Soil("a", 18.85, "\"600 psf\"", 20);
        Expect.Near(1.761 / 2.073, AtMeans(study, "soils.a.ru=0.25").Fs / AtMeans(study).Fs, 1.5);
    }

    [Theory]
    [InlineData(15, 1.623, 1.418)]
    [InlineData(25, 2.646, 1.046)]
    public void Standing_water_holds_the_face_up_as_Bishop_finds(double level, double loaded, double unloaded)
    {
        // From an independent calculation by simplified Bishop, with the 3 % that the elements are allowed beside
        // limit equilibrium on the published slopes.
        var study = PublishedCases.Studies["Gu, dry"] + Line(level);
        Expect.Near(loaded, AtMeans(study).Fs, 3);
        Expect.Near(unloaded, AtMeans(study, "water.load=false").Fs, 3);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("[water]\nline = 30", 1)]
    [InlineData("ru = 0.2", 1 - 0.2 * 1.25)]
    public void Sand_ravels_at_the_factor_of_an_infinite_slope(string water, double share)
    {
        var outcome = AtMeans(Section(Founded) + Soil("sand", 20, 0, 35, water));
        Expect.Near(share * Math.Tan(double.DegreesToRadians(35)) / 0.5, outcome.Fs, 2);
        Assert.True(outcome.Ravels);
    }

    [Fact]
    public void A_vertical_cut_lies_near_its_known_stability_number() =>
        Expect.Near(
            3.776 * 50 / (20 * 10),
            AtMeans(Section("[[0,20],[20,20],[20,10],[40,10]]") + Soil("a", 20, 50, 0)).Fs,
            3
        );

    [Theory]
    [InlineData(20, 0)]
    [InlineData(0, 30)]
    [InlineData(5, 30)]
    public void Level_ground_is_above_range(double cohesion, double friction)
    {
        var outcome = AtMeans(Section("[[0,10],[40,10]]") + Soil("a", 20, cohesion, friction) + Line(8));
        Assert.Equal((Status.AboveRange, null, false), (outcome.Status, outcome.Fs, outcome.Failed));
    }

    [Theory]
    [InlineData(0, 30)]
    [InlineData(0.5, 0)]
    public void A_face_that_cannot_stand_is_below_range(double cohesion, double friction)
    {
        var outcome = AtMeans(Section("[[0,20],[20,20],[20,10],[40,10]]") + Soil("a", 20, cohesion, friction));
        Assert.Equal((Status.BelowRange, null, true), (outcome.Status, outcome.Fs, outcome.Failed));
    }
}
