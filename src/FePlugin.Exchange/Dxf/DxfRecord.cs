using System.Text;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Dxf;

/// <summary>An entity or a table entry: the groups from one code 0 to the next.</summary>
internal sealed class DxfRecord(string type, Place place)
{
    public string Type { get; } = type;

    public Place Place { get; } = place;

    public List<Group> Groups { get; } = [];

    /// <summary>The vertices of a POLYLINE, or the entities of a BLOCK.</summary>
    public List<DxfRecord> Children => field ??= [];

    /// <summary>Its type and handle, by which a CAD program finds it.</summary>
    public string Title => Bytes(5).IsEmpty ? Type : $"{Type} {Encoding.Latin1.GetString(Bytes(5))}";

    public bool Has(int code) => IndexOf(code) >= 0;

    public ReadOnlySpan<byte> Bytes(int code) => IndexOf(code) is >= 0 and var i ? Groups[i].Bytes.Span : [];

    public double Number(int code, double otherwise = 0) =>
        IndexOf(code) is >= 0 and var i ? Checked(Groups[i]) : otherwise;

    public bool Flag(int code, int bits) => ((long)Number(code) & bits) != 0;

    /// <summary>The point whose x has this code.</summary>
    public Point Point(int code) => new(Number(code), Number(code + 10));

    public double Checked(Group group) =>
        Math.Abs(group.Number) < 1e15
            ? group.Number
            : throw Damaged(Invariant($"its group {group.Code} is not a usable number"));

    public InputException Damaged(string how) =>
        new(
            Place,
            $"The {Title} is damaged: {how}.",
            "Run AUDIT in the CAD program, or delete it, and save the drawing again."
        );

    private int IndexOf(int code)
    {
        for (var i = 0; i < Groups.Count; i++)
        {
            if (Groups[i].Code == code)
                return i;
        }

        return -1;
    }
}
