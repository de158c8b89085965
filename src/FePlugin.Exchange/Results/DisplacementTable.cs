using System.Runtime.CompilerServices;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Results;

/// <summary>Reads a table of node, x, y and displacement, or a CAE report in CSV form.</summary>
internal static class DisplacementTable
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NodalResults Read(TextFile file)
    {
        var table = Table.Read(file);
        var (node, x, y, first, second, magnitude) = Columns(table);
        int? step = table.Find("step"),
            frameColumn = table.Find("frame"),
            instance = table.Find("partinstancename", "instance");
        var byComponents = first is not null && (second is not null || magnitude is null);
        var results = new NodalResults(file.Path)
        {
            Truncated = table.CutShort,
            MagnitudesOnly = !byComponents && magnitude is not null,
            OneComponent = magnitude is null && (first is null || second is null),
            Scale =
                x is { } along && along < table.Headings.Count && table.Headings[along].Unit is not null
                    ? table.Factor(along, Quantity.Length)
                    : null,
        };
        var (across, up) = (byComponents ? first : magnitude, byComponents || magnitude is null ? second : null);
        var name = "";

        // A unit is taken to hold for both columns of a pair, unless each names its own.
        double Ratio(int? column, int? other) =>
            column is { } one
            && other is { } two
            && table.Headings.Count > 0
            && table.Headings[one].Unit is { } unit
            && table.Headings[two].Unit is { } otherUnit
            && unit != otherUnit
                ? table.Factor(one, Quantity.Length) / table.Factor(two, Quantity.Length)
                : 1;
        var (yScale, upScale) = (Ratio(y, x), Ratio(up, across));
        for (var row = 0; row < table.Rows - (results.Truncated ? 1 : 0); row++)
        {
            if (
                row == 0
                || (step is { } s && !table.SameText(row, row - 1, s))
                || (frameColumn is { } f && !table.SameText(row, row - 1, f))
            )
                results.Frames.Add(
                    ReportReader.NewFrame(
                        step is null ? null : table.Text(row, step.Value),
                        frameColumn is null ? "" : table.Text(row, frameColumn.Value),
                        null
                    )
                );
            if (instance is { } i && (row == 0 || !table.SameText(row, row - 1, i)))
                name = table.Text(row, i);
            if (frameColumn is not null && table.Text(row, (across ?? up)!.Value) == "NoValue")
                continue;
            var place = results.Node(
                new Label(name, node is null ? results.Frames[^1].Moves.Count + 1 : (int)table.Number(row, node.Value))
            );
            if (x is not null && y is not null)
            {
                var position = new Point(table.Number(row, x.Value), yScale * table.Number(row, y.Value));
                if (
                    frameColumn is null
                    && step is null
                    && results.Positions[place] is { } earlier
                    && earlier != position
                )
                    throw new InputException(
                        table.PlaceOf(row),
                        $"Node {results.Labels[place]} is listed twice, at different places.",
                        "Give each node its own number, or add a column `instance`."
                    );
                results.Positions[place] = position;
            }

            results
                .Frames[^1]
                .Moves.Add(
                    (
                        place,
                        new(
                            across is null ? 0 : table.Number(row, across.Value),
                            up is null ? 0 : upScale * table.Number(row, up.Value)
                        )
                    )
                );
        }

        return results;
    }

    private static (int? Node, int? X, int? Y, int? First, int? Second, int? Magnitude) Columns(Table table)
    {
        const string Mend = "Name the columns node, x, y, u1 and u2; or give u for the magnitude.";
        if (table.Headings.Count == 0)
        {
            // With no header, only a first column of distinct whole numbers shows that it holds the nodes.
            var numbered =
                table.Columns is 4 or 5
                && Enumerable
                    .Range(0, table.Rows - (table.CutShort ? 1 : 0))
                    .Select(row => table.Number(row, 0))
                    .ToList()
                    is var firsts
                && firsts.All(double.IsInteger)
                && firsts.Distinct().Count() == firsts.Count;
            return !numbered
                    ? throw new InputException(
                        table.HeaderPlace,
                        "The table has no header, and is not node, x, y and displacement.",
                        Mend
                    )
                : table.Columns == 5 ? (0, 1, 2, 3, 4, null)
                : (0, 1, 2, null, null, 3);
        }

        var node = table.Find(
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
            "knoten"
        );
        int? x = table.Find(
                "x",
                "coordcoor1",
                "coor1",
                "coord1",
                "xcoord",
                "coordx",
                "xcoordinate",
                "points0",
                "x坐标"
            ),
            y = table.Find("y", "coordcoor2", "coor2", "coord2", "ycoord", "coordy", "ycoordinate", "points1", "y坐标");
        int? first = table.Find(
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
                "x位移"
            ),
            second = table.Find(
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
                "y位移"
            );
        var magnitude = table.Find(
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
            "verschiebung"
        );
        if (first is null && table.Find("u") is { } u && table.Find("v") is { } v)
            (first, second) = (u, v);

        // ParaView and numpy count components from 0, so that their U:1 is the vertical one.
        if (
            Array.Find(["u", "disp", "displacement", "displacements"], name =>
                table.Find(name + "0") is not null && table.Find(name + "1") is not null
            ) is
            { } vector
        )
            (first, second) = (table.Find(vector + "0"), table.Find(vector + "1"));
        return (first ?? second ?? magnitude) is null || (node is null && (x is null || y is null))
            ? throw new InputException(
                table.HeaderPlace,
                $"These are not nodal displacements: the columns are {Wording.List(table.Headings.Select(h => $"`{h.Text}`"), most: 8)}.",
                Mend
            )
            : (node, x, y, first, second, magnitude);
    }
}
