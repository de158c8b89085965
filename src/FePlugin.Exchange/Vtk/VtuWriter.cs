using System.Xml.Linq;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.Exchange.Vtk;

/// <summary>A mesh and its fields as a VTK unstructured grid in text, for ParaView.</summary>
internal sealed class VtuWriter(Mesh mesh)
{
    private readonly XElement pointData = new("PointData");
    private readonly XElement cellData = new("CellData");

    public void AddToElements(string name, IEnumerable<double> values) =>
        cellData.Add(Array("Float64", name, 1, values.Select(v => Numbers.Nine(v))));

    public void AddToNodes(string name, IEnumerable<double> values) =>
        pointData.Add(Array("Float64", name, 1, values.Select(v => Numbers.Nine(v))));

    public void AddToNodes(string name, IEnumerable<Point> vectors) => pointData.Add(Vectors(name, vectors));

    public void Write(Stream stream)
    {
        var end = 0;
        var connectivity = mesh.Elements.Select(e => string.Join(' ', e.Select(n => Numbers.Whole(n))));
        var offsets = mesh.Elements.Select(e => Numbers.Whole(end += e.Length));
        var cells = new XElement(
            "Cells",
            Array("Int32", "connectivity", 1, connectivity),
            Array("Int32", "offsets", 1, offsets),
            Array("UInt8", "types", 1, mesh.Elements.Select(CellType))
        );
        var piece = new XElement(
            "Piece",
            new XAttribute("NumberOfPoints", mesh.Nodes.Length),
            new XAttribute("NumberOfCells", mesh.Count),
            pointData,
            cellData,
            new XElement("Points", Vectors("position", mesh.Nodes)),
            cells
        );
        var file = new XElement(
            "VTKFile",
            new XAttribute("type", "UnstructuredGrid"),
            new XAttribute("version", "1.0"),
            new XAttribute("byte_order", "LittleEndian"),
            new XElement("UnstructuredGrid", piece)
        );
        Markup.Write(file, stream);
    }

    // VTK's numbers for a triangle and a quadrilateral, and then for their quadratic forms.
    private static string CellType(int[] nodes) =>
        nodes.Length switch
        {
            3 => "5",
            4 => "9",
            6 => "22",
            _ => "23",
        };

    private static XElement Vectors(string name, IEnumerable<Point> vectors) =>
        Array("Float64", name, 3, vectors.Select(v => Invariant($"{v.X:G12} {v.Y:G12} 0")));

    private static XElement Array(string type, string name, int components, IEnumerable<string> rows) =>
        new(
            "DataArray",
            new XAttribute("type", type),
            new XAttribute("Name", Markup.Legal(name)),
            new XAttribute("NumberOfComponents", components),
            new XAttribute("format", "ascii"),
            $"\n{string.Join('\n', rows)}\n"
        );
}
