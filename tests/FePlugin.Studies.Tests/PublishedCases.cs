using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>The published slopes of docs/verification.md, as studies.</summary>
internal static class PublishedCases
{
    private const string Dam = "[[0,7.3],[33.5,7.3],[99.83,28.6],[107.13,28.6],[157.9,7.3],[191.4,7.3]]",
        Acads = "[[20,25],[30,25],[50,35],[70,35]]";
    private const string ThinLayer = "polygon = [[8,20],[36,6],[48,6],[52,10],[54,10],[48,4],[38,4],[6,20]]";

    public static Dictionary<string, string> Studies { get; } =
        new()
        {
            ["G&L 1"] = Section(Bare) + Soil("a", 20, 10, 20),
            ["G&L 2"] = Section(Founded) + Soil("a", 20, 10, 20),
            ["G&L 3, 0.6"] = Section(Deep) + Soil("a", 20, 50, 0) + Soil("weak", 20, 30, 0, ThinLayer),
            ["G&L 3, 0.2"] = Section(Deep) + Soil("a", 20, 50, 0) + Soil("weak", 20, 10, 0, ThinLayer),
            ["G&L 4, 1"] = Section(Deep) + Soil("a", 20, 50, 0, "bottom = 10") + Soil("b", 20, 50, 0),
            ["G&L 4, 2"] = Section(Deep) + Soil("b", 20, 100, 0) + Soil("a", 20, 50, 0, "bottom = 10"),
            ["G&L 5, -0.2"] = Section(Bare) + Soil("a", 20, 10, 20) + Line(12),
            ["G&L 5, 0"] = Section(Bare) + Soil("a", 20, 10, 20) + Line(10),
            ["G&L 5, 0.7"] = Section(Bare) + Soil("a", 20, 10, 20) + Line(3),
            ["G&L 5, 1"] = Section(Bare) + Soil("a", 20, 10, 20) + Line(0),
            ["G&L 6, empty"] = Section(Dam) + Soil("a", 18.2, 13.8, 37),
            ["G&L 6, full"] =
                Section(Dam) + Soil("a", 18.2, 13.8, 37) + Line("[[0,24.4],[86.75,24.4],[157.9,7.3],[191.4,7.3]]"),
            ["ACADS 1(a)"] = Section(Acads, 20) + Soil("a", 20, 3, 19.6),
            ["ACADS 1(c)"] =
                Section(Acads, 20)
                + Soil("c", 19.5, 7.2, 20)
                + Soil("a", 19.5, 0, 38, "bottom = [[30,25],[40,27],[50,29],[54,31],[70,31]]")
                + Soil("b", 19.5, 5.3, 23, "polygon = [[40,27],[50,29],[54,31],[70,31],[70,24],[52,24]]"),
            ["Cho, undrained"] = Section("[[0,10],[10,10],[20,5],[30,5]]") + Soil("a", 20, 23, 0),
            ["Cho, c-phi"] = Section("[[0,15],[10,15],[20,5],[30,5]]") + Soil("a", 20, 10, 30),
            ["Gu, dry"] = Section("[[0,30],[30,30],[53.835,10],[80,10]]") + Soil("a", 13, 50, 10),
        };

    /// <summary>Celia et al.'s column of dry soil, wetted from the top for a day.</summary>
    public static string Celia { get; } =
        Section("[[0,1],[0.04,1]]")
        + "element_size = 0.01\n"
        + Soil(
            "a",
            20,
            10,
            30,
            Invariant($"permeability = '0.00922 cm/s'\ncompressibility = 0\nretention = {{ model = 'vgm', ")
                + Invariant($"a = {9.81 / 3.35}, n = 2, theta_s = 0.368, theta_r = 0.102 }}")
        )
        + "[water]\nmodel = 'transient'\ninitial_suction = 98.1\nduration = 1\nboundary = [{ line = "
        + "[[0,1],[0.04,1]], pressure_head = -0.75 }, { line = [[0,0],[0.04,0]], pressure_head = -10 }]";

    /// <summary>Clement et al.'s square dam with a seepage face.</summary>
    public static string Clement { get; } =
        Section("[[0,10],[10,10]]")
        + "element_size = 0.25\n"
        + Soil(
            "a",
            20,
            10,
            30,
            Invariant($"permeability = 1.1574e-5\nretention = {{ model = 'vgm', a = {9.81 / 0.64}, n = ")
                + Invariant($"4.65, theta_s = 0.46, theta_r = 0.01 }}")
        )
        + "[water]\nmodel = 'steady'\nfar_level = 2\nreservoir = { level = 10, side = 'left' }";

    /// <summary>
    /// A saturated strip with a permeability of 1e-6 m/s and an mv of 1e-4 /kPa, a day after the head at one end has
    /// gone from 5 to 7 m.
    /// </summary>
    public static string StepInHead(string more = "") =>
        Section("[[0,1],[100,1]]")
        + "element_size = 0.5\n"
        + Soil(
            "a",
            20,
            10,
            30,
            "permeability = 1e-6\n"
                + "retention = { model = 'vgm', a = 8, n = 1.6, theta_s = 0.4, theta_r = 0.05 }\n"
                + $"compressibility = 1e-4\n{more}"
        )
        + "[water]\nmodel = 'transient'\ninitial_level = 5\nduration = 1\nstep_scale = 0.3\nboundary = [{ line "
        + "= [[0,0],[0,1]], head = 7 }, { line = [[0,1],[100,1]], flux = 0 }]";

    /// <summary>
    /// Cho's slopes with random fields: the c-φ one with this cross-correlation, or else the undrained one.
    /// </summary>
    public static string Cho(double? cross) =>
        (
            cross is null
                ? Section("[[0,10],[10,10],[20,5],[30,5]]") + Soil("a", 20, "{ mean = 23, cov = 0.3 }", 0)
                : Section("[[0,15],[10,15],[20,5],[30,5]]")
                    + Soil(
                        "a",
                        20,
                        "{ mean = 10, cov = 0.3 }",
                        "{ mean = 30, cov = 0.2 }",
                        Invariant($"cross_correlation.cohesion_friction = {cross}")
                    )
        ) + "correlation = { model = 'exponential', distance = [20, 2] }\n";

    /// <summary>Fredlund and Krahn's circle, in their feet and pounds.</summary>
    public static string FredlundKrahn(bool seam, double ru) =>
        "[section]\n"
        + "surface = [['0 ft','60 ft'],['60 ft','60 ft'],['140 ft','20 ft'],['180 ft','20 ft']]\n"
        + Invariant($"base = '{(seam ? 15 : 0)} ft'\n[solver.search]\ncircle = ['120 ft','90 ft','80 ft']\n")
        + Invariant($"[soils.a]\nunit_weight = '120 pcf'\ncohesion = '600 psf'\nfriction = 20\nru = {ru}\n")
        + (
            seam
                ? Invariant(
                    $"bottom = '16 ft'\n[soils.seam]\nunit_weight = '120 pcf'\ncohesion = 0\nfriction = 10\nru = {ru}\n"
                )
                : ""
        );
}
