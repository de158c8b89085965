namespace FePlugin.Studies.Tests;

/// <summary>Problems of the Slide2 verification manual whose critical slip is not a plain, large circle.</summary>
internal static class SearchCases
{
    /// <summary>
    /// Problem 72, a dam with underseepage. Slide2 has 1.149 by Bishop's method, and RS2 0.95 to 1.1.
    /// </summary>
    public const string ToeSlip = """
        [section]
        surface = [["0 ft", "227 ft"], ["160 ft", "227 ft"], ["430 ft", "317 ft"], ["475 ft", "317 ft"], ["745 ft", "227 ft"], ["905 ft", "227 ft"]]
        base = "182 ft"
        [soils.shell]
        unit_weight = "125 pcf"
        cohesion = "0 psf"
        friction = 34
        bottom = "227 ft"
        permeability = "0.000167 ft/s"
        retention = { model = "vgm", a = 5, n = 3, theta_s = 0.4, theta_r = 0.05 }
        [soils.core]
        unit_weight = "122 pcf"
        cohesion = "100 psf"
        friction = 26
        polygon = [["397.5 ft", "227 ft"], ["440 ft", "312 ft"], ["465 ft", "312 ft"], ["507.5 ft", "227 ft"]]
        permeability = "1.67e-08 ft/s"
        retention = { model = "vgm", a = 5, n = 3, theta_s = 0.4, theta_r = 0.05 }
        [soils.clay]
        unit_weight = "123 pcf"
        cohesion = "0 psf"
        friction = 24
        bottom = "197 ft"
        permeability = "1.67e-07 ft/s"
        retention = { model = "vgm", a = 5, n = 3, theta_s = 0.4, theta_r = 0.05 }
        [soils.sand]
        unit_weight = "127 pcf"
        cohesion = "0 psf"
        friction = 32
        permeability = "1.67e-05 ft/s"
        retention = { model = "vgm", a = 5, n = 3, theta_s = 0.4, theta_r = 0.05 }
        [water]
        unit_weight = "62.4 pcf"
        model = "steady"
        reservoir.level = "302 ft"
        reservoir.side = "left"
        [[water.boundary]]
        line = [["745 ft", "227 ft"], ["905 ft", "227 ft"]]
        head = "227 ft"

        """;

    /// <summary>Problem 81, sand on clay. Slide2 has 1.155 at the surface, and 1.230 in the clay.</summary>
    public const string Sliver = """
        [section]
        surface = [["0 ft", "15 ft"], ["35 ft", "15 ft"], ["73 ft", "34 ft"], ["128 ft", "34 ft"]]
        base = "0 ft"
        [soils.sand]
        unit_weight = "124 pcf"
        cohesion = "0 psf"
        friction = 30
        bottom = "15 ft"
        [soils.clay]
        unit_weight = "98 pcf"
        cohesion = "500 psf"
        friction = 0

        """;

    /// <summary>Problem 75, the James Bay dyke. Slide2 has 1.468 on a circle.</summary>
    public const string FollowsBase = """
        [section]
        surface = [[-17, 31], [40, 31], [58, 25], [114, 25], [132, 19], [168, 19]]
        base = 0
        [soils.fill]
        unit_weight = 20
        cohesion = 0
        friction = 30
        bottom = 19
        [soils.crust]
        unit_weight = 20
        cohesion = 41
        friction = 0
        bottom = 15
        [soils.marine]
        unit_weight = 18.8
        cohesion = 34.5
        friction = 0
        bottom = 7
        [soils.lacustrine]
        unit_weight = 20.3
        cohesion = 31.2
        friction = 0

        """;

    /// <summary>Problem 7, ACADS 3(a). RS2 has 1.26 along the seam.</summary>
    public const string Seam = """
        [section]
        surface = [[20, 27.75], [43, 27.75], [67.5, 40], [84, 40]]
        base = 20
        [soils.upper]
        unit_weight = 18.84
        cohesion = 28.5
        friction = 20
        bottom = 27
        [soils.seam]
        unit_weight = 18.84
        cohesion = 0
        friction = 10
        bottom = 26.5
        [soils.lower]
        unit_weight = 18.84
        cohesion = 28.5
        friction = 20
        [water]
        model = "line"
        line = 26.5

        """;
}
