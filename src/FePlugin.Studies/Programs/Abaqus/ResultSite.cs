using System.Runtime.InteropServices;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Sliding;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>
/// The mesh that an external solver's displacements belong to, made ready for finding sliding masses. Jobs on one mesh
/// share it.
/// </summary>
internal sealed class ResultSite
{
    private readonly Point[] givenNodes;
    private readonly int[][] givenElements;
    private readonly double? givenScale;

    /// <summary>Prepares a mesh.</summary>
    /// <param name="nodes">In the file's units.</param>
    /// <param name="elements">Empty to triangulate the nodes.</param>
    /// <param name="scale">Metres in one of those units; if null, 1, or whatever fits the model.</param>
    /// <param name="model">The study's slope, if there is one. It gives the toes and the soils.</param>
    public ResultSite(Point[] nodes, int[][] elements, double? scale, SlopeModel? model)
    {
        (givenNodes, givenElements, givenScale) = (nodes, elements, scale);
        var width = Box.Around(elements.Length > 0 ? elements.SelectMany(e => e).Select(n => nodes[n]) : nodes).Width;
        scale ??= model is null
            ? 1
            : Quantity
                .Length.Units.Select(unit => Quantity.Length.FactorOf(unit)!.Value)
                .MinBy(factor => Math.Abs(Math.Log(factor * width / model.Mesh.Bounds.Width)));
        var metres = Array.ConvertAll(nodes, node => scale.Value * node);
        var mesh =
            elements.Length > 0 ? new Mesh(metres, elements, new int[elements.Length]) : NodeCloud.Triangulate(metres);
        if (
            model?.Mesh.Bounds is { } bounds
            && (
                new Point(bounds.Left - mesh.Bounds.Left, bounds.Top - mesh.Bounds.Top).Length
                + Math.Abs(bounds.Right - mesh.Bounds.Right)
            )
                > 0.02 * bounds.Diagonal
        )
            throw new ModelException(
                "These results are not on the study's section.",
                "Give the study that the jobs were made from, or none."
            );
        Parents = model is null ? [] : Array.ConvertAll(mesh.Centroids, model.ElementAt);
        Mesh = mesh;
        Boundary = Boundary.Of(mesh);
        Finder = new(mesh, model?.Faces ?? SlopeFace.Find(Boundary.GroundLine));
        Used = [.. mesh.Elements.SelectMany(e => e).Distinct()];
    }

    /// <summary>In metres.</summary>
    public Mesh Mesh { get; }

    public Boundary Boundary { get; }

    public SlideFinder Finder { get; }

    /// <summary>For each element, the element of the model that it lies in; empty with no model.</summary>
    public int[] Parents { get; }

    /// <summary>The nodes that belong to an element.</summary>
    public int[] Used { get; }

    public bool IsOn(Point[] nodes, int[][] elements, double? scale) =>
        scale == givenScale
        && (
            nodes == givenNodes
            || MemoryMarshal.AsBytes(nodes.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(givenNodes.AsSpan()))
        )
        && (
            elements == givenElements
            || (
                elements.Length == givenElements.Length
                && elements.Zip(givenElements).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second))
            )
        );

    public static ResultSite At(Place place, Point[] nodes, int[][] elements, double? scale, SlopeModel? model) =>
        InputException.Blame(place, () => new ResultSite(nodes, elements, scale, model));
}
