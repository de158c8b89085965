using FePlugin.Calibration;
using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Probability;
using MathNet.Numerics.Statistics;
using static FePlugin.Calibration.ExperimentalVariogram;
using Correlation = FePlugin.Fields.Correlation;

namespace FePlugin.Tests.Calibration;

public class VariogramTests
{
    [Theory]
    [InlineData(12, 3, 0, 0, false)]
    [InlineData(12, 3, 0, 0.25, false)]
    [InlineData(12, 4, 30, 0, true)]
    public void The_ranges_sill_and_nugget_of_simulated_fields_are_recovered(
        double along,
        double across,
        double angle,
        double nugget,
        bool fitAngle
    )
    {
        var bits = default(RandomBits).Branch(1);
        Point[] points =
        [
            .. Enumerable.Range(0, 900).Select(i => new Point(100 * bits.Uniform(2 * i), 30 * bits.Uniform(2 * i + 1))),
        ];
        var fits = Simulate(points, new(CorrelationModel.Spherical, 0.75 * along, 0.75 * across, angle, nugget), 12)
            .Select(s => VariogramFit.Of(s, CorrelationModel.Spherical, fitAngle ? null : angle))
            .ToList();
        TestContext.Current.TestOutputHelper!.WriteLine(
            Invariant($"{fits.Select(f => f.Range(Along)).MeanStandardDeviation()} ")
                + Invariant($"{fits.Select(f => f.Range(Across)).MeanStandardDeviation()} ")
                + Invariant($"{fits.Select(f => f.Correlation.Nugget).MeanStandardDeviation()} ")
                + Invariant($"{fits.Select(f => f.Correlation.Angle).MeanStandardDeviation()}")
        );

        // One field's range scatters by about 15 %, so the mean of twelve should be within 10 %.
        Expect.Near(along, fits.Average(f => f.Range(Along)), 10);
        Expect.Near(across, fits.Average(f => f.Range(Across)), 10);
        Expect.Near(1, fits.Average(f => f.Sill), 10);
        Assert.Equal(nugget, fits.Average(f => f.Correlation.Nugget), 0.05);
        Assert.Equal(angle, fits.Average(f => f.Correlation.Angle), 3.0);
        Assert.All(fits, f =>
            Assert.Equal((RangeSupport.Fixed, RangeSupport.Fixed), (f.Support(Along), f.Support(Across)))
        );
    }

    [Fact]
    public void Boreholes_further_apart_than_the_range_fix_only_the_vertical_one()
    {
        Point[] points =
        [
            .. from hole in Enumerable.Range(0, 5)
            from i in Enumerable.Range(0, 100)
            select new Point(30 * hole, -0.2 * i),
        ];
        var fits = Simulate(points, new(CorrelationModel.Spherical, 7.5, 1.5), 20)
            .Select(s => VariogramFit.Of(s, CorrelationModel.Spherical, 0))
            .ToList();
        Expect.Near(2, fits.Average(f => f.Range(Across)), 10);
        Assert.InRange(fits.Count(f => f.Support(Along) != RangeSupport.SpacedTooWidely), 0, 1);
    }

    [Fact]
    public void Close_boreholes_in_thin_layers_fix_both_ranges()
    {
        Point[] points =
        [
            .. from hole in Enumerable.Range(0, 15)
            from i in Enumerable.Range(0, 50)
            select new Point(10 * hole, -0.3 * i - 0.07 * hole),
        ];
        var fits = Simulate(points, new(CorrelationModel.Spherical, 30, 1.5), 12)
            .Select(s => VariogramFit.Of(s, CorrelationModel.Spherical, 0))
            .ToList();
        Expect.Near(40, fits.Average(f => f.Range(Along)), 10);
        Expect.Near(2, fits.Average(f => f.Range(Across)), 10);
        Assert.All(fits, f =>
            Assert.Equal((RangeSupport.Fixed, RangeSupport.Fixed), (f.Support(Along), f.Support(Across)))
        );
    }

    [Fact]
    public void Noise_has_no_range()
    {
        Point[] points = [.. Enumerable.Range(0, 120).Select(i => new Point(0, 0.1 * i))];
        var fits = Simulate(points, new(CorrelationModel.Spherical, 1, 1, Nugget: 1), 40)
            .Select(s => VariogramFit.Of(s, CorrelationModel.Spherical, 0));
        Assert.InRange(fits.Count(f => f.Support(Across) == RangeSupport.Fixed), 0, 1);
    }

    [Fact]
    public void A_plane_is_removed_exactly()
    {
        List<Sample> samples =
        [
            .. Make.Points(0, 0, 4, 1, 2, 7, 9, 3, 5, 5).Select(p => new Sample(p, 3 + 0.5 * p.X - 2 * p.Y)),
        ];
        Assert.All(samples.Select(Trend.Fit(samples, Trend.Plane).Remove), s => Assert.Equal(0, s.Value, 1e-12));
    }

    private static IEnumerable<Sample[]> Simulate(Point[] points, Correlation correlation, int count)
    {
        var field = new CholeskyField(correlation, Array.ConvertAll(points, correlation.ToBedding));
        for (var seed = 1; seed <= count; seed++)
        {
            double[] normals = new double[2 * points.Length],
                values = new double[points.Length];
            default(RandomBits).Branch(seed).Normals(normals);
            field.Evaluate(normals, values);
            yield return
            [
                .. points.Select(
                    (p, i) =>
                        new Sample(
                            p,
                            Math.Sqrt(1 - correlation.Nugget) * values[i]
                                + Math.Sqrt(correlation.Nugget) * normals[^(i + 1)]
                        )
                ),
            ];
        }
    }
}
