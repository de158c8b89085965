using System.Text;
using FePlugin.Exchange.Formats;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Tests.Results;

/// <summary>In each of these files node 1 moves by (−0.25, 0.5).</summary>
public sealed class SavedResultTests : IDisposable
{
    private const string FrdHead =
            "    1C\n    1PSTEP                         1           1           1\n -4  DISP        4    1\n",
        FrdEnd = "\n -3\n 9999\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.frd", FrdHead + " -1         1-2.50000E-01 5.00000E-01 0.00000E+00" + FrdEnd)]
    [InlineData("a.frd", FrdHead + " -1         1-2.50000E-0015.00000E-0010.00000E+000" + FrdEnd)]
    [InlineData(
        "a.dat",
        "\n displacements (vx,vy,vz) for set ALL and time  0.1000000E+01\n\n 1 -2.5E-01 5.0E-01 0.0E+00\n"
    )]
    [InlineData(
        "a.fil",
        "*I 19I 42000D 1.000000000000000D+00D 1.000000000000000D+00I 10I 10I 11I 11I 11*I\n"
            + " 15I 3101I 11D-2.500000000000000D-01D 5.000000000000000D-01*I 12I 42001\n"
    )]
    [InlineData("a.csv", "\"U:0\",\"U:1\",\"U:2\",\"Points:0\",\"Points:1\",\"Points:2\"\n-0.25,0.5,0,3,4,0\n")]
    [InlineData("a.csv", "node,x,y,U_0,U_1,U_2\n1,3,4,-0.25,0.5,0\n")]
    [InlineData("a.csv", "node,x,y,u1 (m),u2 (mm)\n1,3,4,-0.25,500\n")]
    public void Displacements_read_alike_however_they_are_saved(string name, string text)
    {
        foreach (
            var (encoding, end) in from encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode }
            from end in (string[])["\n", "\r\n", "\r", "  \n"]
            select (encoding, end)
        )
        {
            var results = ResultFormats.Read(
                scratch.Write(
                    name,
                    [.. encoding.Preamble, .. encoding.GetBytes(text.Replace("\n", end, StringComparison.Ordinal))]
                )
            );
            Assert.Equal(
                (false, (0, new Point(-0.25, 0.5))),
                (results.Truncated, results.Frames.Single().Moves.Single())
            );
        }
    }
}
