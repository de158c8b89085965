using System.Runtime.CompilerServices;
using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.StrengthReduction;

/// <summary>A place in the reference element, and its quadrature weight.</summary>
internal readonly record struct QuadraturePoint(double Xi, double Eta, double Weight);

/// <summary>
/// The shape functions of an 8-node quadrilateral or a 6-node triangle at one point. A triangle's last two are zero.
/// </summary>
internal struct ShapeFunctions
{
    public InlineArray8<double> Values;
    public InlineArray8<Point> Gradients;
    public Point Position;

    /// <summary>The area that the point stands for, in m².</summary>
    public double Area;

    private static readonly double G = 1 / Math.Sqrt(3);

    // Reduced integration, which does not lock in plastic flow. The triangle's third point is counted twice at half
    // weight, so that every element has four.
    private static readonly QuadraturePoint[] Square = [new(-G, -G, 1), new(G, -G, 1), new(G, G, 1), new(-G, G, 1)];
    private static readonly QuadraturePoint[] Triangle =
    [
        new(1.0 / 6, 1.0 / 6, 1.0 / 6),
        new(2.0 / 3, 1.0 / 6, 1.0 / 6),
        new(1.0 / 6, 2.0 / 3, 1.0 / 12),
        new(1.0 / 6, 2.0 / 3, 1.0 / 12),
    ];

    private static readonly QuadraturePoint[] FineSquare =
    [
        .. from i in Enumerable.Range(0, 5)
        from j in Enumerable.Range(0, 5)
        from p in Square
        select new QuadraturePoint((2 * i - 4 + p.Xi) / 5, (2 * j - 4 + p.Eta) / 5, 1.0 / 25),
    ];

    private static readonly QuadraturePoint[] FineTriangle = Array.ConvertAll(FineSquare, p => new QuadraturePoint(
        (1 + p.Xi) * (1 - p.Eta) / 4,
        (1 + p.Eta) / 2,
        p.Weight * (1 - p.Eta) / 8
    ));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ShapeFunctions(Mesh mesh, int element, QuadraturePoint at)
    {
        var nodes = mesh.Elements[element];
        if (nodes.Length == 8)
            OnSquare(at.Xi, at.Eta);
        else
            OnTriangle(at.Xi, at.Eta);

        // Offsets from the first node keep their digits in survey coordinates.
        Point origin = mesh.Nodes[nodes[0]],
            alongXi = default,
            alongEta = default;
        for (var a = 0; a < nodes.Length; a++)
        {
            var node = mesh.Nodes[nodes[a]] - origin;
            (Position, alongXi, alongEta) = (
                Position + Values[a] * node,
                alongXi + Gradients[a].X * node,
                alongEta + Gradients[a].Y * node
            );
        }

        var jacobian = Point.Cross(alongXi, alongEta);
        (Position, Area) = (Position + origin, jacobian * at.Weight);
        foreach (ref var g in Gradients)
            g = 1 / jacobian * new Point(alongEta.Y * g.X - alongXi.Y * g.Y, alongXi.X * g.Y - alongEta.X * g.X);
    }

    /// <summary>The four Gauss points of an element.</summary>
    public static QuadraturePoint[] Rule(int[] element) => element.Length == 8 ? Square : Triangle;

    /// <summary>A hundred points, for a load that has a kink inside the element.</summary>
    public static QuadraturePoint[] FineRule(int[] element) => element.Length == 8 ? FineSquare : FineTriangle;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OnSquare(double xi, double eta)
    {
        ReadOnlySpan<int> xs = [-1, 1, 1, -1, 0, 1, 0, -1],
            ys = [-1, -1, 1, 1, -1, 0, 1, 0];
        for (var a = 0; a < 8; a++)
        {
            double x = xs[a],
                y = ys[a],
                u = 1 + x * xi,
                v = 1 + y * eta;
            (Values[a], Gradients[a]) =
                a < 4 ? (u * v * (u + v - 3) / 4, new Point(x * v * (2 * u + v - 3) / 4, y * u * (u + 2 * v - 3) / 4))
                : x == 0 ? ((1 - xi * xi) * v / 2, new Point(-xi * v, y * (1 - xi * xi) / 2))
                : (u * (1 - eta * eta) / 2, new Point(x * (1 - eta * eta) / 2, -eta * u));
        }
    }

    private void OnTriangle(double xi, double eta)
    {
        ReadOnlySpan<double> l = [1 - xi - eta, xi, eta];
        ReadOnlySpan<Point> dl = [new(-1, -1), new(1, 0), new(0, 1)];
        for (var a = 0; a < 3; a++)
        {
            var b = (a + 1) % 3;
            (Values[a], Gradients[a]) = (l[a] * (2 * l[a] - 1), (4 * l[a] - 1) * dl[a]);
            (Values[a + 3], Gradients[a + 3]) = (4 * l[a] * l[b], 4 * (l[a] * dl[b] + l[b] * dl[a]));
        }
    }
}
