using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FePlugin.Calibration;

internal static class Simplex
{
    // Stands in for any greater value, and for NaN.
    private const double Worst = 1e100;

    /// <summary>
    /// The lowest point that Nelder and Mead's method finds from any of the starts. The variables should have scales of
    /// about 1.
    /// </summary>
    public static (double[] Point, double Value) Minimise(Func<double[], double> function, IEnumerable<double[]> starts)
    {
        var best = (Point: Array.Empty<double>(), Value: double.PositiveInfinity);
        var objective = ObjectiveFunction.Value(vector =>
        {
            var point = vector.ToArray();
            var found = function(point);
            var value = found < Worst ? found : Worst;
            if (value < best.Value)
                best = (point, value);
            return value;
        });

        void Descend(double[] start, double step)
        {
            try
            {
                NelderMeadSimplex.Minimum(
                    objective,
                    CreateVector.DenseOfArray(start),
                    CreateVector.Dense(start.Length, step),
                    1e-9,
                    250 * start.Length
                );
            }
            catch (MaximumIterationsException)
            {
                // It is creeping along a level valley, where the best point so far serves as well as any.
            }
        }

        foreach (var start in starts)
            Descend(start, 0.5);

        // A simplex can collapse short of the minimum; a fresh one goes on.
        Descend(best.Point, 0.2);
        Descend(best.Point, 0.02);
        return best;
    }
}
