using System.Text;
using FePlugin.Exchange.Formats;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Tests.Abaqus;

public sealed class DeckMeshTests : IDisposable
{
    private const string Square = """
        *Node
        1, 0., 0.
        2, 2.
        3, 2., 1.D0
        4, , 1.
        *Element, type=CPE4R
        7, 1, 2,
        3, 4
        *Elset, elset="soft 黏土", gen
        7, 7

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("gb18030", "\r\n")]
    [InlineData("utf-8", "\r")]
    public void A_deck_reads_the_same_in_any_encoding(string name, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var imported = MeshFormats.Read(
            scratch.Write(
                "a.INP",
                [.. encoding.GetPreamble(), .. encoding.GetBytes(Square.ReplaceLineEndings(lineEnd))]
            )
        );
        Assert.Equal(2, imported.AreaOf(imported.Regions["SOFT 黏土"]));
    }

    [Fact]
    public void Instances_are_shifted_then_turned_and_keep_their_own_sets()
    {
        var imported = MeshFormats.Read(
            scratch.Write(
                "a.inp",
                $"""
                *Part, name=P
                {Square}*End Part
                *Assembly, name=A
                *Instance, name=One, part=P
                *End Instance
                *Instance, name=Two, part=P
                10., 0., 0.
                10., 0., 0., 10., 0., 1., 90.
                *End Instance
                *Elset, elset=Both, instance=One
                7,
                *Elset, elset=Both
                Two.7
                *End Assembly
                """
            )
        );
        Assert.Equal([new Point(1, 0.5), new Point(9.5, 1)], imported.Mesh.Centroids);
        Assert.Equal([1], imported.Regions["Two.soft 黏土"]);
        Assert.Equal([0, 1], imported.Regions["both"]);
    }

    [Fact]
    public void Clockwise_and_collapsed_elements_are_put_right()
    {
        var mesh = MeshFormats.Read(scratch.Write("a.inp", Square + "*ELEMENT,TYPE=CPE4\n8,1,4,3,2\n9,1,2,3,3\n")).Mesh;
        Assert.Equal([2, 2, 1], mesh.Areas);
        Assert.Equal([0, 1, 2], mesh.Elements[2]);
    }

    [Theory]
    [InlineData("*Element, type=CPE4\n8, 1, 2, 3, 99", "a.inp:12", "node 99")]
    [InlineData("*Element, type=CPE8\n8, 1, 2, 3, 4", "a.inp:12", "CPE8 has 8")]
    [InlineData("*Node\n5, 1;5, 2", "a.inp:12", "`1;5` is not a number")]
    [InlineData("*Node\n5, <width>, 2", "a.inp:12", "*PARAMETER")]
    [InlineData("*Include, input=a.inp", "a.inp:11", "includes itself")]
    [InlineData("*Include, input=gone.inp", "a.inp:11", "does not exist")]
    [InlineData("*Elset, elset=X, generate\n1, 2000000000", "a.inp:12", "GENERATE")]
    [InlineData("*System\n5., 0., 0.", "a.inp:11", "*SYSTEM")]
    public void A_fault_is_named_with_its_line(string more, string place, string cause) =>
        Expect.Says(
            Assert.Throws<InputException>(() => MeshFormats.Read(scratch.Write("a.inp", Square + more))).Message,
            place,
            cause
        );
}
