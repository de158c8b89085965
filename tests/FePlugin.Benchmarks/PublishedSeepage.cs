using FePlugin.Geometry;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tests;
using FePlugin.Water;
using MathNet.Numerics;

namespace FePlugin.Benchmarks;

/// <summary>Prints the seepage tables of docs/verification.md.</summary>
internal static class PublishedSeepage
{
    public static void Print(string templates)
    {
        static string List(IEnumerable<double> values, string format) =>
            string.Join(", ", values.Select(v => v.ToString(format, System.Globalization.CultureInfo.InvariantCulture)))
                .Replace('-', '−');
        var (celia, clement, step) = (
            Model(PublishedCases.Celia),
            Model(PublishedCases.Clement),
            Model(PublishedCases.StepInHead())
        );
        double[] depths = [0.1, 0.2, 0.3, 0.4, 0.5],
            distances = [2, 5, 10, 20];
        double Column(double depth) => Head(celia, 0.02, 1 - depth);
        var exit = clement.Mesh.Nodes.Where(p => p.X > 9.999 && Head(clement, p.X, p.Y) > -1e-9).Max(p => p.Y);

        // The diffusivity is k/(mv·γw), here in m² a day.
        var spread = 2 * Math.Sqrt(0.0864 / (1e-4 * 9.81));
        Console.WriteLine(
            Invariant(
                $"""
                | Case | Quantity | FePlugin | Reference |
                |---|---|---|---|
                | Celia et al. (1990), infiltration, 1 cm elements | Depth of the front, cm | {100
                    * FindRoots.OfFunction(depth => Column(depth) + 5, 0.3, 0.9):0.0} | VS2DT 56.5 |
                | | Water gained, cm | {100 * celia.Water.AtMeans.Seepage!.Gain / 0.04:0.00} | 4.11 to 4.12 |
                | | Pressure head at 10, 20, 30, 40 and 50 cm, cm | {List(
                    depths.Select(depth => 100 * Column(depth)),
                    "0.0"
                )} | −76.9, −80.3, −86.7, −100.4, −142.8 |
                | Clement et al. (1996), a dam with a seepage face, 0.25 m elements | Flow, m³/s per metre | {clement.Water.AtMeans.Seepage!.Inflow:0.000e0} | Published 6.076e-5; Slide2 6.066e-5 |
                | | Level of the exit point, m | {exit:0.00} | Published 4.8; Slide2 5.0 |
                | A step in head of 2 m, after a day | Rise at 2, 5, 10 and 20 m, m | {List(
                    distances.Select(x => Head(step, x, 0.5) - 4.5),
                    "0.000"
                )} | Closed form {List(distances.Select(x => 2 * SpecialFunctions.Erfc(x / spread)), "0.000")} |

                | Template, first realisation | Mass balance error | FS | With half the time steps |
                |---|---|---|---|
                """
            )
        );
        foreach (var name in (string[])["rising-reservoir", "drawdown", "rain", "river-bank"])
        {
            var (usual, finer) = (First(templates, name, 1), First(templates, name, 0.5));
            Console.WriteLine(
                Invariant($"| `{name}` | {usual.MassBalanceError:0e0} | {usual.Fs:0.000} | {finer.Fs:0.000} |")
            );
        }
    }

    private static SlopeModel Model(string study) => new(Slopes.Load(study).Scenarios[0]);

    private static double Head(SlopeModel model, double x, double y) =>
        ((HeadWater)model.Water.AtMeans.States[^1]).Head(model.ElementAt(new(x, y)), new Point(x, y));

    private static Outcome First(string templates, string name, double stepScale)
    {
        var prepared = new PreparedScenario(
            Study
                .Load(Path.Combine(templates, name, Templates.StudyFile), [Invariant($"water.step_scale={stepScale}")])
                .Scenarios[0]
        );
        var outcomes = new List<Outcome>();
        prepared.Solver.Solve([prepared.Realise(1)], outcomes.Add, CancellationToken.None);
        return outcomes[0];
    }
}
