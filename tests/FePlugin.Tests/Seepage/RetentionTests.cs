using FePlugin.Retention;
using FePlugin.Seepage;
using MathNet.Numerics;

namespace FePlugin.Tests.Seepage;

public class RetentionTests
{
    [Theory]
    [InlineData("vgm", 1, 0.5, 2)]
    [InlineData("vgb", 2, 2, 1)]
    public void Conductivity_is_the_pore_size_integral_of_Mualem_or_Burdine(
        string form,
        int power,
        double tortuosity,
        int outer
    )
    {
        var curve = VanGenuchten.Of(form, 5, 4, 0, 0.4, 0);
        double Pores(double from) =>
            -Integrate.DoubleExponential(
                x =>
                    (curve.Saturation(Math.Exp(x + 1e-5)) - curve.Saturation(Math.Exp(x - 1e-5)))
                    / 2e-5
                    / Math.Exp(power * x),
                Math.Log(from),
                9,
                1e-9
            );
        Expect.Near(
            Math.Pow(curve.Saturation(6), tortuosity) * Math.Pow(Pores(6) / Pores(0.03), outer),
            curve.Conductivity(6),
            0.05
        );
    }

    [Fact]
    public void The_table_follows_its_curve_and_inverts()
    {
        var random = new Random(1);
        RetentionCurve[] curves =
        [
            new FredlundXing(1.555, 1.353, 0.261, 0.387, 0.032),
            VanGenuchten.Of("vgm", 0.7, 6, 0, 0.4, 0),
            VanGenuchten.Of("vg", 400, 2, 0.5, 0.4, 0),
        ];
        foreach (var curve in curves)
        {
            var table = new CurveTable(curve, 9.81);
            foreach (
                var suction in Enumerable
                    .Range(0, 200)
                    .Select(_ => curve.Scale * Math.Pow(10, 2 * random.NextDouble() - 1.5))
            )
            {
                var (se, _, k, _) = table.At(-suction / 9.81);
                Expect.Near(curve.Saturation(suction), se, 0.2);
                Expect.Near(curve.Conductivity(suction), k, 1);
                Expect.Near(-suction / 9.81, table.HeadAt(se), 0.01);
            }
        }
    }

    [Fact]
    public void Times_are_chosen_at_the_end_of_each_fall_and_storm()
    {
        var rise = new StabilityTimes(25, [new(Make.Points(0, 15, 25, 25))], []);
        Assert.Equal([0, 5, 10, 15, 20, 25], rise.Choose(intervals: 5));
        var events = new StabilityTimes(
            100,
            [new(Make.Points(0, 20, 10, 20, 12.5, 14, 50, 20, 50, 18))],
            [new(Make.Points(70, 0.1, 71.5, 0), Stepped: true)]
        );
        var times = events.Choose(intervals: 12);
        Assert.Superset(new HashSet<double> { 0, 12.5, 50.1, 71.5, 100 }, times.ToHashSet());
        Assert.InRange(times.Count(day => day is > 10 and < 12.5), 2, 5);
    }
}
