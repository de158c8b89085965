using FePlugin.Exchange.Tables;
using FePlugin.Notices;

namespace FePlugin.Exchange.Results;

/// <summary>Which column of a table of displacements holds what; null where there is none.</summary>
internal sealed record DisplacementColumns(int? Node, int? X, int? Y, int? U1, int? U2, int? Magnitude)
{
    private const string Mend = "Name the columns node, x, y, u1 and u2; or give u for the magnitude.";

    private static readonly string[] NodeNames =
    [
        "nodelabel",
        "node",
        "nodeid",
        "nodeno",
        "nodenumber",
        "label",
        "id",
        "nid",
        "n",
        "节点",
        "节点号",
        "节点编号",
        "knoten",
    ];

    private static readonly string[] XNames =
    [
        "x",
        "coordcoor1",
        "coor1",
        "coord1",
        "xcoord",
        "coordx",
        "xcoordinate",
        "points0",
        "x坐标",
    ];

    private static readonly string[] YNames =
    [
        "y",
        "coordcoor2",
        "coor2",
        "coord2",
        "ycoord",
        "coordy",
        "ycoordinate",
        "points1",
        "y坐标",
    ];

    private static readonly string[] U1Names =
    [
        "uu1",
        "u1",
        "ux",
        "dx",
        "d1",
        "dispx",
        "xdisp",
        "displacementx",
        "xdisplacement",
        "水平位移",
        "x位移",
    ];

    private static readonly string[] U2Names =
    [
        "uu2",
        "u2",
        "uy",
        "dy",
        "d2",
        "dispy",
        "ydisp",
        "displacementy",
        "ydisplacement",
        "竖向位移",
        "y位移",
    ];

    private static readonly string[] MagnitudeNames =
    [
        "umagnitude",
        "umag",
        "magnitude",
        "displacement",
        "totaldisplacement",
        "xydisplacement",
        "disp",
        "u",
        "位移",
        "总位移",
        "verschiebung",
    ];

    private static readonly string[] VectorNames = ["u", "disp", "displacement", "displacements"];

    /// <summary>Whether the magnitude is read, for want of both components.</summary>
    public bool MagnitudesOnly => Magnitude is not null && (U1 is null || U2 is null);

    public bool OneComponent => Magnitude is null && (U1 is null || U2 is null);

    /// <summary>The column that is read as a displacement's x.</summary>
    public int? Across => MagnitudesOnly ? Magnitude : U1;

    /// <summary>The column that is read as its y.</summary>
    public int? Up => MagnitudesOnly ? null : U2;

    public static DisplacementColumns Of(Table table) => table.Headings.Count == 0 ? ByPlace(table) : ByName(table);

    private static DisplacementColumns ByPlace(Table table)
    {
        if (table.Columns is not (4 or 5) || !StartsWithNodes(table))
            throw new InputException(
                table.HeaderPlace,
                "The table has no header, and is not node, x, y and displacement.",
                Mend
            );
        return table.Columns == 5
            ? new(Node: 0, X: 1, Y: 2, U1: 3, U2: 4, Magnitude: null)
            : new(Node: 0, X: 1, Y: 2, U1: null, U2: null, Magnitude: 3);
    }

    // With no header, only a first column of distinct whole numbers shows that it holds the nodes.
    private static bool StartsWithNodes(Table table)
    {
        var wholeRows = table.Rows - (table.CutShort ? 1 : 0);
        var firsts = Enumerable.Range(0, wholeRows).Select(row => table.Number(row, 0)).ToList();
        return firsts.All(double.IsInteger) && firsts.Distinct().Count() == firsts.Count;
    }

    private static DisplacementColumns ByName(Table table)
    {
        var found = new DisplacementColumns(
            Node: table.Find(NodeNames),
            X: table.Find(XNames),
            Y: table.Find(YNames),
            U1: table.Find(U1Names),
            U2: table.Find(U2Names),
            Magnitude: table.Find(MagnitudeNames)
        );
        if (found.U1 is null && table.Find("u") is { } u && table.Find("v") is { } v)
            found = found with { U1 = u, U2 = v };

        // ParaView and numpy count components from 0, so that their U:1 is the vertical one.
        bool CountsFromZero(string name) => table.Find(name + "0") is not null && table.Find(name + "1") is not null;
        if (Array.Find(VectorNames, CountsFromZero) is { } vector)
            found = found with { U1 = table.Find(vector + "0"), U2 = table.Find(vector + "1") };

        var hasMoves = (found.U1 ?? found.U2 ?? found.Magnitude) is not null;
        var hasNodes = found is { Node: not null } or { X: not null, Y: not null };
        if (hasMoves && hasNodes)
            return found;
        var headings = Wording.List(table.Headings.Select(heading => $"`{heading.Text}`"), most: 8);
        throw new InputException(
            table.HeaderPlace,
            $"These are not nodal displacements: the columns are {headings}.",
            Mend
        );
    }
}
