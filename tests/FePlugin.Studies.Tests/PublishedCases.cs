using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>The published slopes of docs/verification.md, as studies.</summary>
internal static class PublishedCases
{
    private const string Dam = "[[0,7.3],[33.5,7.3],[99.83,28.6],[107.13,28.6],[157.9,7.3],[191.4,7.3]]", Acads = "[[20,25],[30,25],[50,35],[70,35]]";
    private const string ThinLayer = "polygon = [[8,20],[36,6],[48,6],[52,10],[54,10],[48,4],[38,4],[6,20]]";

    public static Dictionary<string, string> Studies { get; } = new()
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
        ["G&L 6, full"] = Section(Dam) + Soil("a", 18.2, 13.8, 37) + Line("[[0,24.4],[86.75,24.4],[157.9,7.3],[191.4,7.3]]"),
        ["ACADS 1(a)"] = Section(Acads, 20) + Soil("a", 20, 3, 19.6),
        ["ACADS 1(c)"] = Section(Acads, 20) + Soil("c", 19.5, 7.2, 20) + Soil("a", 19.5, 0, 38, "bottom = [[30,25],[40,27],[50,29],[54,31],[70,31]]")
            + Soil("b", 19.5, 5.3, 23, "polygon = [[40,27],[50,29],[54,31],[70,31],[70,24],[52,24]]"),
        ["Cho, undrained"] = Section("[[0,10],[10,10],[20,5],[30,5]]") + Soil("a", 20, 23, 0),
        ["Cho, c-phi"] = Section("[[0,15],[10,15],[20,5],[30,5]]") + Soil("a", 20, 10, 30),
        ["Gu, dry"] = Section("[[0,30],[30,30],[53.835,10],[80,10]]") + Soil("a", 13, 50, 10),
    };

    /// <summary>Fredlund and Krahn's circle, in their feet and pounds.</summary>
    public static string FredlundKrahn(bool seam, double ru) =>
        Invariant($"[section]\nsurface = [['0 ft','60 ft'],['60 ft','60 ft'],['140 ft','20 ft'],['180 ft','20 ft']]\nbase = '{(seam ? 15 : 0)} ft'\n[solver.search]\ncircle = ['120 ft','90 ft','80 ft']\n")
        + Invariant($"[soils.a]\nunit_weight = '120 pcf'\ncohesion = '600 psf'\nfriction = 20\nru = {ru}\n")
        + (seam ? Invariant($"bottom = '16 ft'\n[soils.seam]\nunit_weight = '120 pcf'\ncohesion = 0\nfriction = 10\nru = {ru}\n") : "");
}
