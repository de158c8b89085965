using FePlugin.Fields;
using FePlugin.Geometry;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FePlugin.Tests.Fields;

public class KlTests
{
    public static TheoryData<string> Separable => [.. CorrelationModel.All.Where(m => m.Separable).Select(m => m.Name)];

    [Theory]
    [InlineData("gaussian", 10, 30, new[] { 9.367234, 7.704257, 5.574676, 3.560608, 2.016793, 1.018938 })]
    [InlineData("gaussian", 50, 80, new[] { 41.618188, 24.209481, 10.095491, 3.138008, 0.760369, 0.149696 })]
    [InlineData("exponential", 2.4, 28, new[] { 2.363622, 2.260510, 2.106465, 1.921699, 1.725377, 1.532255 })]
    public void Eigenvalues_match_an_independent_calculation(
        string model,
        double fluctuation,
        double length,
        double[] expected
    ) =>
        Assert.Equal(expected, new KlBasis(Model(model), fluctuation, 100, 100 + length, 6).Eigenvalues, (a, b) =>
            Math.Abs(a - b) < 1e-6
        );

    [Fact]
    public void High_exponential_eigenvalues_match_the_closed_form()
    {
        // Ghanem & Spanos (1991): λ = 2c/(ω² + c²), where ωL = kπ + 2 atan(c/ω) and c = 2/δ.
        const double C = 2 / 2.4,
            Length = 28;
        var found = new KlBasis(CorrelationModel.Exponential, 2.4, 0, Length, 128).Eigenvalues;
        for (var k = 0; k < found.Length; k++)
        {
            var omega = FindRoots.OfFunction(w => w * Length - k * Math.PI - 2 * Math.Atan(C / w), 1e-9, 100, 1e-13);
            Expect.Near(2 * C / (omega * omega + C * C), found[k], 1e-3);
        }

        Assert.InRange(0.95 * Length, found.Take(94).Sum(), found.Take(95).Sum());
    }

    [Theory]
    [MemberData(nameof(Separable))]
    public void Eigenvalues_match_those_of_a_fine_midpoint_matrix(string name)
    {
        const int Cells = 300;
        var matrix = Matrix<double>.Build.Dense(Cells, Cells, (i, j) =>
            Model(name).At(Math.Abs(i - j) * 20.0 / Cells / 7) * 20 / Cells
        );
        var expected = matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(v => v.Real).OrderDescending();
        Assert.All(expected.Zip(new KlBasis(Model(name), 7, 0, 20, 6).Eigenvalues), pair =>
            Assert.Equal(pair.First, pair.Second, 5e-4)
        );
    }

    [Fact]
    public void Every_model_integrates_to_its_scale_of_fluctuation() =>
        Assert.All(CorrelationModel.All, model =>
            Expect.Near(1, 2 * Integrate.GaussLegendre(model.At, 0, model.Reach, 200), 1e-6)
        );

    [Fact]
    public void Six_terms_leave_the_error_of_Gu_et_al()
    {
        var mesh = Make.Mesh(1.25, 0, 30, 30, 30, 53.835, 10, 80, 10);
        var field = new FieldOptions(Terms: 6).Create(
            new(CorrelationModel.Gaussian, 50, 10),
            mesh.Centroids,
            mesh.Areas,
            mesh.Nodes
        );
        Assert.Equal(36, field.Modes);
        Assert.Equal(0.0255, field.Error, 0.002);
        Assert.Equal(41.618188 * 9.367234, field.Eigenvalues[0], 1e-3);
        Assert.Equal(field.Eigenvalues.OrderDescending(), field.Eigenvalues);
    }

    [Fact]
    public void The_tolerance_is_met_by_the_fewest_modes()
    {
        var mesh = Make.Mesh(1, 0, 28, 92, 28);
        var field = new FieldOptions().Create(
            new(CorrelationModel.Exponential, 24, 2.4),
            mesh.Centroids,
            mesh.Areas,
            mesh.Nodes
        );
        Assert.InRange(0.05, field.Errors[^1], field.Errors[^2]);
        Expect.Near(4150, field.Modes, 5);
    }

    [Theory]
    [InlineData("gaussian", "chebyshev-kl", 30, 0.005)]
    [InlineData("second-order", "chebyshev-kl", 0, 0.005)]
    [InlineData("exponential", "chebyshev-kl", -20, 0.04)]
    [InlineData("triangular", "chebyshev-kl", 0, 0.04)]
    [InlineData("gaussian", "cholesky", 30, 1e-8)]
    [InlineData("spherical", "cholesky", 45, 1e-8)]
    public void The_covariance_of_a_field_is_the_model(string name, string method, double angle, double tolerance)
    {
        // A field is linear in its normals, so its covariance is found exactly, mode by mode, with no sampling error.
        var mesh = Make.Mesh(2, 0, 10, 8, 10, 16, 4, 24, 4);
        var correlation = new Correlation(Model(name), 30, 8, angle);

        // The truncation error is a mean, and is several times larger in the corners.
        var field = new FieldOptions(method, Tolerance: tolerance < 0.01 ? 5e-4 : tolerance / 2).Create(
            correlation,
            mesh.Centroids,
            mesh.Areas,
            mesh.Nodes
        );
        var modes = Matrix<double>.Build.DenseOfColumnArrays(
            Enumerable
                .Range(0, field.Modes)
                .Select(m =>
                {
                    double[] normals = new double[field.Modes],
                        values = new double[mesh.Count];
                    normals[m] = 1;
                    field.Evaluate(normals, values);
                    return values;
                })
        );
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(angle));
        foreach (var (i, j, covariance) in modes.TransposeAndMultiply(modes).EnumerateIndexed())
        {
            var (dx, dy) = mesh.Centroids[i] - mesh.Centroids[j];
            var lag = new Point(Math.Abs(cos * dx + sin * dy) / 30, Math.Abs(cos * dy - sin * dx) / 8);
            Assert.Equal(
                name == "spherical" ? Model(name).At(lag.Length) : Model(name).At(lag.X) * Model(name).At(lag.Y),
                covariance,
                i == j ? 1e-8 : tolerance
            );
        }
    }

    private static CorrelationModel Model(string name) => CorrelationModel.All.Single(m => m.Name == name);
}
