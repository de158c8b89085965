using FePlugin.Exchange.Formats;

namespace FePlugin.Exchange.Tests.Abaqus;

/// <summary>Real decks, against the facts that a separate parser found in them.</summary>
public class SampleDeckTests
{
    [Theory]
    [InlineData("inp/triaxial_mc_cax4p.inp", 66, 50, 5000, 25, 50, "Material-1")]
    [InlineData("inp/pore_block_cpe8p.inp", 7701, 2500, 2500, 25, 25, "Material_1")]
    [InlineData("inp/dam_cpe8.inp", 397, 112, 464.47971, 11.6506, 11.9297, "concrete")]
    [InlineData("inp/mixed_cpe3_cpe4r.inp", 121, 95, 323.46331, 10, 10, "")]
    [InlineData("inp/translated_quadratic.inp", 11, 2, 2, 4.38333, 0.416667, "")]
    [InlineData("inp/cook_cpe6.inp", 1749, 830, 1440, 20.2667, 34.6667, "Material-1")]
    [InlineData("inp/gmsh_quads.inp", 9, 4, 100, 5, 5, "")]
    [InlineData(
        "inp/include/bilayer.inp",
        1358,
        403,
        0.0002500001,
        0.025,
        0.0025,
        "RubberMaterial VisualizationMaterial Material-2"
    )]
    [InlineData("fil/discontinuous_numbering_2D.inp", 6, 2, 200, 10, 5, "test-material")]
    [InlineData("fil/quad_CPE4.inp", 4, 1, 131.84, 6.5, 5.35, "test-material")]
    [InlineData("fil/tri_CPE3.inp", 3, 1, 65.92, 4.36667, 3.63333, "test-material")]
    public void A_deck_gives_its_facts(
        string file,
        int nodes,
        int elements,
        double area,
        double x,
        double y,
        string materials
    )
    {
        var facts = Inspection.Of(Needs.Shared($"samples/abaqus/{file}"));
        Assert.Equal(
            ("mesh", nodes, elements),
            ((string?)facts["kind"], (int)facts["nodes"]!, (int)facts["elements"]!)
        );
        Expect.Near(area, (double)facts["area"]!, 1e-5);
        Expect.Near(x, (double)facts["centroid"]![0]!, 1e-3);
        Expect.Near(y, (double)facts["centroid"]![1]!, 1e-3);
        Assert.Equal(materials, string.Join(' ', facts["materials"]!.AsArray().Select(name => (string?)name)));
    }

    [Theory]
    [InlineData("sorption_cpe8rp.inp", "*NGEN", "*NFILL", "*ELGEN")]
    [InlineData("loads_flows_cpe4p.inp", "*NGEN")]
    [InlineData("gbk_comment_no_solids.inp", "no 2D solid", "3 MASS", "9 SPRING2")]
    [InlineData("include/ElasticGelProps_upmu_quad8.inp", "no elements")]
    public void A_deck_is_refused_by_name(string file, params string[] named)
    {
        var path = Needs.Shared($"samples/abaqus/inp/{file}");
        Expect.Says(Assert.Throws<InputException>(() => Inspection.Of(path)).Message, named);
    }

    [Theory]
    [InlineData("dam_cpe8.inp", "along −x")]
    [InlineData("triaxial_mc_cax4p.inp", "axisymmetric")]
    public void A_deck_that_is_no_slope_says_why(string file, string why) =>
        Expect.Says(
            Assert.Single(MeshFormats.Read(Needs.Shared($"samples/abaqus/inp/{file}")).Objections).Problem,
            why
        );
}
